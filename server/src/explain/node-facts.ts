import type { SourceText } from '../base/source-text';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation } from '../decode/derivation';
import type { Input } from '../syntax/inputs/inputs';
import { CauseWriter } from './causes/cause-writer';
import { referTo } from './describe-derivation';
import { analysisOf } from './forest-analysis';
import type { RuleReference } from './report';
import { translateInput } from './translate';

/** What a hover on a tree node needs to know. */
export interface NodeFacts {
  /** How many rules have the node's label. */
  labelRules: number;
  /** Best first. `isStuck` marks a rule that matches, but has a variable with no translation. */
  matches: (RuleReference & { isStuck: boolean })[];
  matchCount: number;
  best?: { text: string; score: number };
  failure?: string;
}

const MATCHES_SHOWN = 50;

/** `input` is the node's subtree. */
export function nodeFacts(decoder: Decoder, input: Input, text: SourceText): NodeFacts {
  const { grammar } = decoder;
  const { forest, derivations, failure } = translateInput(decoder, input, text);
  const label = input.tree ? decoder.fit(input.tree).label : '';
  const facts: NodeFacts = {
    labelRules: grammar.totalsOf(grammar.symbols.intern(label)).rules,
    matches: [],
    matchCount: 0,
  };

  // Under an SCFG, a node's words rarely make the goal; any label over all of them translates the node.
  const whole = failure?.parts.find(({ span }) => span[1] - span[0] === forest?.words.length && !forest.subtreeAt);
  if (derivations.length > 0)
    facts.best = { text: textOfDerivation(grammar, derivations[0]), score: derivations[0].score };
  else if (whole) facts.best = { text: whole.translation, score: whole.score };
  else facts.failure = failure?.message;
  if (!forest) return facts;

  const found = analysisOf(new CauseWriter(decoder, forest, text)).rulesAtRoot();
  const written = [...found].filter(([group]) => group.layer.file !== undefined);
  facts.matchCount = written.reduce((sum, [group]) => sum + group.rules.length, 0);
  facts.matches = written
    .flatMap(([{ layer, rules }, isStuck]) =>
      rules.slice(0, MATCHES_SHOWN).map((rule) => ({ ...referTo(grammar, layer, rule), isStuck })),
    )
    .sort((a, b) => Number(a.isStuck) - Number(b.isStuck) || b.score - a.score || (a.line ?? 0) - (b.line ?? 0))
    .slice(0, MATCHES_SHOWN);
  return facts;
}
