import {
  Byte,
  hasAscii,
  lineEnd,
  lineStart,
  nextLine,
  skipBlanks,
  textOf,
  trimEnd,
  wordEnd,
  type Span,
} from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { IntList } from '../../base/int-list';
import type { RuleContext } from './authored-rule';

// The lines of version 2 that are not rules.

export const DIRECTIVES = [
  'treeloom',
  'text',
  'attribute',
  'for',
  'end',
  'include',
  'class',
  'rewrite',
  'allow',
] as const;
export type DirectiveName = (typeof DIRECTIVES)[number];
export const VERSION_LINE = '@treeloom 2';

const DIRECTIVE = new RegExp(`^@(${DIRECTIVES.join('|')})(?![^\\0- ])`);
const LONGEST_NAME = 12;

export interface Operand extends Span {
  text: string;
}

/** Its span is that of its line, without the space around it. */
export interface Directive extends Span {
  name: DirectiveName;
  /** The words after the name, up to any comment. */
  arguments: Operand[];
}

/** `at` is the first character of a line that is not a space. */
export function directiveAt(bytes: Buffer, at: number): DirectiveName | undefined {
  if (bytes[at] !== Byte.At) return undefined;
  return DIRECTIVE.exec(bytes.toString('latin1', at, at + LONGEST_NAME))?.[1] as DirectiveName | undefined;
}

/** Whether the first line that is not blank or a comment opts in, if only to a version that does not exist. */
export function isVersion2(bytes: Buffer): boolean {
  for (let at = 0; at < bytes.length; at = nextLine(bytes, at)) {
    const first = skipBlanks(bytes, at);
    const isComment = bytes[first] === Byte.Percent || bytes[first] === Byte.Hash || hasAscii(bytes, first, '$$$');
    if (!isComment && bytes[first] !== Byte.LineFeed) return directiveAt(bytes, first) === 'treeloom';
  }
  return false;
}

function directiveOn(bytes: Buffer, start: number, name: DirectiveName): Directive {
  const end = trimEnd(bytes, start, lineEnd(bytes, start));
  const words: Operand[] = [];
  for (
    let at = skipBlanks(bytes, start + name.length + 1);
    at < end;
    at = skipBlanks(bytes, words[words.length - 1].end)
  ) {
    const after = wordEnd(bytes, at, end);
    words.push({ start: at, end: after, text: textOf(bytes, at, after) });
  }
  // A pattern or a rewritten word may be "%".
  const comment = ['class', 'rewrite'].includes(name)
    ? -1
    : words.findIndex(({ text }) => text === '%' || text === '#');
  return { name, start, end, arguments: comment < 0 ? words : words.slice(0, comment) };
}

/** All the arguments as one, without the quotes that a path may have. */
export function pathOf(bytes: Buffer, { arguments: words }: Directive): Operand | undefined {
  if (words.length === 0) return undefined;
  const [{ start }, { end }] = [words[0], words[words.length - 1]];
  const quotes = Number(end - start > 2 && bytes[start] === Byte.Quote && bytes[end - 1] === Byte.Quote);
  return { start: start + quotes, end: end - quotes, text: textOf(bytes, start + quotes, end - quotes) };
}

/** Whether it is `@for NAME in VALUE...`, as opposed to `@for FILE`. */
export function listsValues({ arguments: words }: Directive): boolean {
  return (
    words.at(1)?.text === 'in' && !words[0].text.includes('.') && !/\.[ct]sv"?$/i.test(words[words.length - 1].text)
  );
}

/** From `@for` to the end of its `@end`, or of the file. */
export interface Template extends Span {
  head: Directive;
  close?: Directive;
  outer?: Template;
  depth: number;
}

/** The directives of a file, and what they mean for reading its rules. It is quick to make, so an edit makes it anew. */
export class Outline {
  readonly directives: Directive[] = [];
  /** In the order of their heads. */
  readonly templates: Template[] = [];
  readonly mayCopy: boolean;
  readonly mayDelete: boolean;
  /** The template that holds the text after each directive. */
  private readonly holders: (Template | undefined)[] = [];
  private readonly starts = new IntList();

  constructor(bytes: Buffer) {
    let open: Template | undefined;
    for (let at = bytes.indexOf(Byte.At); at >= 0; at = bytes.indexOf(Byte.At, nextLine(bytes, at))) {
      const name = skipBlanks(bytes, lineStart(bytes, at)) === at ? directiveAt(bytes, at) : undefined;
      if (!name) continue;
      const directive = directiveOn(bytes, at, name);
      if (name === 'for')
        this.templates.push(
          (open = { head: directive, start: at, end: bytes.length, outer: open, depth: (open?.depth ?? 0) + 1 }),
        );
      else if (name === 'end' && open) open = Object.assign(open, { close: directive, end: directive.end }).outer;
      this.directives.push(directive);
      this.holders.push(open);
      this.starts.push(at);
    }
    const allowed = this.named('allow').flatMap((line) => line.arguments.flatMap(({ text }) => text.split(',')));
    [this.mayCopy, this.mayDelete] = [allowed.includes('copy'), allowed.includes('delete')];
  }

  /** Two outlines with the same signature have every unchanged line read the same, unless an edit moved a directive. */
  get signature(): string {
    return `${this.mayCopy} ${this.mayDelete} ${this.holders.map((template) => template?.depth ?? 0).join('')}`;
  }

  named(name: DirectiveName): Directive[] {
    return this.directives.filter((directive) => directive.name === name);
  }

  directiveAt(offset: number): Directive | undefined {
    const directive = this.directives[this.starts.floorIndex(offset)] as Directive | undefined;
    return directive && offset <= directive.end ? directive : undefined;
  }

  /** The innermost. A `@for` line is in its own template, and an `@end` is not. */
  templateAt(offset: number): Template | undefined {
    return this.holders[this.starts.floorIndex(offset)];
  }

  contextAt(offset: number, hasTrees: boolean): RuleContext {
    return {
      hasTrees,
      isInTemplate: this.templateAt(offset) !== undefined,
      mayCopy: this.mayCopy,
      mayDelete: this.mayDelete,
    };
  }
}

/** For a directive in a plain file. */
export function needsVersion2(bytes: Buffer, start: number, name: DirectiveName): Problem {
  const message =
    name === 'treeloom'
      ? `${VERSION_LINE} counts only as the first line that is not blank or a comment. Move it to the top.`
      : `@${name} is part of version 2 of the rule language. Start the file with ${VERSION_LINE}.`;
  return {
    code: 'needs-version-2',
    start,
    end: trimEnd(bytes, start, lineEnd(bytes, start)),
    message,
    cause: 'version',
  };
}
