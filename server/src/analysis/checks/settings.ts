import { GLUE, PASS_THROUGH, PHRASE_PENALTY, UNKNOWN, WORD_PENALTY } from '../../model/weights';
import type { Span } from '../../text/bytes';
import type { Problem } from '../../text/diagnostics';
import { listOf } from '../../text/wording';
import { slipBetween } from '../causes/spelling';
import { keyOf, Role, Shape } from '../label-usage';
import type { Project } from '../project';
import type { RuleDocument } from '../rule-document';
import { marksPerSymbol, type Finding } from './check';

// Checks of rules against the setup's weights and settings.

/** Features that a decoder supplies. Weights tuned for cdec or Travatar name those of the language model too. */
const SUPPLIED = [
  'prob',
  GLUE,
  PASS_THROUGH,
  UNKNOWN,
  WORD_PENALTY,
  'lm',
  'lmunk',
  'lm_0',
  'LanguageModel',
  'LanguageModel_OOV',
  'OOVPenalty',
  PHRASE_PENALTY,
];

function featureNames(project: Project): string[] {
  return project
    .symbolsIn(Role.Feature)
    .map((feature) => project.nameOf(feature))
    .sort();
}

export function* unweightedFeatures(document: RuleDocument, project: Project): Generator<Finding> {
  const { weights, symbols } = project.parts;
  const used = featureNames(project);
  for (const name of used.filter((feature) => weights.omits(feature))) {
    const suggestion = [...(weights.given?.keys() ?? [])].find((other) => slipBetween(name, other));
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
export function unusedWeights(places: Map<string, Span>, project: Project): Problem[] {
  if (!project.isComplete) return [];
  const used = featureNames(project);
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

export function* rulesThatNeverMatch(document: RuleDocument, project: Project): Generator<Finding> {
  const { binarize } = project.parts.settings;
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
