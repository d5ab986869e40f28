import { limits } from '../base/limits';
import { isOneEditApart } from '../base/spelling';
import { listOf } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { featuresInUse } from '../decode/features';
import type { Layer } from '../model/grammar/layer';
import { Kind, token } from '../model/grammar/rule';
import { cycleThrough, unaryComponents, unaryCycleMessage } from '../model/grammar/unary-graph';

const MOST_COMPARED = 200;
const TOP_LABEL = /^(root|top|start|goal)$/i;

function omittedWeights(decoder: Decoder): string[] {
  const omitted = featuresInUse(decoder).filter((feature) => decoder.grammar.weights.omits(feature));
  if (omitted.length === 0) return [];
  return [`The weights leave out ${listOf(omitted, 30)}, so ${omitted.length === 1 ? 'it weighs' : 'they weigh'} 0.`];
}

/** A weight for a feature that is spelled otherwise. */
function misnamedWeights(decoder: Decoder): string[] {
  const { given } = decoder.grammar.weights;
  const used = featuresInUse(decoder);
  const unweighted = used.filter((feature) => !given?.has(feature)).slice(0, MOST_COMPARED);
  const unused = [...(given?.keys() ?? [])].slice(0, MOST_COMPARED).filter((name) => !used.includes(name));
  return unused.flatMap((name) => {
    const meant = unweighted.find((feature) => isOneEditApart(name.replace(/\W/g, ''), feature) && !/\d$/.test(name));
    return meant === undefined
      ? []
      : `No rule has the feature ${name}, so its weight does nothing. Did you mean ${meant}?`;
  });
}

function unaryCycles({ grammar, glue, settings, conventions }: Decoder): string[] {
  const caveat = settings.decoder ? ` ${conventions.decoder} treats a cycle otherwise, so results may differ.` : '';
  const steps = [...grammar.layers, ...(glue ? [glue] : [])].flatMap((layer) => layer.unarySteps);
  const components = unaryComponents(steps);
  const cycles = new Set(steps.map((step) => cycleThrough(step, components)).filter((cycle) => cycle !== undefined));
  return [...cycles].map(
    (cycle) => `${unaryCycleMessage(cycle.map((label) => grammar.symbols.text(label)))}${caveat} [unary-cycle]`,
  );
}

function goalChoice({ grammar, settings, goal, glue }: Decoder): string[] {
  if (!grammar.hasStringRules || grammar.hasTreeRules || glue) return [];
  if (!grammar.hasRulesFor(goal))
    return [`No rule has the goal ${goal} on its left-hand side, so no sentence can be translated.`];
  if (settings.goal !== undefined || grammar.layers.some(({ closingLabel }) => closingLabel !== undefined)) return [];
  if (goal !== 'S') return [`There is no rule for S, so the goal is ${goal}, the label of the first rule.`];
  const { symbols, layers, labels } = grammar;
  const isWanted = (label: number): boolean => grammar.occurrences(token(Kind.Variable, label)) > 0;
  // A table is spared the count of its tokens.
  const isSmall = layers.every(({ stringRules }) => stringRules <= limits.handWrittenRules);
  const above = labels
    .filter((label, at) => at === 0 || TOP_LABEL.test(symbols.text(label)))
    .map((label) => symbols.text(label));
  const top =
    isSmall && isWanted(symbols.intern(goal))
      ? above.find((label) => label !== goal && !isWanted(symbols.intern(label)))
      : undefined;
  return top === undefined
    ? []
    : [
        `The goal is S, so the rules for ${top} are never used. To start from ${top}, give --goal ${top}, or set goal in treeloom.json.`,
      ];
}

function mixedRules({ grammar }: Decoder): string[] {
  const hasVariables = ({ stringRules, phrases }: Layer): boolean => stringRules > phrases;
  if (grammar.hasStateRules && grammar.layers.some(({ treeRules }) => treeRules > 0))
    return [
      'Some rules of this grammar have states, and some do not. Only those with states are used to translate a tree.',
    ];
  if (!grammar.hasTreeRules || !grammar.layers.some(hasVariables)) return [];
  return [
    'The grammar has both tree rules and SCFG rules. To translate a tree, an SCFG rule is used only if it has no nonterminals.',
  ];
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

function unusedRuleLimit({ settings: { ruleLimit }, models, conventions }: Decoder): string[] {
  if (ruleLimit === undefined || !models.ngrams) return [];
  return [
    `${conventions.decoder} keeps ${ruleLimit} rules for a source side. With a language model all are kept, so a translation may score higher.`,
  ];
}

/** What the user should know about how the grammar and the settings were understood. */
export function noticesAbout(decoder: Decoder): string[] {
  return [
    omittedWeights,
    misnamedWeights,
    unaryCycles,
    goalChoice,
    mixedRules,
    binarizedLabels,
    unusedRuleLimit,
  ].flatMap((notice) => notice(decoder));
}
