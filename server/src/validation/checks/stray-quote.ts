import { Byte } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { quote } from '../../base/wording';
import { isBare, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Dialect } from '../../syntax/dialects/dialect';

// Quotes and signs of other notations, which are words here.

const EMPTY_SIGN = /^([εϵλ∅]|<(eps|epsilon|empty|null)>|\*e\*|\\?epsilon|eps|NULL|EMPTY|''|"")$/;
const NAMES_OF_NOTHING = /[εϵλ∅]|eps|lambda|nul|nil|none|nothing|empty|missing|unknown/i;
const CLITIC = /^'(s|m|d|t|re|ve|ll|em|')$/i;
const LONGEST_QUOTE = 12;
const MOST_IN_A_SIDE = 8;

/** The bar of `chat | minou`, and signs for the empty string. */
export function strayMarks({ source, target }: RuleSyntax): Problem[] {
  const problems: Problem[] = [];
  const sourceHas = (pattern: RegExp): boolean =>
    source.some(({ kind, text }) => kind === Kind.Word && pattern.test(text));
  const isText = (part: Part | undefined): boolean => part?.kind === Kind.Word && /^['"]?\p{L}/u.test(part.text);
  for (const side of [source, target]) {
    const bar = side.find(
      (part, at) =>
        isBare(part) &&
        (/^\p{Ll}{2,}(\|\p{Ll}{2,})+$/u.test(part.text) ||
          (part.text === '|' && isText(side[at - 1]) && isText(side[at + 1]))),
    );
    const isTranslated =
      side === source ? target.some(({ text }) => text.includes('|')) : sourceHas(/\||^(or|either|pipe|bar)$/i);
    const message = 'A "|" is read as a word, or as part of one. Write one rule for each alternative.';
    if (bar && !isTranslated) problems.push({ code: 'stray-mark', start: bar.start, end: bar.end, message });
  }
  const [only] = target;
  if (target.length === 1 && isBare(only) && EMPTY_SIGN.test(only.text) && !sourceHas(NAMES_OF_NOTHING)) {
    const message = `${quote(only.text)} is read as a word of the translation. For no words, leave the target side empty.`;
    problems.push({ code: 'stray-mark', start: only.start, end: only.end, message, suggestion: '' });
  }
  return problems;
}

/** Quotes that become part of a word. On the target side they may be meant, as for the names and values of SQL. */
export function strayQuotes({ source, target }: RuleSyntax, { hasTrees }: Dialect, bytes: Buffer): Problem[] {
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
export function escapedQuotes({ source, target }: RuleSyntax): Problem[] {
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
