import { copyFeatureOf } from '../decode/built-in-rules';
import type { Decoder } from '../decode/decoder';
import type { Layer } from '../model/layer';
import { cycleThrough, unaryComponents } from '../model/unary-graph';
import { GLUE, PARSE, UNKNOWN } from '../model/weights';
import { listOf } from '../text/wording';

export function unaryCycleMessage(labels: string[]): string {
  const what =
    labels.length === 1
      ? `A unary rule turns ${labels[0]} into itself`
      : `Unary rules lead in a cycle through ${listOf(labels.toSorted())}`;
  return `${what}. Over the same words a derivation never returns to a label; remove a rule to break the cycle.`;
}

/** Those of the rules, and those that the decoder adds under its settings. */
export function featuresInUse({ grammar, settings, glue, models, output }: Decoder): string[] {
  const features = new Set(
    grammar.layers.flatMap((layer) => layer.featureNames.map((name) => grammar.symbols.text(name))),
  );
  if (glue) features.add(GLUE);
  if (models.ngrams && output) features.add(output.feature);
  if (models.pcfg && settings.forest) features.add(PARSE);
  if (settings.fallback && grammar.hasTreeRules) features.add(UNKNOWN);
  if (settings.fallback && grammar.hasStringRules) features.add(copyFeatureOf(grammar)[0]);
  return [...features];
}

function omittedWeights(decoder: Decoder): string[] {
  const omitted = featuresInUse(decoder).filter((feature) => decoder.grammar.weights.omits(feature));
  if (omitted.length === 0) return [];
  return [`The weights leave out ${listOf(omitted, 30)}, so ${omitted.length === 1 ? 'it weighs' : 'they weigh'} 0.`];
}

function unaryCycles({ grammar }: Decoder): string[] {
  const steps = grammar.layers.flatMap((layer) => layer.unarySteps);
  const components = unaryComponents(steps);
  const cycles = new Set(steps.map((step) => cycleThrough(step, components)).filter((cycle) => cycle !== undefined));
  return [...cycles].map(
    (cycle) => `${unaryCycleMessage(cycle.map((label) => grammar.symbols.text(label)))} [unary-cycle]`,
  );
}

function goalChoice({ grammar, settings, goal, glue }: Decoder): string[] {
  if (!grammar.hasStringRules || grammar.hasTreeRules || glue) return [];
  if (!grammar.hasRulesFor(goal))
    return [`No rule has the goal ${goal} on its left-hand side, so no sentence can be translated.`];
  return settings.goal === undefined &&
    goal !== 'S' &&
    grammar.layers.every(({ closingLabel }) => closingLabel === undefined)
    ? [`There is no rule for S, so the goal is ${goal}, the label of the first rule.`]
    : [];
}

function mixedRules({ grammar }: Decoder): string[] {
  const hasVariables = ({ stringRules, phrases }: Layer): boolean => stringRules > phrases;
  if (grammar.hasStateRules && grammar.layers.some(({ treeRules }) => treeRules > 0))
    return ['The grammar mixes rules with states and without. Trees are translated with the former alone.'];
  if (!grammar.hasTreeRules || !grammar.layers.some(hasVariables)) return [];
  return ['The grammar mixes two kinds of rule. Of the SCFG rules, only those without nonterminals serve in a tree.'];
}

function binarizedLabels({ grammar, settings }: Decoder): string[] {
  if (settings.binarize !== 'none' || !grammar.hasTreeRules) return [];
  const primed = grammar.labels.map((label) => grammar.symbols.text(label)).find((label) => /[^']'$/.test(label));
  return primed
    ? [
        `Labels such as ${primed} suggest that these rules expect binarized trees. Unless the input has such labels, set binarize to right or left.`,
      ]
    : [];
}

/** What the user should know about how the grammar and the settings were understood. */
export function noticesAbout(decoder: Decoder): string[] {
  return [omittedWeights, unaryCycles, goalChoice, mixedRules, binarizedLabels].flatMap((notice) => notice(decoder));
}
