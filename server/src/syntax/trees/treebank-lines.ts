import { atomEnd, Byte, lineEnd, lineStart, nextLine, skipSpace, textOf, trimEnd, type Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { quote } from '../../base/wording';
import { startsXmlTree } from './xml-tree';

// The lines of a treebank that start no tree: comments, ids, a parser's excuses, and what other programs write.

export interface TreeReading {
  /** Where the next record starts. */
  end: number;
  horizon: number;
  /** Set where a tree stands or was meant to, so that a broken one keeps its place among the inputs. */
  span?: Span;
  isSound: boolean;
  problems: Problem[];
}

const COMMENT = /^(%|;;|\/\/|#(?!\s*\())/;
const HEADER = /^(\*x\*|<|#)/;
const HOLDS_TREE = /\([^\s()]+ +[^\s()]+\)|<\/?tree\b/;
const BLOCK_COMMENTS = [
  ['/~*', '*~/'],
  ['/*', '*/'],
  ['<+', '+>'],
];
const FAILURE_MARK =
  /^(null|none|nil|error|timeout|skipped|(pars(e|er|ing)[ _-])?fail(ed|ure)?\b.*|no[ _-]?pars(e|es)\b.*|(could not|cannot|unable to) (be )?pars.*|sentence[ _](skipped|too long|could).*|.*unparse?able)$/i;
/** Only the start of a line is matched, which keeps a long one linear. */
const LONGEST_MATCHED = 600;

export const SQUARE_BRACKETS =
  'These trees have square brackets. Write them with round ones, as in (NP (DT the) (NN cat)).';

const OTHER_NOTATIONS = [
  {
    pattern: /^\w*Tree\(['"][^'"]*['"], *\[/,
    code: 'foreign-format',
    message: 'This is how Python shows an NLTK tree. Write each with tree.pformat(), which gives Penn brackets.',
  },
  {
    pattern: /^\\Tree *\[/,
    code: 'foreign-format',
    message: 'These trees are in LaTeX. Write them with round brackets, as in (NP (DT the) (NN cat)).',
  },
  {
    pattern: /^[\w:]+\(\S+-\d+'*, \S+-\d+'*\)$/,
    code: 'skipped-text',
    message: 'Dependencies such as this are skipped: Treeloom translates phrase-structure trees.',
  },
  {
    pattern: /^\d+([-.]\d+)?\t([^\t]+\t){5}/,
    code: 'foreign-format',
    message:
      'This is a CoNLL file, with a word on each line, which Treeloom does not read. Give bracketed trees, or one sentence a line.',
  },
  {
    pattern: /^\[\.?[A-Z][^\s[\],]* +(\[|[^\s[\]|]+ ?\])/,
    code: 'foreign-format',
    message: SQUARE_BRACKETS,
  },
] as const;

export const NO_TREE_LEFT = 'The parser left no tree here. Parse the sentence again, or write its tree.';

/** For a line, trimmed, of a notation that has no round brackets or means something else by them. */
export function otherNotationOf(line: string): (typeof OTHER_NOTATIONS)[number] | undefined {
  return OTHER_NOTATIONS.find(({ pattern }) => pattern.test(line));
}

export function isFailureMark(line: string): boolean {
  return FAILURE_MARK.test(line);
}

function skipping(end: number, ...problems: Problem[]): TreeReading {
  return { end, horizon: end, isSound: false, problems };
}

function failedParse(span: Span, end: number, message = NO_TREE_LEFT): TreeReading {
  return { ...skipping(end, { code: 'failed-parse', ...span, message }), span };
}

/** XML trees stand one to a line, so a blank line among them is a sentence with none. */
function readBlank(bytes: Buffer, start: number): TreeReading {
  const end = nextLine(bytes, start);
  if (trimEnd(bytes, Math.max(0, start - LONGEST_MATCHED), start) > lineStart(bytes, start)) return skipping(end);
  const next = skipSpace(bytes, end, Math.min(bytes.length, end + LONGEST_MATCHED));
  const message =
    'Among trees in XML, a blank line stands for a failed parse. Parse the sentence again, or delete the line.';
  const reading = startsXmlTree(bytes, next) ? failedParse({ start, end: start }, end, message) : skipping(end);
  return { ...reading, horizon: next + '<tree '.length };
}

function readBlockComment(bytes: Buffer, start: number, [opening, closing]: string[]): TreeReading {
  const inside = bytes.subarray(start + opening.length, start + limits.inputBytes);
  const next = inside.indexOf(`\n${opening}`);
  const close = inside.subarray(0, next < 0 ? undefined : next).indexOf(closing);
  if (close >= 0) return skipping(start + opening.length + close + closing.length);
  const message = `This comment is not closed. End it with ${closing}.`;
  const reading = skipping(nextLine(bytes, start), { code: 'stray-text', start, end: start + opening.length, message });
  return { ...reading, horizon: start + 2 * opening.length + (next < 0 ? inside.length : next + 1) };
}

/** What starts like a tree, but is none. Nothing, for any other text. */
export function readNonTree(bytes: Buffer, start: number): TreeReading | undefined {
  const limit = lineEnd(bytes, start);
  const span = { start, end: trimEnd(bytes, start, limit) };
  const end = nextLine(bytes, limit);
  const line = textOf(bytes, start, Math.min(span.end, start + LONGEST_MATCHED));
  if (line === '') return readBlank(bytes, start);
  const block = BLOCK_COMMENTS.find(([opening]) => line.startsWith(opening));
  if (block) return readBlockComment(bytes, start, block);
  // An id such as #12, or a tag such as <s id="12">, before a tree.
  const prefix = /^(#[^\s()]*\d[^\s()]*|<[^<>]*>)\s*(?=\(\s*(\(|[^\s()]+\s+[^\s)]))/.exec(line)?.[0];
  if (prefix) return { ...skipping(start + Buffer.byteLength(prefix)), horizon: end };

  const hidesTree =
    !/^(%|;;|\/\/|#+\s)/.test(line) && (HOLDS_TREE.test(line) || (line[0] === '<' && /[()]$/.test(line)));
  if (HEADER.test(line) && hidesTree && !/^#\s*\(/.test(line)) {
    const message = `This line is skipped, since it starts with ${quote(line[0])}, but it seems to hold a tree. Delete what stands before the tree, or start the line with % to make it a comment.`;
    return skipping(end, { code: 'skipped-text', ...span, message });
  }
  if (COMMENT.test(line) || /^(\*x\*|<.*>)/.test(line)) return skipping(end);
  if (isFailureMark(line) && !line.includes('(')) return failedParse(span, end);
  const other = otherNotationOf(line);
  return other && skipping(end, { code: other.code, ...span, message: other.message, cause: other.message });
}

/** An id on the line before its tree, or a mistake. */
export function readStrayLine(bytes: Buffer, start: number): TreeReading {
  const end = nextLine(bytes, start);
  const span = { start, end: trimEnd(bytes, start, lineEnd(bytes, start)) };
  if (bytes[start] === Byte.Close)
    return skipping(end, {
      code: 'extra-bracket',
      start,
      end: start + 1,
      message: 'This ")" closes nothing. Remove it.',
    });
  const horizon = skipSpace(bytes, end, bytes.length);
  const text = textOf(bytes, start, span.end);
  if (atomEnd(bytes, start, span.end) < span.end || bytes[horizon] !== Byte.Open) {
    const message =
      'This text is outside any tree. Put it in brackets, as in (NP (DT the) (NN cat)), or start the line with % to make it a comment.';
    return { ...skipping(end, { code: 'stray-text', ...span, message }), horizon };
  }
  if (/\d/.test(text)) return { ...skipping(end), horizon };
  const message = `${quote(text)} is skipped, as the id of the next tree. If it marks a failed parse, write (()) to keep its place.`;
  return { ...skipping(end, { code: 'skipped-text', ...span, message, suggestion: '(())' }), horizon };
}
