import type { GrammarIndex } from '../../documents/grammar-index';
import { keyOf, Role } from '../../documents/label-usage';
import type { RuleDocument } from '../../documents/rule-document';
import { labelsOf, variablesOf } from '../../documents/rule-syntax';
import { JOINED_NONTERMINALS, joinedMessage } from '../../syntax/rules/variable-checks';
import { asWritten, labelsIn, marksPerSymbol, type Check, type Finding } from '../check';
import { partingNonterminals } from '../syntax-errors/spacing';
import { slipFinder } from './label-typo';

function* undefinedLabels(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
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
      const part = variablesOf(document.dialect.hasStates ? rule.target : labelsOf(rule)).find(
        ({ text }) => text === name,
      );
      // Nonterminals that are joined alike on both sides make a sound rule with one odd label.
      const joined = part && document.dialect.hasPlainVariables && document.text.slice(part).match(JOINED_NONTERMINALS);
      const message = joined ? joinedMessage(joined[0]) : lack;
      yield { start: part?.symbol.start ?? rule.start, end: part?.symbol.end ?? rule.end, message };
    }
  }
}

export const undefinedLabel: Check = {
  code: 'undefined-label',
  inSetup: asWritten(undefinedLabels),
  needsAll: true,
  ruleFixes: (site) => (site.written.includes('][') ? partingNonterminals(site) : []),
};
