import { isError } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { wordPattern } from '../../base/word-pattern';
import { plural } from '../../base/wording';
import type { Hole } from '../../model/grammar/template';
import type { Term } from './authored-rule';
import { patternMessage } from './rule-reader';
import { matchAt, TermReader } from './terms';

// Reads `@rewrite a /[aeiou].*/ -> an \2`.

interface AuthoredRewrite {
  from: (Term | { pattern: string })[];
  /** Each word is terms and the indexes of matched words; or it is `null`, for a join. */
  to: ((Term | number)[] | null)[];
  holes: Hole[];
  problems: Problem[];
}

const SHAPE = 'Write @rewrite WORDS -> WORDS, such as @rewrite de el -> del.';
const PATTERN = /\/((?:\\.|[^\\])+?)\/(?!\S)/y;
const ARROW = /(->|→)(?!\S)/y;

function wordOf(reader: TermReader, start: number, end: number, matched: number): (Term | number)[] {
  const parts: (Term | number)[] = [];
  let from = start;
  for (let at = start; at < end; at = Math.max(from, reader.step(at))) {
    const reference = matchAt(/\\(\d)/y, reader.text, at);
    if (!reference) continue;
    const index = Number(reference[1]) - 1;
    if (index < 0 || index >= matched)
      reader.report(
        'bad-directive',
        at,
        at + 2,
        `${reference[0]} stands for a matched word, counted from 1, but this rewrite matches ${plural(matched, 'word')}.`,
      );
    parts.push(reader.term(from, at), index);
    from = at + 2;
  }
  return [...parts, reader.term(from, end)];
}

/** For a word after the arrow. */
function reportMisreading(reader: TermReader, { from, to }: AuthoredRewrite, start: number, end: number): void {
  const written = reader.text.slice(start, end);
  if (/^(#|%|\/\/)$/.test(written) && to.length > 0 && /^\s+\p{L}/u.test(reader.text.slice(end))) {
    const message =
      'This is read as words of the output: a comment needs a line of its own. Move it above the rewrite.';
    reader.report('trailing-comment', start, reader.text.length, message);
  } else if (/^\$[1-9]$/.test(written) && Number(written[1]) <= from.length && from.some((item) => 'pattern' in item)) {
    const message = `This is read as a word. A matched word is \\${written[1]}. For the sign itself, write \\$.`;
    reader.report('stray-mark', start, end, message, `\\${written[1]}`);
  }
}

/** `line` starts with the directive's name, and offsets count from there. */
export function readRewrite(line: string, isInTemplate: boolean): AuthoredRewrite {
  const reader = new TermReader(line, isInTemplate);
  const rewrite: AuthoredRewrite = { from: [], to: [], holes: reader.holes, problems: reader.problems };
  if (line.length > 4 * limits.patternLength) {
    reader.report(
      'bad-directive',
      0,
      1,
      `This rewrite is longer than the limit of ${plural(4 * limits.patternLength, 'character')}.`,
    );
    return rewrite;
  }
  let hasArrow = false;
  for (let at = '@rewrite'.length, end; ([at] = reader.trimmed(at, line.length)), at < line.length; at = end) {
    const pattern = hasArrow || line[at + 1] === ' ' ? null : matchAt(PATTERN, line, at);
    end = pattern ? at + pattern[0].length : reader.find(' \t', at, line.length);
    const written = line.slice(at, end);
    if (hasArrow) reportMisreading(reader, rewrite, at, end);
    if (pattern) {
      const compiled = wordPattern(pattern[1]);
      if (typeof compiled === 'string') reader.report('bad-pattern', at + 1, end - 1, patternMessage(compiled));
      rewrite.from.push({ pattern: pattern[1] });
    } else if (!hasArrow && matchAt(ARROW, line, at)) hasArrow = true;
    else if (hasArrow) rewrite.to.push(written === '&+' ? null : wordOf(reader, at, end, rewrite.from.length));
    else if (written === '&+')
      reader.report(
        'bad-directive',
        at,
        end,
        'Words are joined before they are rewritten, so no &+ is left to match. Write the joined word.',
      );
    else if (/^\/.*[[\]*+\\]/.test(written))
      reader.report('bad-pattern', at, end, 'This pattern is not closed. End it with "/".');
    else rewrite.from.push(reader.term(at, end));
  }
  if (!reader.problems.some(isError) && (!hasArrow || rewrite.from.length === 0))
    reader.report(
      'bad-directive',
      0,
      line.length,
      `A rewrite needs ${hasArrow ? 'a word to match' : 'an arrow'}. ${SHAPE}`,
    );
  return rewrite;
}
