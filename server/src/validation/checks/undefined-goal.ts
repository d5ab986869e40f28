import type { Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { slipBetween } from '../../base/spelling';
import { listOf } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import { keyOf, Role, Shape } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import {
  GLUE,
  LENGTH_BONUS,
  MODEL_FEATURES,
  PARSE,
  PASS_THROUGH,
  PHRASE_PENALTY,
  UNKNOWN,
  WORD_PENALTY,
} from '../../model/grammar/weights';
import { marksPerSymbol, type Finding } from '../check';
import { isOneEditApart } from './undefined-label';

// Checks of rules against the setup's weights and settings.

/** Features that a decoder supplies. */
const SUPPLIED = [
  'prob',
  GLUE,
  PASS_THROUGH,
  UNKNOWN,
  WORD_PENALTY,
  ...MODEL_FEATURES.flat(),
  LENGTH_BONUS,
  PARSE,
  'OOVPenalty',
  PHRASE_PENALTY,
];

function featureNames(grammarIndex: GrammarIndex): string[] {
  return grammarIndex
    .symbolsIn(Role.Feature)
    .map((feature) => grammarIndex.nameOf(feature))
    .sort();
}

/** The built-in feature that a name is a slip for. Names such as `lprob` and `prob2` are made on purpose. */
export function meantFeature(name: string): string | undefined {
  return ['prob', 'count'].find(
    (meant) => name !== meant && isOneEditApart(name, meant) && !name.endsWith(meant) && !/[\d_]/.test(name),
  );
}

/** With weights, a name that they lack is an unweighted feature, and one that they have is meant. */
export function* featureTypos(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { weights, symbols } = grammarIndex.parts;
  if (weights.given || document.dialect.portability) return;
  for (const name of featureNames(grammarIndex)) {
    const suggestion = meantFeature(name);
    if (suggestion === undefined) continue;
    const message = `${name} is an ordinary feature, whose value is added to the score as it stands. Did you mean ${suggestion}?`;
    for (const { features } of document.rulesWith(
      keyOf(Role.Feature, symbols.intern(name)),
      marksPerSymbol(document),
    )) {
      const named = features.find((feature) => feature.name === name);
      if (named && !features.some((feature) => feature.name === suggestion))
        yield { start: named.start, end: named.value.start - 1, message, suggestion };
    }
  }
}

/** What is wrong, if the setup names a goal or turns glue off, and neither a rule nor glue makes the goal. */
function goalLack(grammarIndex: GrammarIndex): { message: string; meant?: string } | undefined {
  const { settings } = grammarIndex.parts;
  const goal = settings.glue ? settings.goal : grammarIndex.goal.label;
  if (goal === undefined || !grammarIndex.knowsAllRules) return undefined;
  const evidence = grammarIndex.goalEvidence;
  if (!evidence.hasStringRules || evidence.hasRulesFor(goal) || grammarIndex.goal.isGlued) return undefined;
  const roots = grammarIndex
    .symbolsIn(Role.Root)
    .map((root) => grammarIndex.nameOf(root))
    .sort();
  const meant = roots.find((root) => isOneEditApart(goal, root));
  const advice = meant ? `Did you mean ${meant}?` : `Add a rule for it, or set the goal to ${listOf(roots, 8, 'or')}.`;
  return { message: `No rule makes the setup's goal ${goal}, so no sentence can be translated. ${advice}`, meant };
}

/** `place` is that of the goal in `treeloom.json`. */
export function undefinedGoalSetting(place: Span | undefined, grammarIndex: GrammarIndex): Problem[] {
  const lack = place && goalLack(grammarIndex.asWritten);
  if (!place || !lack) return [];
  return [
    { code: 'undefined-goal', ...place, message: lack.message, suggestion: lack.meant && JSON.stringify(lack.meant) },
  ];
}

/** Marks the setup's first rule, for those who do not look at `treeloom.json`. */
export function* undefinedGoal(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const lack = grammarIndex.documents.at(0)?.document === document ? goalLack(grammarIndex) : undefined;
  if (!lack) return;
  for (const { start } of document.records.filter(({ rule }) => rule !== undefined, 1)) {
    const first = document.syntaxAt(start);
    if (first) yield { ...first.root.symbol, message: lack.message };
  }
}

export function* unweightedFeatures(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { weights, symbols } = grammarIndex.parts;
  const used = featureNames(grammarIndex);
  for (const name of used.filter((feature) => weights.omits(feature))) {
    const suggestion =
      [...(weights.given?.keys() ?? [])].find((other) => slipBetween(name, other)) ?? meantFeature(name);
    const message = `The weights leave out ${name}, so it weighs 0. ${suggestion === undefined ? 'Give it a weight.' : `Did you mean ${suggestion}?`}`;
    for (const rule of document.rulesWith(keyOf(Role.Feature, symbols.intern(name)), 1)) {
      const named = rule.features.find((feature) => feature.name === name);
      yield named
        ? { start: named.start, end: named.value.start - 1, message, suggestion }
        : { start: rule.features.at(0)?.start ?? rule.start, end: rule.end, message };
    }
  }
}

/** `places` are those of the weights' names. */
export function unusedWeights(places: Map<string, Span>, grammarIndex: GrammarIndex): Problem[] {
  if (!grammarIndex.isComplete) return [];
  const used = featureNames(grammarIndex);
  const advice = used.length > 0 ? `The rules have ${listOf(used)}.` : 'The rules have no features.';
  return [...places]
    .filter(([name]) => !SUPPLIED.includes(name) && (!used.includes(name) || name === 'count'))
    .map(([name, span]) => ({
      code: 'unused-weight',
      ...span,
      message:
        name === 'count'
          ? 'Counts become the feature prob, so this weight does nothing. Weigh prob instead.'
          : `No rule has the feature ${name}, so this weight does nothing. ${advice}`,
    }));
}

export function* rulesThatNeverMatch(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { binarize } = grammarIndex.parts.settings;
  if (binarize === 'none') return;
  const [shape, side] = binarize === 'right' ? [Shape.PrimeFirst, 'last'] : [Shape.PrimeLast, 'first'];
  const reasons = new Map([
    [Shape.Wide, 'no node has more than two children. Split the node, or set binarize to none'],
    [shape, `a primed label is always the ${side} child. Move it, or binarize the other way`],
  ]);
  for (const [key, reason] of reasons) {
    for (const { start, source } of document.rulesWith(key, marksPerSymbol(document)))
      yield {
        start,
        end: source[source.length - 1].end,
        message: `This rule never matches: trees are binarized to the ${binarize}, so ${reason}.`,
      };
  }
}
