import { textOf } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { quote } from '../../base/wording';
import { isBare, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import { pennMeaning } from '../../model/tree/penn-labels';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';

// Variables and nonterminals that are read as words.

const PHRASE_LABEL = /^(NP|VP|PP|AP|ADJP|ADVP|SBAR|NNS?|NNP|DT|DET|JJ|ADJ|ADV|VB[DGNPZ]?)$/;

export function capitalVariables({ source }: RuleSyntax): Problem[] {
  return source
    .filter(({ kind, start, symbol, text }) => kind === Kind.Word && start === symbol.start && /^X\d+:./.test(text))
    .map(({ start, end, text }) => ({
      code: 'capital-variable',
      start,
      end,
      message: `${text} is read as a word: a variable starts with a small x. Write x${text.slice(1)}, or quote the word.`,
    }));
}

export function withSpacedNonterminals(word: string): string {
  return word
    .replace(/\[[^[\]]+,\d+\]/g, ' $& ')
    .trim()
    .replace(/ +/g, ' ');
}

/** `[N,1]s`. Where only one side has it, an error says so. */
export function nonterminalsInWords({ source, target }: RuleSyntax, bytes: Buffer): Problem[] {
  return [...source, ...target].flatMap(({ kind, start, end, text }): Problem[] => {
    const written = textOf(bytes, start, end);
    const name =
      kind === Kind.Word || text.includes(']') ? /\[[^[\],]*\p{L}[^[\],]*,\d+\]/u.exec(written)?.[0] : undefined;
    // Nonterminals that only run together have a check of their own.
    if (name === undefined || /^(\[[^[\]]+\])+$/.test(written)) return [];
    const suggestion = withSpacedNonterminals(written);
    const message = `${quote(written)} is read as one ${kind === Kind.Word ? 'word' : 'nonterminal'}. For ${name} to be a nonterminal, put a space on each side of it.`;
    return [{ code: 'nonterminal-in-word', start, end, message, suggestion }];
  });
}

/** The `NP` of `[S] ||| NP slept ||| NP dormait`, and the papers' `X1`. */
export function bareNonterminals({ source, target }: RuleSyntax): Problem[] {
  const words = new Set(source.length > 1 ? target.filter(isBare).map(({ text }) => text) : []);
  return source.flatMap(({ kind, start, end, text }): Problem[] => {
    const [, label = '', number = ''] = /^[<(]?([A-Z]+)[_,]?(\d?)[>)]?$/.exec(text.normalize('NFKC')) ?? [];
    const isLabel = PHRASE_LABEL.test(label) || (number !== '' && (label === 'X' || /[,₀-₉]/.test(text)));
    const message = `${text} is read as a word. A nonterminal has square brackets and a number on both sides, as in [${label},${number || 1}].`;
    return kind === Kind.Word && isLabel && words.has(text) ? [{ code: 'label-as-word', start, end, message }] : [];
  });
}

/** The `NN` of `NP(DT(a) NN)`. A word that is its node's only child may be spelled like a label, as in `NN(CD)`. */
export function labelsAsWords({ scanner, source }: ParsedRule): Problem[] {
  const problems: Problem[] = [];
  for (let at = 1; at < source.length - 1; at++) {
    if (source.kind(at) !== Kind.Word || source.start(at) !== source.symbolStart(at)) continue;
    if (source.kind(at - 1) === Kind.Open && source.kind(at + 1) === Kind.Close) continue;
    const text = scanner.text(source.span(at));
    if (!/^[A-Z]{2,}\$?$/.test(text) || pennMeaning(text) === undefined) continue;
    const message = `${text} is read as a word. To match any ${text}, make it a variable, as in x1:${text}; or quote the word.`;
    problems.push({ code: 'label-as-word', ...source.span(at), message });
  }
  return problems;
}
