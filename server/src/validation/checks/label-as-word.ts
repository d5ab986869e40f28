import type { Problem } from '../../base/diagnostics';
import { replacing } from '../../documents/edits';
import { isBare, variablesOf, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import { pennMeaning } from '../../model/tree/penn-labels';
import { isTypedByHand } from '../../syntax/dialects/dialect';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';
import type { Check } from '../check';
import type { Proposal } from '../fix-site';

const PHRASE_LABEL = /^(NP|VP|PP|AP|ADJP|ADVP|SBAR|NNS?|NNP|DT|DET|JJ|ADJ|ADV|VB[DGNPZ]?)$/;

/** The `NP` of `[S] ||| NP slept ||| NP dormait`, and the papers' `X1`. */
function bareNonterminals({ source, target }: RuleSyntax): Problem[] {
  const words = new Set(source.length > 1 ? target.filter(isBare).map(({ text }) => text) : []);
  return source.flatMap(({ kind, start, end, text }): Problem[] => {
    const [, label = '', number = ''] = /^[<(]?([A-Z]+)[_,]?(\d?)[>)]?$/.exec(text.normalize('NFKC')) ?? [];
    const isLabel = PHRASE_LABEL.test(label) || (number !== '' && (label === 'X' || /[,₀-₉]/.test(text)));
    const message = `${text} is read as a word. A nonterminal has square brackets and a number on both sides, as in [${label},${number || 1}].`;
    return kind === Kind.Word && isLabel && words.has(text) ? [{ code: 'label-as-word', start, end, message }] : [];
  });
}

/** The `NN` of `NP(DT(a) NN)`. A word that is its node's only child may be spelled like a label, as in `NN(CD)`. */
function labelsAsWords({ scanner, source }: ParsedRule): Problem[] {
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

function bracketing({ source, target }: RuleSyntax, word: string): Proposal {
  const number = variablesOf(source).reduce((most, variable) => Math.max(most, variable.number), 0) + 1;
  const name = `[${/[A-Z]+/.exec(word)?.[0]},${number}]`;
  const places = [source, target].flatMap((side) => side.find((part) => isBare(part) && part.text === word) ?? []);
  return [`Write ${name} on both sides`, ...places.map((part) => replacing(part, name))];
}

export const labelAsWord: Check = {
  code: 'label-as-word',
  inEveryRule: (parsed, dialect) => (dialect.hasTrees && isTypedByHand(dialect) ? labelsAsWords(parsed) : []),
  inSuspectRule: (rule, { hasTrees }) => (!hasTrees && rule.isUsable ? bareNonterminals(rule) : []),
  ruleFixes: ({ document, rule, written }) => (document.dialect.hasTrees ? [] : [bracketing(rule, written)]),
};
