import type { TermReader } from './terms';

// Notation of version 2 that stands where it has no meaning, and would be lost or read as a word.

const LATE_ATTRIBUTES = /(?<!\S)\[((?:[^\s[\]{},]|\{[^{}]*\})+?)(,\d+)?(\]?)(?<!\$)(\{[^{}]*\})\]?(?!\S)/g;
const SPACED_ATTRIBUTES = /(?<!\S)\[([^\s[\]{},]+)\s+(\{[^{}]*\})(,\d+)?\](?!\S)/g;

/** In the nonterminals of an SCFG rule, whose sides end at `end`. */
export function reportMisplacedAttributes(reader: TermReader, end: number): void {
  const text = reader.text.slice(0, end);
  const report = ({ 0: written, index }: RegExpExecArray, message: string, meant?: string): void => {
    // What the plain reader made of it would only mislead.
    const span = reader.spanOf(index, index + written.length);
    const others = reader.problems.filter(({ start }) => start < span.start || start >= span.end);
    reader.problems.splice(0, Infinity, ...others);
    reader.report('bad-attribute', index, index + written.length, message, meant);
  };
  const isOwnLabel = ({ index }: RegExpExecArray): boolean => index === text.search(/\S/);
  for (const match of text.matchAll(LATE_ATTRIBUTES)) {
    const [, label, link = '', closed, braces] = match;
    const meant = `[${(label + braces).replace('}{', ',')}${link}]`;
    if (/^\d+$/.test(label) && !link && !isOwnLabel(match))
      report(match, 'Attributes stand on the source side. Move them to the partner of this nonterminal.');
    else if (link || (closed && isOwnLabel(match)))
      report(match, `Attributes stand right after the label. Write ${meant}.`, meant);
  }
  for (const match of text.matchAll(SPACED_ATTRIBUTES)) {
    const [, label, braces, link = ''] = match;
    const meant = `[${label}${braces}${link}]`;
    if (link || isOwnLabel(match)) report(match, `No space stands before attributes. Write ${meant}.`, meant);
  }
}

/** In a word that is not quoted. */
export function reportMarksInWord(reader: TermReader, start: number, end: number, isSource: boolean): void {
  const written = reader.text.slice(start, end);
  const warn = (message: string, meant?: string): void => reader.report('stray-mark', start, end, message, meant);
  let unclosed = reader.isInTemplate ? reader.find('$', start, end) : end;
  while (
    unclosed < end &&
    (reader.text[unclosed + 1] !== '{' ||
      reader.holeEnd(unclosed) !== undefined ||
      !/\p{L}/u.test(reader.text[unclosed + 2] ?? ''))
  )
    unclosed = reader.find('$', reader.step(unclosed), end);
  if (/(?<!\\)&\+/.test(written) && /[\p{L}\p{N}]/u.test(written)) {
    const meant = written.replace(/(?<!\\)&\+/g, ' &+ ').trim();
    warn('This "&+" is read as part of a word. A join has a space on each side. For the letters, write \\&+.', meant);
  } else if (unclosed < end) {
    const message = 'This hole is not closed. End it with "}", or write \\$ for the sign itself.';
    reader.report('unknown-hole', start, end, message, `${written}}`);
  } else if (reader.isInTemplate && /^\{[\p{L}_][\p{L}\p{N}_]*\}$/u.test(written))
    warn(`This is read as a word. A hole is $${written}. For the braces, write \\{.`, `$${written}`);
  else if (!isSource && /^\(\p{L}+(\|\p{L}+)+\)$/u.test(written))
    warn('This is read as one word: only the source side has choices. Write a rule for each translation.');
}
