import { distance } from 'fastest-levenshtein';
import { plural } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import { isPrimed, keyOf, LABEL_ROLES, Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { labelsOf, variablesOf } from '../../documents/rule-syntax';
import { pennMeaning } from '../../model/tree/penn-labels';
import { JOINED_NONTERMINALS, joinedMessage } from '../../syntax/rules/variable-checks';
import { marksPerSymbol, type Finding } from '../check';

/** A label in more rules than this is taken to be meant. */
const RARE_USES = 2;

function usesOf(grammarIndex: GrammarIndex, label: number): number {
  return LABEL_ROLES.reduce((sum, role) => sum + grammarIndex.count(role, label), 0);
}

export function isOneEditApart(a: string, b: string): boolean {
  if (a.toLowerCase() === b.toLowerCase()) return true;
  if (Math.min(a.length, b.length) < 2 || Math.abs(a.length - b.length) > 1) return false;
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  return distance(a, b) === 1 || (at >= 0 && a.slice(0, at) + a[at + 1] + a[at] + a.slice(at + 2) === b);
}

/** Of all labels, the most used, which are the only ones that a slip is compared with. */
const MOST_COMPARED = 500;

/** Gives the common label that a rare one was probably meant to be. A label that is both made and wanted is no slip. */
function slipFinder(document: RuleDocument, grammarIndex: GrammarIndex): (label: number) => string | undefined {
  const { hasStates, hasTrees } = document.dialect;
  const ofTrees = new Set(hasTrees ? grammarIndex.inputFacts.flatMap(({ labels }) => [...labels.keys()]) : []);
  const commonOf = (roles: Role[], more: Set<string>): { other: string; weight: number }[] =>
    [...new Set([...grammarIndex.symbolsIn(...roles).map((other) => grammarIndex.nameOf(other)), ...more])]
      .map((other) => ({
        other,
        weight: usesOf(grammarIndex, grammarIndex.parts.symbols.intern(other)) + (more.has(other) ? RARE_USES + 1 : 0),
      }))
      .sort((a, b) => b.weight - a.weight || (a.other < b.other ? -1 : 1))
      .slice(0, MOST_COMPARED);
  // In a transducer, roots and variables are states, which have nothing to do with the labels of nodes.
  const labels = commonOf(hasStates ? [Role.Inner] : LABEL_ROLES, ofTrees);
  const states = hasStates ? commonOf([Role.Root, Role.Variable], new Set()) : labels;

  return (label) => {
    const [uses, name] = [usesOf(grammarIndex, label), grammarIndex.nameOf(label)];
    if (
      uses > RARE_USES ||
      name === '' ||
      (grammarIndex.count(Role.Root, label) > 0 && grammarIndex.count(Role.Variable, label) > 0)
    )
      return undefined;
    const isPenn = name === name.toUpperCase() && pennMeaning(name) !== undefined;
    if (hasTrees ? grammarIndex.treesHave(name) || isPrimed(name) || isPenn : name === grammarIndex.goal.label)
      return undefined;
    const candidates = grammarIndex.count(Role.Inner, label) === 0 ? states : labels;
    return candidates.find(({ other, weight }) => weight > uses && other !== name && isOneEditApart(name, other))
      ?.other;
  };
}

/** By name, so that the findings do not depend on the order of past edits. */
function labelsIn({ index }: RuleDocument, grammarIndex: GrammarIndex, ...roles: Role[]): number[] {
  return index.usage.symbolsIn(...roles).sort((a, b) => (grammarIndex.nameOf(a) < grammarIndex.nameOf(b) ? -1 : 1));
}

export function* labelTypos(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const meantLabel = slipFinder(document, grammarIndex);
  for (const label of labelsIn(document, grammarIndex, ...LABEL_ROLES)) {
    const suggestion = meantLabel(label);
    if (suggestion === undefined) continue;
    const name = grammarIndex.nameOf(label);
    const lack =
      grammarIndex.count(Role.Variable, label) > 0 ? `No rule can translate ${name}` : `${name} is hardly used`;
    const rules = new Map(
      LABEL_ROLES.flatMap((role) => document.rulesWith(keyOf(role, label), RARE_USES)).map((rule) => [
        rule.start,
        rule,
      ]),
    );
    for (const rule of rules.values()) {
      const part = labelsOf(rule).find(({ text }) => text === name);
      if (part) yield { ...part.symbol, message: `${lack}. Did you mean ${suggestion}?`, suggestion };
    }
  }
}

export function* undefinedLabels(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  const { fallback, defaultLabel } = grammarIndex.parts.settings;
  // Fallback, and phrases beside tree rules, translate a node whatever its label.
  if (document.dialect.hasTrees && (fallback || grammarIndex.goalEvidence.hasStringRules)) return;
  const { label: goal, isGlued } = grammarIndex.goal;
  const meantLabel = slipFinder(document, grammarIndex);
  for (const label of labelsIn(document, grammarIndex, Role.Variable)) {
    const name = grammarIndex.nameOf(label);
    const made = grammarIndex.count(Role.Root, label);
    const recursive = grammarIndex.usages.reduce((sum, { needs }) => sum + (needs.get(label)?.get(label) ?? 0), 0);
    if (made > recursive || (isGlued && name === goal) || (fallback && name === defaultLabel)) continue;
    // Such a variable takes any rule with its target label, where the input tree has the source label.
    if (document.dialect.isLiteral && document.dialect.conventions?.confinesVariables && name.includes('/')) continue;
    if (meantLabel(label) !== undefined) continue;
    const lack =
      made === 0
        ? `No rule can translate ${name}, so this rule never applies. Add a rule for ${name}, or correct the label.`
        : `Every rule for ${name} needs another ${name}, so none can apply. Add one that does not.`;
    for (const rule of document.rulesWith(keyOf(Role.Variable, label), marksPerSymbol(document))) {
      const part = variablesOf(document.dialect.hasStates ? rule.target : rule.source).find(
        ({ text }) => text === name,
      );
      // Nonterminals that are joined alike on both sides make a sound rule with one odd label.
      const joined = part && document.dialect.hasPlainVariables && document.text.slice(part).match(JOINED_NONTERMINALS);
      const message = joined ? joinedMessage(joined[0]) : lack;
      yield { start: part?.symbol.start ?? rule.start, end: part?.symbol.end ?? rule.end, message };
    }
  }
}

/** The labels from which a derivation can start. For xRs rules that is known only from the setup's trees. */
function startLabels(document: RuleDocument, grammarIndex: GrammarIndex): string[] {
  if (document.dialect.hasStates) return [''];
  if (document.dialect.hasTrees)
    return grammarIndex.inputFacts.flatMap(({ tops, labels }) => [
      ...tops,
      ...(grammarIndex.parts.settings.fallback ? labels.keys() : []),
    ]);
  const { label, isGlued } = grammarIndex.goal;
  return isGlued ? [label, grammarIndex.parts.settings.defaultLabel] : [label];
}

export function* unreachableRules(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  if (!document.dialect.hasTrees && grammarIndex.usages.some(({ treeRules }) => treeRules > 0)) return;
  // Fallback reaches every node, and the trees as written lack those that transformations make.
  if (grammarIndex.parts.hasTransformations && grammarIndex.parts.settings.fallback) return;
  const reached = new Set(
    startLabels(document, grammarIndex).map((name) => grammarIndex.parts.symbols.intern(grammarIndex.fitted(name))),
  );
  // With no rule to start from, the grammar is not begun, rather than all of it out of reach.
  if (![...reached].some((label) => grammarIndex.count(Role.Root, label) > 0)) return;
  for (const label of reached)
    for (const { needs } of grammarIndex.usages) for (const next of needs.get(label)?.keys() ?? []) reached.add(next);

  const start = document.dialect.hasStates
    ? 'the start state'
    : document.dialect.hasTrees
      ? "the top of the project's trees"
      : `the goal ${grammarIndex.goal.label}`;
  const meantLabel = slipFinder(document, grammarIndex);
  for (const label of labelsIn(document, grammarIndex, Role.Root)) {
    if (reached.has(label) || meantLabel(label) !== undefined) continue;
    const name = grammarIndex.nameOf(label);
    const goal = grammarIndex.parts.symbols.intern(grammarIndex.goal.label);
    const isAboveGoal =
      !document.dialect.hasTrees && grammarIndex.usages.some(({ needs }) => needs.get(label)?.has(goal));
    const advice =
      isAboveGoal && grammarIndex.count(Role.Variable, label) === 0
        ? `To start from ${name}, set goal to it in treeloom.json, or give --goal ${name}.`
        : `Give another rule a variable for ${name}.`;
    const message = `No chain of variables leads from ${start} to ${name}, so its ${plural(grammarIndex.count(Role.Root, label), 'rule')} cannot be used. ${advice}`;
    for (const { root } of document.rulesWith(keyOf(Role.Root, label), marksPerSymbol(document)))
      yield { ...root.symbol, message };
  }
}
