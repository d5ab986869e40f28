import { Byte, isDigit, isSpace, lineEnd, lineStart, trimEnd, type Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { quote } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import type { Scanner } from '../brackets/scanner';
import type { TokenList } from '../brackets/token-list';

// The words of a tree that were meant as something else.

const COMMENT_MARK = /^(%+|#|;;+|\/\/)(\p{L}.*)?$/u;
const SCORE = /^[[{]?-?\d*\.\d+(e-?\d+)?[\]}]?$/i;
const MOST_IN_A_TREE = 8;
const MOST_MARKS = 100;

export const WORDS_IN_BRACKETS =
  'The words of these trees are in brackets of their own. Write (NN cat) for (NN (cat)).';

function foreign({ start, end }: Span, message: string): Problem {
  return { code: 'foreign-format', start, end, message, cause: message };
}

/** An error for a tree in a notation that only looks like Penn brackets. It takes the place of any others. */
export function foreignTree(scanner: Scanner, tokens: TokenList, hasErrors: boolean): Problem | undefined {
  const { bytes } = scanner;
  const { length } = tokens;
  if (bytes[tokens.symbolStart(0)] === Byte.Less && /^<[TL]$/.test(scanner.text(tokens.symbolSpan(0))))
    return foreign(
      tokens.span(0),
      'This is a CCG derivation, which Treeloom does not read. Write it as a plain tree, with the categories as labels.',
    );
  if (
    length > 2 &&
    tokens.kind(1) === Kind.Word &&
    bytes[tokens.start(1)] === Byte.Slash &&
    tokens.end(1) === tokens.start(1) + 1 &&
    /^[a-z]+\d*$/.test(scanner.text(tokens.symbolSpan(0)))
  )
    return foreign(
      tokens.span(0),
      'This is an AMR graph, which Treeloom does not read. Give bracketed trees, or one sentence a line.',
    );

  let first = 0;
  while (first < length && tokens.kind(first) !== Kind.Word) first++;
  const hasPosition = (at: number): boolean => /^\d+=./.test(scanner.text(tokens.span(at)));
  if (first < length && isDigit(bytes[tokens.start(first)]) && tokens.indexesOf(Kind.Word).every(hasPosition))
    return foreign(
      tokens.span(first),
      'These words carry their positions, as in a discontinuous tree, which Treeloom does not read. Make each phrase continuous, and delete the positions.',
    );
  return hasErrors
    ? (escapedBracket(scanner, tokens) ?? (first === length ? wordsInBrackets(scanner, tokens) : undefined))
    : undefined;
}

function escapedBracket(scanner: Scanner, tokens: TokenList): Problem | undefined {
  const { bytes } = scanner;
  const end = tokens
    .indexesOf(Kind.Word)
    .map((at) => tokens.end(at))
    .find(
      (at) =>
        bytes[at - 1] === Byte.Backslash &&
        (bytes[at] === Byte.Open ||
          (bytes[at] === Byte.Close && scanner.problems.some(({ code }) => code === 'extra-bracket'))),
    );
  const message = 'A backslash does not make a bracket a word. Write -LRB- for "(" and -RRB- for ")".';
  return end === undefined ? undefined : { code: 'unquoted-bracket', start: end - 1, end: end + 1, message };
}

/** For a tree with no word, such as `(NP (DT (the)) (NN (cat)))`. */
function wordsInBrackets(scanner: Scanner, tokens: TokenList): Problem | undefined {
  const leaves = tokens
    .indexesOf(Kind.Open)
    .filter((at) => at + 1 < tokens.length && tokens.kind(at + 1) === Kind.Close);
  const word = leaves.find((at) => at > 0 && /\p{Ll}|\p{Lo}/u.test(scanner.text(tokens.symbolSpan(at))));
  if (word === undefined || leaves.some((at) => at === 0 || tokens.kind(at - 1) !== Kind.Open)) return undefined;
  return foreign({ start: tokens.start(word), end: tokens.end(word + 1) }, WORDS_IN_BRACKETS);
}

/** A comment runs to the end of its line, where a word is followed by its node's bracket. */
function commentAt(scanner: Scanner, tokens: TokenList, at: number): Problem | undefined {
  const { bytes } = scanner;
  const start = tokens.start(at);
  if (!isSpace(bytes[start - 1]) && bytes[start - 1] !== Byte.Close) return undefined;
  const limit = lineEnd(bytes, start);
  const end = trimEnd(bytes, start, limit);
  const startsLine = trimEnd(bytes, 0, start) < lineStart(bytes, start);
  const isWordOfTag = tokens.kind(at - 1) === Kind.Open && !startsLine && tokens.kind(at + 1) === Kind.Close;
  if (limit >= scanner.limit || isWordOfTag || (!startsLine && bytes[end - 1] === Byte.Close)) return undefined;
  const message = 'This is read as part of the tree, since a tree cannot hold a comment. Move it above the tree.';
  return { code: 'trailing-comment', start, end, message };
}

/** Warnings for a sound tree. Without `expectsTags`, a word among nodes is usual in its notation. */
export function strayTreeWords(scanner: Scanner, tokens: TokenList, expectsTags: boolean): Problem[] {
  const problems: Problem[] = [];
  const untagged: number[] = [];
  let [tagged, marks, passed] = [0, 0, -1];
  for (let at = 1; at < tokens.length - 1 && problems.length < MOST_IN_A_TREE; at++) {
    if (tokens.kind(at) !== Kind.Word || tokens.start(at) < passed) continue;
    const [before, after] = [tokens.kind(at - 1), tokens.kind(at + 1)];
    if (before === Kind.Open && after === Kind.Close) {
      tagged++;
      continue;
    }
    // Each mark takes a search for the ends of its line.
    const isMark = COMMENT_MARK.test(scanner.text(tokens.span(at))) && marks++ < MOST_MARKS;
    const comment = isMark && commentAt(scanner, tokens, at);
    if (comment) {
      problems.push(comment);
      passed = comment.end;
    } else if (expectsTags && before === Kind.Open && isScore(scanner.text(tokens.span(at)), after)) {
      const message = 'A score after a label is read as a word. Have the parser leave out its scores, or delete them.';
      problems.push({ code: 'untagged-word', ...tokens.span(at), message, suggestion: '', cause: message });
    } else if (before === Kind.Close || after === Kind.Open) untagged.push(at);
  }
  if (!expectsTags || 2 * untagged.length > tagged) return problems;
  for (const at of untagged.slice(0, MOST_IN_A_TREE)) {
    const message = `${quote(scanner.text(tokens.span(at)))} is read as a word, but it has no tag, as the other words have. Give it one, or delete it.`;
    problems.push({ code: 'untagged-word', ...tokens.span(at), message, suggestion: '' });
  }
  return problems;
}

/** Before a word, only a logarithm: `(QP 1.5 million)` is a phrase. */
function isScore(text: string, next: Kind): boolean {
  return SCORE.test(text) && (next === Kind.Open || /^[-[{]/.test(text));
}
