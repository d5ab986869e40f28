import { limits } from '../base/limits';
import type { Decoder } from '../decode/decoder';
import { outputOf, stepsOf, textOfDerivation, walkTarget, type Derivation } from '../decode/derivation';
import { featuresOf } from '../decode/features';
import type { Forest } from '../decode/forest';
import type { Hypergraph } from '../decode/hypergraph';
import type { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import { Kind, kindOf, Rule, valueOf } from '../model/grammar/rule';
import type { RuleAddress } from '../model/grammar/rule-store';
import { writeRule } from '../syntax/rules/rule-writer';
import type { RuleReference, RuleUse, Translation, WordScore } from './report';
import { hasTargetSyntax, targetTreeOf } from './target-tree';

const scratch = new Rule();

export function referTo(grammar: Grammar, layer: Layer, address: RuleAddress): RuleReference {
  const rule = layer.store.unpack(address, scratch);
  const place = layer.file === undefined ? {} : { file: layer.file, line: layer.store.line(address) + 1 };
  return { text: writeRule(rule, grammar.symbols), ...place, score: grammar.scorer.score(rule) };
}

/** A derivation may be shared by several copies, so each use is placed by its parent's. */
function usesOf(grammar: Grammar, graph: Hypergraph, derivation: Derivation, most: number): RuleUse[] {
  const lengths = new Map<Derivation, number>();
  const starts: number[] = [];
  let length = 0;
  walkTarget(derivation, {
    word: () => length++,
    enter: () => starts.push(length),
    leave: (step) => lengths.set(step, length - (starts.pop() ?? 0)),
  });

  const uses: RuleUse[] = [];
  const pending = [{ step: derivation, parent: -1, start: 0 }];
  for (let next = pending.pop(); next && uses.length < most; next = pending.pop()) {
    const { step, parent, start } = next;
    const below: typeof pending = [];
    let end = start;
    for (const code of step.layer.store.target(step.rule)) {
      const child = kindOf(code) === Kind.Variable ? step.children[valueOf(code)] : undefined;
      if (child) below[valueOf(code)] = { step: child, parent: uses.length, start: end };
      end += child ? (lengths.get(child) ?? 0) : 1;
    }
    uses.push({
      ...referTo(grammar, step.layer, step.rule),
      parent,
      node: graph.origin(step.node),
      label: grammar.symbols.text(graph.label(step.node)),
      span: [graph.start(step.node), graph.end(step.node)],
      targetSpan: [start, end],
    });
    for (const child of below.reverse()) pending.push(child);
  }
  return uses;
}

/** The indexes, among `stepsOf(one)`, of the rules that `other` does not apply to the same words. */
export function stepsOnlyIn(graph: Hypergraph, one: Derivation, other: Derivation): number[] {
  const keyOf = ({ node, layer, rule }: Derivation): string =>
    `${graph.start(node)} ${graph.end(node)} ${rule} ${layer.file}`;
  const shared = new Set(stepsOf(other).map(keyOf));
  return stepsOf(one).flatMap((step, index) => (shared.has(keyOf(step)) ? [] : [index]));
}

export function describeDerivation(decoder: Decoder, forest: Forest, derivation: Derivation): Translation {
  const { grammar, models } = decoder;
  const most = forest.copies ? limits.listedCopies : Infinity;
  const translation: Translation = {
    text: textOfDerivation(grammar, derivation),
    score: derivation.score,
    features: Object.fromEntries(featuresOf(decoder, derivation)),
    rules: usesOf(grammar, forest.graph, derivation, most),
  };
  if (translation.rules.length === most) translation.rulesLeftOut = stepsOf(derivation).length - most;
  const wordScores: WordScore[] = [];
  models.ngrams?.scoreSentence(outputOf(derivation), (score, length, isKnown) =>
    wordScores.push({ score, length, isKnown }),
  );
  if (models.ngrams) translation.wordScores = wordScores;
  if (hasTargetSyntax(decoder, forest, derivation)) translation.targetTree = targetTreeOf(grammar, derivation);
  return translation;
}
