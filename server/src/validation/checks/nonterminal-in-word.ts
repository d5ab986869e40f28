import { textOf } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { quote } from '../../base/wording';
import { replacing } from '../../documents/edits';
import type { RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Check } from '../check';
import { matchesIn, type Proposal, type Site } from '../fix-site';

function withSpacedNonterminals(word: string): string {
  return word
    .replace(/\[[^[\]]+,\d+\]/g, ' $& ')
    .trim()
    .replace(/ +/g, ' ');
}

/** `[N,1]s`. Where only one side has it, an error says so. */
function nonterminalsInWords({ source, target }: RuleSyntax, bytes: Buffer): Problem[] {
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

/** On both sides at once, since one alone would be an error. */
function spacing(site: Site): Proposal {
  const glued = matchesIn(site, /\S*\[[^\s[\]]+,\d+\]\S*/g);
  return [
    'Put spaces around the nonterminals',
    ...glued.map((span) => replacing(span, withSpacedNonterminals(span.found))),
  ];
}

export const nonterminalInWord: Check = {
  code: 'nonterminal-in-word',
  inSuspectRule: (rule, { hasTrees }, bytes) => (!hasTrees && rule.isUsable ? nonterminalsInWords(rule, bytes) : []),
  ruleFixes: (site) => [spacing(site)],
};
