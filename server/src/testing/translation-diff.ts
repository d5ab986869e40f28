import type { Work } from '../base/cancellation';
import { limits } from '../base/limits';
import { formatNumber } from '../base/wording';
import { decodeInput } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { stepsOf, textOfDerivation, type Derivation } from '../decode/derivation';
import { referTo } from '../explain/describe-derivation';
import type { DiffReport, RuleReference, TranslationChange } from '../explain/report';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { wordsOfInput } from '../syntax/inputs/inputs';

const RULES_SHOWN = 3;

interface Best {
  text: string | null;
  derivation?: Derivation;
}

function bestOf(decoder: Decoder, { input, text }: PlacedInput): Best | undefined {
  const { forest, refusal, derivations } = decodeInput(decoder, input, text);
  const derivation = derivations.at(0);
  return (forest ?? refusal) && { text: derivation ? textOfDerivation(decoder.grammar, derivation) : null, derivation };
}

/** Tells a rule from all others, but not from the same rule on another line. */
function identityOf({ text, filled = text, score }: RuleReference): string {
  return `${filled} ${formatNumber(score)}`;
}

class Version {
  private identities: Set<string> | undefined;

  constructor(readonly decoder: Decoder) {}

  rulesOf({ derivation }: Best): RuleReference[] {
    const steps = derivation ? stepsOf(derivation).filter(({ layer }) => !layer.isUnscored) : [];
    const rules = steps.reverse().map(({ layer, rule }) => referTo(this.decoder.grammar, layer, rule));
    return [...new Map(rules.map((rule) => [identityOf(rule), rule])).values()];
  }

  /** Whether its hand-written files have the rule. A table is taken to have all. */
  has(rule: RuleReference): boolean {
    const { grammar } = this.decoder;
    const small = grammar.layers.filter(({ store }) => store.addresses.length <= limits.handWrittenRules);
    this.identities ??= new Set(
      small.flatMap((layer) =>
        Array.from(layer.store.addresses.view(), (address) => identityOf(referTo(grammar, layer, address))),
      ),
    );
    return (
      rule.file === undefined ||
      grammar.layers.some((layer) => layer.file === rule.file && !small.includes(layer)) ||
      this.identities.has(identityOf(rule))
    );
  }
}

/** Of one derivation's rules, those that the other lacks; and if some of those were edited, just these. */
function ownRules(own: RuleReference[], others: RuleReference[], otherVersion: Version): RuleReference[] {
  const shared = new Set(others.map(identityOf));
  const only = own.filter((rule) => !shared.has(identityOf(rule)));
  const edited = only.filter((rule) => !otherVersion.has(rule));
  return (edited.length > 0 ? edited : only).slice(0, RULES_SHOWN);
}

/** Translates the inputs under two versions of a grammar. */
export function* translationDiff(
  old: Decoder,
  now: Decoder,
  inputs: Iterable<PlacedInput & { file: string }>,
): Work<DiffReport> {
  const [versions, report] = [
    [old, now].map((decoder) => new Version(decoder.varied({ k: 1 }))),
    { inputs: 0, changed: new Array<TranslationChange>() },
  ];
  for (const placed of inputs) {
    const [before = { text: null }, after] = versions.map(({ decoder }) => bestOf(decoder, placed));
    yield;
    if (!after) continue;
    report.inputs++;
    if (before.text === after.text) continue;
    const [oldRules, rules] = [versions[0].rulesOf(before), versions[1].rulesOf(after)];
    report.changed.push({
      file: placed.file,
      line: placed.text.lineOf(placed.input.start) + 1,
      source: wordsOfInput(placed.input).join(' '),
      before: before.text,
      after: after.text,
      rules: ownRules(rules, oldRules, versions[0]),
      oldRules: ownRules(oldRules, rules, versions[1]),
    });
  }
  return report;
}
