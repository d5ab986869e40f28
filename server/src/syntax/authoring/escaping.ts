import { JOIN, Kind, kindOf, Rule, token, valueOf } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { writeLabel, writeWord } from '../rules/rule-writer';

// Writes the words and labels of a plain rule so that version 2 reads them the same.

/** A backslash needs one only before a character that it would escape. */
function escaped(text: string, marks: RegExp): string {
  return text
    .replace(/\\(?=[|${}()&\\])/g, '\0')
    .replace(marks, '\\$&')
    .replaceAll('\0', '\\\\');
}

/** For a word that is not quoted. Outside a template, `$` is itself. */
export function escapedWord(text: string, hasTrees: boolean, isSource: boolean): string {
  if (text === '&+') return '\\&+';
  if (!isSource) return escaped(text, /(?!)/g);
  return escaped(text, hasTrees ? /(?<=.)\|(?=.)|(?<=.)\{/g : /[()]/g);
}

export function escapedLabel(text: string, hasTrees: boolean): string {
  return escaped(text, hasTrees ? /(?<=.)\|(?=.)|(?<=.)\{/g : /(?<=.)\{|[()]/g);
}

/** A copy for a plain writer, whose symbols have their escapes in them. */
export function escapedRule(rule: Rule, symbols: SymbolTable): Rule {
  const { isTree } = rule;
  const label = (symbol: number): number => {
    const text = symbols.text(symbol);
    return symbols.intern(isTree && writeLabel(text) !== text ? text : escapedLabel(text, isTree));
  };
  const spelled = (code: number, isSource: boolean): number => {
    const [kind, text] = [kindOf(code), kindOf(code) === Kind.Word ? symbols.text(valueOf(code)) : ''];
    if (kind !== Kind.Word) return isSource && kind !== Kind.Close ? token(kind, label(valueOf(code))) : code;
    return code === JOIN || (isTree && writeWord(text) !== text)
      ? code
      : token(kind, symbols.intern(escapedWord(text, isTree, isSource)));
  };
  const copy = Object.assign(new Rule(), { root: label(rule.root) });
  copy.setSource(rule.source.view().map((code) => spelled(code, true)));
  for (const code of rule.target.view()) copy.target.push(spelled(code, false));
  for (const number of rule.variableNumbers.view()) copy.variableNumbers.push(number);
  return copy;
}
