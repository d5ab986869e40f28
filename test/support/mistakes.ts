import * as attributes from './mistakes/attributes';
import * as cells from './mistakes/cells';
import { inRule, withLine } from './mistakes/edits';
import { readProject } from './mistakes/project';
import * as rules from './mistakes/rules';
import { syntaxError } from './mistakes/syntax';

// Mistakes that a person makes in a working grammar. They work on its text, and share no code with the readers.
//
// Each takes a project { grammar, files } and a source of random numbers. It returns a mutant
// { files, places: [{ file, line }], isMissing }, or undefined if it found nothing to change this time.

function ruleMissing(project, random) {
  const rule = random.pick(readProject(project).rules);
  return rule && withLine(project, rule, '');
}

export const MISTAKES = {
  'source word mistyped': inRule(rules.wordMistyped('source')),
  'source word wrong': inRule(rules.wordWrong('source')),
  'label mistyped': inRule(rules.labelMistyped),
  'label wrong': inRule(rules.labelWrong),
  'child left out': inRule(rules.childLeftOut),
  'child added': inRule(rules.childAdded),
  'children swapped': inRule(rules.childrenSwapped),
  'target word mistyped': inRule(rules.wordMistyped('target')),
  'target word wrong': inRule(rules.wordWrong('target')),
  'target word left out': inRule(rules.targetWordLeftOut),
  'target word added': inRule(rules.targetWordAdded),
  'target order wrong': inRule(rules.targetOrderWrong),
  'weight wrong': inRule(rules.weightWrong),
  'syntax error': syntaxError,
  'rule missing': ruleMissing,
  'attribute value wrong': inRule(attributes.valueWrong),
  'attribute left out': inRule(attributes.leftOut),
  'attribute added': inRule(attributes.added),
  'attribute mistyped': inRule(attributes.mistyped),
  'cell wrong': cells.wordWrong,
  'cell value wrong': cells.valueWrong,
  'cell left empty': cells.leftEmpty,
  'row missing': cells.rowMissing,
};
