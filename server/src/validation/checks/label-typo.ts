import { isOneEditApart } from '../../base/spelling';
import { replacing } from '../../documents/edits';
import type { GrammarIndex } from '../../documents/grammar-index';
import { isPrimed, keyOf, LABEL_ROLES, Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { labelsOf } from '../../documents/rule-syntax';
import { pennMeaning } from '../../model/tree/penn-labels';
import { asWritten, labelsIn, type Check, type Finding } from '../check';
import type { Proposal, RuleSite } from '../fix-site';

/** A label in more rules than this is taken to be meant. */
const RARE_USES = 2;

function usesOf(grammarIndex: GrammarIndex, label: number): number {
  return LABEL_ROLES.reduce((sum, role) => sum + grammarIndex.count(role, label), 0);
}

/** Of all labels, the most used, which are the only ones that a slip is compared with. */
const MOST_COMPARED = 500;

/** Gives the common label that a rare one was probably meant to be. A label that is both made and wanted is no slip. */
export function slipFinder(document: RuleDocument, grammarIndex: GrammarIndex): (label: number) => string | undefined {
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

function* labelTypos(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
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

function relabelling({ rule, written, diagnostic: { suggestion = '' } }: RuleSite): Proposal[] {
  const places = labelsOf(rule).filter(({ text }) => text === written);
  return [[`Change to ${suggestion}`, ...places.map(({ symbol }) => replacing(symbol, suggestion))]];
}

export const labelTypo: Check = {
  code: 'label-typo',
  inSetup: asWritten(labelTypos),
  needsAll: true,
  ruleFixes: relabelling,
};
