import { Byte } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { isBare, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Dialect } from '../../syntax/dialects/dialect';
import { wordsOfClaim, type Claim } from '../../syntax/inputs/examples';
import { wordsOfInput, type Input } from '../../syntax/inputs/inputs';
import type { Check } from '../check';

const CLITIC = /^'(s|m|d|t|re|ve|ll|em|')$/i;
const LONGEST_QUOTE = 12;
const MOST_IN_A_SIDE = 8;

/** Quotes that become part of a word. On the target side they may be meant, as for the names and values of SQL. */
function strayQuotes({ source, target }: RuleSyntax, { hasTrees }: Dialect, bytes: Buffer): Problem[] {
  const problems: Problem[] = [];
  const pattern = hasTrees ? /^(')(.*)'$/ : /^(["'])(.*)\1$/;
  const plain = source.map(({ text }) => text);
  for (const side of [source, target]) {
    const found = side.flatMap((first, at): Problem[] => {
      if (!isBare(first) || !/^["']./.test(first.text) || CLITIC.test(first.text)) return [];
      const length = side.slice(at, at + LONGEST_QUOTE).findIndex(({ text }) => text.endsWith(first.text[0])) + 1;
      const parts = side.slice(at, at + length);
      const inner = parts.every(isBare) ? pattern.exec(parts.map(({ text }) => text).join(' '))?.[2] : undefined;
      if (
        inner === undefined ||
        !/\p{L}/u.test(inner) ||
        /^n$/i.test(inner) ||
        (side === target && inner.split(' ').every((word) => plain.includes(word)))
      )
        return [];
      const message = `These quotes are part of the word: ${hasTrees ? 'only double quotes enclose one' : 'an SCFG writes its words bare'}. Delete them.`;
      return [{ code: 'stray-quote', start: first.start, end: parts[length - 1].end, message, suggestion: inner }];
    });
    const isQuoted = (part: Part): boolean =>
      part.kind !== Kind.Word || found.some(({ start, end }) => start <= part.start && part.end <= end);
    const isConsistent =
      problems.length > 0 ||
      found.every(
        ({ start, suggestion = '' }) => /^\p{Ll}/u.test(suggestion) && (hasTrees || bytes[start] === Byte.Quote),
      );
    if (side === source || (side.every(isQuoted) && isConsistent)) problems.push(...found.slice(0, MOST_IN_A_SIDE));
  }
  return problems;
}

/** `"\""`, as programming languages write a quote. */
function escapedQuotes({ source, target }: RuleSyntax): Problem[] {
  return [...source, ...target]
    .filter(({ kind, start, symbol, text }) => kind === Kind.Word && start < symbol.start && text.includes('\\"'))
    .map(({ start, end, text }) => {
      const suggestion = `"${text.replaceAll('\\"', '"')}"`;
      return {
        code: 'stray-quote',
        start,
        end,
        message: `There are no escapes, so the backslash is part of the word. Write ${suggestion}.`,
        suggestion,
      };
    });
}

function quotesAround(bytes: Buffer, claim: Claim, input: Input): Problem[] {
  const inner = claim.kind === 'forbidden' && /^["'“‘](?=\S)([^"“”]*[^"“”\s])["'”’]$/.exec(claim.text)?.[1];
  if (!inner || wordsOfInput(input).some((word) => /["“”`]|''|^'|'$/.test(word))) return [];
  const words = wordsOfClaim(bytes, claim);
  const message = 'These quotes are read as part of the forbidden translation, so this line cannot fail. Delete them.';
  return [{ code: 'stray-quote', start: words[0].start, end: words[words.length - 1].end, message, suggestion: inner }];
}

export const strayQuote: Check = {
  code: 'stray-quote',
  inSuspectRule: (rule, dialect, bytes) => [
    ...strayQuotes(rule, dialect, bytes),
    ...(dialect.hasTrees ? escapedQuotes(rule) : []),
  ],
  inExample: (bytes, { input, claims }) => claims.flatMap((claim) => quotesAround(bytes, claim, input)),
};
