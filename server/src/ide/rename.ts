import type { RuleDocument } from '../analysis/rule-document';
import { variablesOf } from '../analysis/rule-syntax';
import { writeLabel } from '../formats/rule-writer';
import { replacing, type Change } from './edits';
import { nameSpanOf, type Subject } from './occurrences';

/** A rename that cannot be done. The message is for the user. */
export class Refusal extends Error {}

export function checkLabel(name: string): void {
  if (name === '' || /[\s[\]]|\|\|\||^\d+$|^#/.test(name) || writeLabel(name) !== name)
    throw new Refusal(
      'A label has no spaces, brackets, quotes or commas, and does not look like a number or a variable.',
    );
}

/** Taking the name of another variable of the rule swaps the two. */
export function renameVariable(
  document: RuleDocument,
  { rule, part }: Extract<Subject, { kind: 'variable' }>,
  name: string,
): Change[] {
  const { hasTrees, hasPlainVariables, title } = document.dialect;
  if (!hasPlainVariables) throw new Refusal(`Variables cannot be renamed in the dialect ${title}.`);
  const digits = (hasTrees ? /^x(\d{1,9})$/ : /^(\d{1,9})$/).exec(name)?.[1];
  if (digits === undefined)
    throw new Refusal(hasTrees ? 'A variable is an x and a number, such as x2.' : 'A link is a number, such as 2.');
  const swaps = new Map([
    [Number(digits), part.number],
    [part.number, Number(digits)],
  ]);
  return variablesOf([...rule.source, ...rule.target]).flatMap((variable) => {
    const number = swaps.get(variable.number);
    const span = nameSpanOf(document, variable);
    if (number === undefined) return [];
    return span
      ? replacing(span, `${hasTrees ? 'x' : ''}${number}`)
      : replacing(variable, document.dialect.spelling.variable(number, variable.text));
  });
}
