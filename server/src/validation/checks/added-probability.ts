import { plural } from '../../base/wording';
import { replacing } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { keyOf, Role } from '../../documents/label-usage';
import { RuleDocument } from '../../documents/rule-document';
import type { FeatureSyntax, RuleSyntax } from '../../documents/rule-syntax';
import { isTypedByHand } from '../../syntax/dialects/dialect';
import { parseNumber } from '../../syntax/numbers';
import type { Check, Finding } from '../check';
import type { FixSite, Proposal } from '../fix-site';
import { meantFeature } from './feature-typo';

const NAMED_AS_ONE = /^(p|pr|.*prob(a|s|ability|abilities)?|likelihood|chance)$/i;
const BARE = /^PhraseModel_\d+$/;
/** Probabilities are written with few digits. */
const ROUNDING = 0.015;

/** Each takes a pass over the rules, and a grammar with more has them from a program. */
const MOST_FEATURES = 30;

interface Use {
  rule: RuleSyntax;
  written: FeatureSyntax;
  value: number;
}

/** Where the rules of a file give a feature, if all its values could be probabilities. */
function probabilityUses(document: RuleDocument, name: string): Use[] | undefined {
  const { records, symbols, text } = document;
  const key = keyOf(Role.Feature, symbols.intern(name));
  const uses: Use[] = [];
  for (const { start } of records.filter(({ rule }) => rule?.keys.includes(key) ?? false)) {
    const rule = document.syntaxAt(start);
    const written = rule?.features.find((feature, at) => (feature.name || `PhraseModel_${at}`) === name);
    if (!rule || !written) continue;
    const value = parseNumber(text.bytes, written.value.start, written.value.end);
    if (!(value > 0 && value <= 1)) return undefined;
    uses.push({ rule, written, value });
  }
  return uses;
}

/** Whether the values of each label's rules sum to 1, and some label has several. */
function sumToOne(uses: Use[]): boolean {
  const sums = new Map<string, number>();
  for (const { rule, value } of uses) sums.set(rule.root.text, (sums.get(rule.root.text) ?? 0) + value);
  return sums.size < uses.length && [...sums.values()].every((sum) => Math.abs(sum - 1) <= ROUNDING);
}

/** Added as they stand, probabilities favour the derivation with the most rules. A weight shows that this is meant. */
function* addedProbabilities(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { dialect, index } = document;
  if (grammarIndex.parts.weights.given || !isTypedByHand(dialect) || !grammarIndex.isSmall) return;
  for (const name of index.usage
    .symbolsIn(Role.Feature)
    .map((feature) => grammarIndex.nameOf(feature))
    .sort()
    .slice(0, MOST_FEATURES)) {
    // A slip for prob has a check of its own.
    if (name === 'prob' || name === 'count' || /log/i.test(name) || meantFeature(name) !== undefined) continue;
    const uses = probabilityUses(document, name);
    const first = uses?.find(({ value }) => value < 1);
    if (!uses || !first || !(BARE.test(name) || NAMED_AS_ONE.test(name) || sumToOne(uses))) continue;
    const what = BARE.test(name)
      ? 'These bare values look like probabilities, but they'
      : `The values of ${name} look like probabilities, but they`;
    yield {
      start: first.written.start,
      end: first.written.end,
      message: `${what} are added as they stand, so a longer or less likely derivation can win. Write prob=${document.text.slice(first.written.value)}, which multiplies them.`,
    };
  }
}

function multiplying({ document, span: { start } }: FixSite): Proposal[] {
  if (!(document instanceof RuleDocument)) return [];
  const features = document.syntaxAt(start)?.features ?? [];
  const at = features.findIndex((feature) => feature.start === start);
  const uses = at < 0 ? [] : (probabilityUses(document, features[at].name || `PhraseModel_${at}`) ?? []);
  if (uses.length === 0 || uses.some(({ rule }) => rule.features.some(({ name }) => name === 'prob'))) return [];
  const changes = uses.map(({ written }) => replacing({ start: written.start, end: written.value.start }, 'prob='));
  return [[`Write prob= in ${plural(changes.length, 'rule')}`, ...changes]];
}

export const addedProbability: Check = { code: 'added-probability', inSetup: addedProbabilities, fixes: multiplying };
