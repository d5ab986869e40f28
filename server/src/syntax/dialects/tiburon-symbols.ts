import { Byte, isDigit, type Span } from '../../base/bytes';
import { Kind } from '../../model/grammar/rule';
import type { ParsedRule } from '../rules/parsed-rule';
import type { Portability, Respelling } from './dialect';

// Which symbols Tiburon reads bare, which only in quotes, and which not at all.

const QUOTED = '"""|"[^"]+"';
const IS_QUOTED = new RegExp(`^(${QUOTED})$`);
const HAS_QUOTED_STATE = new RegExp(`^(${QUOTED})\\.[^."]+$`);
const TWO_SYMBOLS = new RegExp(`^ (${QUOTED}|[^ "]+) (?!# )`);

function canQuote(text: string): boolean {
  return text === '"' || !text.includes('"');
}

/** A symbol is quoted on both sides alike, if either needs it. */
export function withNeededQuotes(text: string): string {
  return /[().:"@#]|->|^\*e\*$/.test(text) && canQuote(text) ? `"${text}"` : text;
}

function unquoted(text: string): string {
  return IS_QUOTED.test(text) ? text.slice(1, -1) : text;
}

export const QUOTING: Respelling = {
  word: withNeededQuotes,
  label: withNeededQuotes,
  matchesPlainInput: true,
  remark: (examples) =>
    `Tiburon needs some symbols in quotes: ${examples}. Quote them in its input trees too. The quotes stay in the translations.`,
};

export const UNQUOTING: Respelling = {
  word: unquoted,
  label: unquoted,
  remark: (examples) =>
    `Tiburon's quotes are taken off, so that the rules match plain trees: ${examples}. A quoted symbol and a bare one are now the same.`,
};

/** Tiburon guesses a file's kind from its first rules, and takes a target of one symbol for a tree. */
export function showsStringTarget(line: string): boolean {
  return TWO_SYMBOLS.test(line.slice(line.lastIndexOf('->') + 2));
}

/** Whether Tiburon would find a weight or a tie within the last word, since no real one follows it. */
export function endsInMark(text: string): boolean {
  return /[#@]\S+$/.test(text);
}

function symbolFault({ scanner }: ParsedRule, span: Span, isTarget: boolean): Portability | undefined {
  const text = scanner.text(span);
  const fault = (message: string, refusal: string): Portability => ({ ...span, message, refusal });
  if (text.includes('%'))
    return fault(
      'Tiburon takes "%" for a comment even in quotes, and refuses the file.',
      'cannot read "%" in a symbol',
    );
  if (isTarget && text.includes('->'))
    return fault(
      'Tiburon takes the last "->" for the arrow even in quotes, and refuses the file.',
      'cannot read "->" in a target word',
    );
  if (!(isTarget ? /[."@]/ : /[.":]/).test(text) || IS_QUOTED.test(text)) return undefined;
  if (isTarget && HAS_QUOTED_STATE.test(text)) return undefined;
  return canQuote(text)
    ? { ...span, message: 'Tiburon reads this symbol only in quotes.', suggestion: `"${text}"` }
    : fault('Tiburon cannot read a quotation mark within a symbol.', 'cannot read a quotation mark within a symbol');
}

function falseWeight({ scanner, target, span }: ParsedRule): Portability | undefined {
  if (target.length === 0) return undefined;
  const last = target.span(target.length - 1);
  const [word, rest] = [scanner.text(last), scanner.text({ start: last.end, end: span.end })];
  if (!endsInMark(word) || /^\s*#/.test(rest) || (/^\s*@/.test(rest) && !word.includes('#'))) return undefined;
  return {
    ...last,
    message: 'Tiburon takes the end of this word for a weight or a tie, unless a weight follows it.',
    ...(IS_QUOTED.test(word) && { suggestion: `${word} # 1` }),
  };
}

/** In `C# b`, the mark ends one word and the supposed weight is the next. */
function markBeforeLast({ scanner, target, span }: ParsedRule): Portability | undefined {
  if (target.length < 2) return undefined;
  const place = target.span(target.length - 2);
  const word = scanner.text(place);
  if (!word.endsWith('#') || /^\s*#/.test(scanner.text({ start: target.end(target.length - 1), end: span.end })))
    return undefined;
  const message = 'Tiburon takes what follows this "#" for a weight. Quote the word.';
  return { ...place, message, suggestion: canQuote(word) ? `"${word}"` : undefined };
}

/** `*e*` must be the whole target side, and is the only way to write an empty one. */
function emptiness({ scanner, target, targetStart, span }: ParsedRule): Portability | undefined {
  if (targetStart < 0) return undefined;
  const found = /^(?:"[^"]*"|[^%"])*?(?<![^\s>])(\*e\*)(?![^\s#@%])/d.exec(
    scanner.bytes.toString('latin1', targetStart, span.end),
  );
  const [from, to] = found?.indices?.[1] ?? [];
  if (from === undefined || to === undefined) {
    const message = 'Tiburon refuses an empty target side. Write *e* for it.';
    return target.length === 0
      ? { start: targetStart - 2, end: targetStart, message, suggestion: '-> *e*' }
      : undefined;
  }
  const message = 'Tiburon takes *e* only as the whole target side. Delete it.';
  return target.length > 0 ? { start: targetStart + from, end: targetStart + to, message, suggestion: '' } : undefined;
}

/** The `%` of `50%`. */
function commentInWord({ scanner: { bytes }, target }: ParsedRule): Portability | undefined {
  const end = target.length > 0 ? target.end(target.length - 1) : -1;
  if (bytes[end] !== Byte.Percent || !isDigit(bytes[end - 1])) return undefined;
  const message =
    'Here and in Tiburon, this "%" starts a comment, so it is not part of the word. Write the word without it, or put a space before it.';
  return { start: end, end: end + 1, message };
}

export function symbolPortability(parsed: ParsedRule): Portability | undefined {
  const { source, target } = parsed;
  const ofLine = falseWeight(parsed) ?? markBeforeLast(parsed) ?? emptiness(parsed) ?? commentInWord(parsed);
  if (ofLine) return ofLine;
  for (const side of [source, target]) {
    for (let i = 0; i < side.length; i++) {
      if (side === target && side.kind(i) === Kind.Variable) continue;
      const fault = symbolFault(parsed, side.symbolSpan(i), side === target);
      if (fault) return fault;
    }
  }
  return undefined;
}
