import { distance } from 'fastest-levenshtein';
import { lineEnd, skipBlanks, textOf, trimEnd, type Span } from '../base/bytes';
import type { Problem } from '../base/diagnostics';
import { encodingProblem } from '../base/encoding';
import { listOf, quote } from '../base/wording';
import {
  DIRECTIONS,
  SCHEMATICS,
  TRANSFORMATION_KINDS,
  type Transformation,
  type TransformationKind,
} from '../model/tree/transformation';

export const TRANSFORMS_EXTENSION = '.transforms';

/** A comma ends a label, unless it starts the label or follows a plus sign: `,` and `NP+,` are labels. */
const BARE_LABEL = /^[^\0- ()⟩](?:[^\0- (),⟩]|(?<=\+),)*/u;
const QUOTED_LABEL = /^"([^\0- ]*?)"(?=[\0- ]*[,)⟩]|$)/u;

export interface Argument extends Span {
  text: string;
}

/** A line as far as it could be read. */
interface TransformationLine extends Span {
  name: Argument;
  kind?: TransformationKind;
  args: Argument[];
  /** Absent if the line has a problem. */
  transformation?: Transformation;
  problem?: Problem;
}

export function writeArgument(label: string): string {
  return BARE_LABEL.exec(label)?.[0] === label && !/^"|\+$/.test(label) ? label : `"${label}"`;
}

export function writeTransformation({ kind, labels, direction }: Transformation): string {
  return `${kind}(${[...labels.map(writeArgument), ...(direction ? [direction] : [])].join(', ')})`;
}

export function signatureOf(kind: TransformationKind): string {
  const { roles, isDirected } = SCHEMATICS[kind];
  return `${kind}(${[...roles, ...(isDirected ? [DIRECTIONS.join('|')] : [])].join(', ')})`;
}

class LineReader {
  private at = 0;
  private offset: number;

  constructor(
    private readonly text: string,
    private readonly span: Span,
  ) {
    this.offset = span.start;
  }

  read(): TransformationLine {
    const name = this.take(/^[^\0- (⟨]*/u) ?? { ...this.span, text: '' };
    const kind = TRANSFORMATION_KINDS.find((known) => known === name.text.toUpperCase());
    const line: TransformationLine = { ...this.span, name, kind, args: [] };
    const fail = ({ start, end }: Span, message: string, suggestion?: string): TransformationLine => ({
      ...line,
      problem: { code: 'bad-transformation', start, end, message, suggestion },
    });
    if (!kind) {
      const [meant] = TRANSFORMATION_KINDS.filter((known) => distance(known, name.text.toUpperCase()) <= 2);
      return fail(
        name,
        `${quote(name.text)} is no transformation. Use ${listOf(TRANSFORMATION_KINDS, 8, 'or')}.`,
        meant,
      );
    }
    const shape = `Write ${signatureOf(kind)}.`;
    if (!this.take(/^[(⟨]/u)) return fail(name, shape);
    do {
      const label = this.take(QUOTED_LABEL) ?? this.take(BARE_LABEL);
      if (label) line.args.push(label);
    } while (this.take(/^,/));
    const isClosed = this.take(/^[)⟩]/u);
    const rest = { start: Math.min(this.offset, this.span.end - 1), end: this.span.end };
    if (!isClosed) return fail(rest, `A "," or a ")" is missing here. ${shape}`);
    if (this.take(/^[^%].*/s))
      return fail(
        { ...rest, start: isClosed.end },
        'Put each transformation on its own line, and a % before a comment.',
      );

    const { roles, isDirected } = SCHEMATICS[kind];
    const wanted = roles.length + Number(isDirected);
    line.end = isClosed.end;
    if (line.args.length !== wanted)
      return fail(line, `${kind} takes ${wanted} arguments, but this has ${line.args.length}. ${shape}`);
    const last = line.args[wanted - 1];
    const direction = isDirected ? DIRECTIONS.find((known) => known === last.text.toLowerCase()) : undefined;
    if (isDirected && !direction)
      return fail(
        last,
        `The direction is left or right, not ${quote(last.text)}.`,
        DIRECTIONS.find((known) => distance(known, last.text) <= 2),
      );
    return {
      ...line,
      transformation: { kind, labels: line.args.slice(0, roles.length).map(({ text }) => text), direction },
    };
  }

  private take(pattern: RegExp): Argument | undefined {
    for (; this.text.charCodeAt(this.at) <= 32; this.at++) this.offset++;
    const match = pattern.exec(this.text.slice(this.at));
    if (!match) return undefined;
    const start = this.offset;
    this.at += match[0].length;
    return { start, end: (this.offset += Buffer.byteLength(match[0])), text: match[1] ?? match[0] };
  }
}

/** Nothing for a blank line or a comment. */
export function readTransformationAt(bytes: Buffer, lineStart: number): TransformationLine | undefined {
  const start = skipBlanks(bytes, lineStart);
  const span = { start, end: trimEnd(bytes, start, lineEnd(bytes, start)) };
  const text = textOf(bytes, span.start, span.end);
  if (/^([%#]|$)/.test(text)) return undefined;
  const problem = encodingProblem(bytes, span.start, span.end, 'nowhere');
  return problem ? { ...span, name: { ...span, text }, args: [], problem } : new LineReader(text, span).read();
}

/** One transformation a line, in the order in which they apply. A bad line costs only itself. */
export function readTransformations(bytes: Buffer): { transformations: Transformation[]; problems: Problem[] } {
  const lines: TransformationLine[] = [];
  for (let at = 0; at < bytes.length; at = lineEnd(bytes, at) + 1) {
    const line = readTransformationAt(bytes, at);
    if (line) lines.push(line);
  }
  return {
    transformations: lines.flatMap(({ transformation }) => transformation ?? []),
    problems: lines.flatMap(({ problem }) => problem ?? []),
  };
}
