import { toDiagnostic, type Diagnostic } from '../../base/diagnostics';
import { fileName, quote, shorten } from '../../base/wording';
import type { RuleDocument } from '../../documents/rule-document';
import type { RuleReference, Tie } from '../../explain/report';
import { isSameFile } from '../files/file-identity';

function nameOf({ file, line }: RuleReference, own: string): string {
  return file === undefined ? 'a built-in rule' : `line ${line}${isSameFile(file, own) ? '' : ` of ${fileName(file)}`}`;
}

/** Adds a hint at the rule that loses each tie. One that is already marked as never winning gets just the input. */
export function withTies(file: string, document: RuleDocument, found: Diagnostic[], ties: Tie[]): Diagnostic[] {
  const [{ text }, all, marked] = [document, [...found], new Set<number>()];
  for (const { words, translations, parting } of ties) {
    const [own, rival] =
      parting.other.rule.file === undefined ? [parting.best, parting.other] : [parting.other, parting.best];
    const { file: home, line = 0 } = own.rule;
    if (home === undefined || !isSameFile(home, file) || marked.size === marked.add(line).size) continue;
    const span = [...document.rules()].find(({ start }) => text.positionAt(start).line === line - 1);
    if (!span) continue;
    const [input, first, second] = [words.join(' '), ...translations].map((each) => `"${shorten(each, 100)}"`);
    const tie = `${input} has two best translations with the same score: ${first} and ${second}.`;
    const at = all.findIndex(({ code, range }) => code === 'never-wins' && range.start.line === line - 1);
    if (at >= 0) {
      all[at] = { ...all[at], message: `${all[at].message} ${tie}` };
      continue;
    }
    const isOneRule = rival.rule.line === line && rival.rule.file === home && own.source !== rival.source;
    const advice = isOneRule
      ? `This rule reads ${quote(rival.source)} as well as ${quote(own.source)}. Give one of its parts a label that allows only one.`
      : `They part at ${quote(words.slice(...parting.span).join(' '))}, between this rule and ${nameOf(rival.rule, file)}. Give one of them a higher weight.`;
    all.push(
      toDiagnostic(text, { start: span.start, end: span.end, code: 'tied-translations', message: `${tie} ${advice}` }),
    );
  }
  return all;
}
