import {
  Byte,
  hasAscii,
  isDigit,
  isSpace,
  lineEnd,
  nextLine,
  skipBlanks,
  textOf,
  trimEnd,
  type Span,
} from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { encodingProblem } from '../../base/encoding';
import type { SourceText } from '../../base/source-text';
import type { Link } from '../../model/tree/alignment';
import { withoutBareWrapper, wordsOf, type Tree } from '../../model/tree/tree';
import { TreeReader } from '../trees/tree-reader';
import { readSentence, startsWithTree, treeInput, type Input } from './inputs';
import { readLinks } from './links';

export const EXAMPLES_EXTENSION = '.examples';

const MARKERS = { '=>': 'best', '~>': 'derivable', '!>': 'forbidden' } as const;

/** A line that says something of an input's translations. */
export interface Claim extends Span {
  kind: (typeof MARKERS)[keyof typeof MARKERS];
  /** Words with one space between them. */
  text: string;
}

/** From the start of the input to the end of its last line. */
export interface Example extends Span {
  input: Input;
  claims: Claim[];
  /** The `@` line, with those of its links that are in range. */
  alignment?: Span & { links: Link[] };
}

export interface Examples {
  examples: Example[];
  /** All but the inputs' own. */
  problems: Problem[];
}

function claimKindAt(bytes: Buffer, at: number): Claim['kind'] | undefined {
  return Object.entries(MARKERS).find(([marker]) => hasAscii(bytes, at, marker))?.[1];
}

/** `@home` starts a sentence. */
function isAlignmentAt(bytes: Buffer, at: number): boolean {
  return bytes[at] === Byte.At && (at + 1 === bytes.length || isSpace(bytes[at + 1]) || isDigit(bytes[at + 1]));
}

function isInputAt(bytes: Buffer, at: number): boolean {
  return bytes[at] !== Byte.Percent && !claimKindAt(bytes, at) && !isAlignmentAt(bytes, at);
}

const SHARED_LINE = 'An expectation cannot share a line with its input. Move it to a line of its own.';

/** Makes the input unreadable: run without the text that was meant for it, it would pass as a test. */
function refuse(example: Example, stray: Span, message: string): void {
  const { start, end, problems } = example.input;
  example.input = { start, end, problems: [...problems, { code: 'stray-text', ...stray, message }] };
  example.end = Math.max(example.end, stray.end);
}

class ExamplesReader {
  readonly examples: Example[] = [];
  readonly problems: Problem[] = [];
  private readonly trees = new TreeReader();
  /** The text up to the next line that is a comment or an expectation. A tree with a missing bracket ends there. */
  private bounded: Buffer = Buffer.alloc(0);

  constructor(private readonly bytes: Buffer) {
    for (let at = 0; at < bytes.length;) at = this.readAt(skipBlanks(bytes, at));
    for (const example of this.examples) {
      this.checkSentence(example);
      this.checkLinks(example);
    }
  }

  /** Answers where to go on. */
  private readAt(start: number): number {
    const { bytes } = this;
    const line = { start, end: trimEnd(bytes, start, lineEnd(bytes, start)) };
    if (line.end > start && isInputAt(bytes, start)) return this.readInput(line);
    if (line.end > start && bytes[start] !== Byte.Percent) this.readExpectation(line);
    return nextLine(bytes, start);
  }

  private readInput(line: Span): number {
    const { bytes, trees } = this;
    if (this.bounded.length <= line.start) {
      let bound = nextLine(bytes, line.start);
      while (bound < bytes.length && isInputAt(bytes, skipBlanks(bytes, bound))) bound = nextLine(bytes, bound);
      this.bounded = bytes.subarray(0, bound);
    }

    const opening = bytes.subarray(
      line.start,
      Math.min(this.bounded.length, nextLine(bytes, nextLine(bytes, line.end))),
    );
    const isTree = /^\([^\s)]/.test(textOf(opening, 0, 2)) || startsWithTree(opening);
    const tree = isTree ? treeInput(trees, trees.read(this.bounded, line.start)) : undefined;
    const input = tree ?? readSentence(bytes, line);
    const example = { start: input.start, end: input.end, input, claims: [] };
    this.examples.push(example);
    const rest = { start: skipBlanks(bytes, input.end), end: trimEnd(bytes, input.end, lineEnd(bytes, input.end)) };
    if (tree && rest.end > rest.start) {
      const isExpectation = claimKindAt(bytes, rest.start) !== undefined || isAlignmentAt(bytes, rest.start);
      const message = 'The tree has ended before this. Put a comment, or the next input, on a line of its own.';
      refuse(example, rest, isExpectation ? SHARED_LINE : message);
    }
    return nextLine(bytes, input.end);
  }

  /** A sentence may have `=>` as a word, which is taken to be meant if an expectation follows on its own line. */
  private checkSentence(example: Example): void {
    const marker = example.input.words?.find(({ label }) => Object.hasOwn(MARKERS, label));
    if (marker && example.claims.length === 0)
      refuse(example, { start: marker.start, end: example.input.end }, SHARED_LINE);
  }

  private readExpectation(line: Span): void {
    const { bytes } = this;
    const example = this.examples.at(-1);
    const kind = claimKindAt(bytes, line.start);
    const badEncoding = encodingProblem(bytes, line.start, line.end);
    if (!example) {
      const message = 'This expectation has no input. Put a tree or a sentence on the line before it.';
      this.problems.push({ code: 'stray-expectation', ...line, message });
      return;
    }
    example.end = line.end;
    const isRepeated = kind
      ? kind === 'best' && example.claims.some((claim) => claim.kind === 'best')
      : example.alignment;
    if (badEncoding) this.problems.push(badEncoding);
    else if (isRepeated) {
      const message = kind
        ? 'This input already has a best translation. For another that must be derivable, write "~>".'
        : 'This input already has an alignment. Put all its links on one line.';
      this.problems.push({ code: 'repeated-expectation', ...line, message });
    } else if (kind) {
      const { words = [] } = readSentence(bytes, { start: line.start + 2, end: line.end });
      example.claims.push({ ...line, kind, text: words.map(({ label }) => label).join(' ') });
    } else example.alignment = { ...line, links: [] };
  }

  /** The links' line may come before that of the translation, so they are read last. */
  private checkLinks(example: Example): void {
    const { alignment, input } = example;
    if (!alignment) return;
    const best = expectedBest(example);
    const { words: tokens = [] } = readSentence(this.bytes, { start: alignment.start + 1, end: alignment.end });
    // An input that cannot be read has an error of its own.
    const sourceLength = (input.words ?? (input.tree && wordsOf(withoutBareWrapper(input.tree))))?.length ?? Infinity;
    const targetLength = best ? best.text.split(' ').filter(Boolean).length : Infinity;
    alignment.links = readLinks(tokens, sourceLength, targetLength, (problem) => this.problems.push(problem));
    const message = 'These links have no translation to lead to. Add a "=>" line to the example.';
    if (!best) this.problems.push({ code: 'bad-alignment', start: alignment.start, end: alignment.start + 1, message });
  }
}

/** Reads an `.examples` file: inputs, each followed by what is expected of it. */
export function readExamples(bytes: Buffer): Examples {
  const { examples, problems } = new ExamplesReader(bytes);
  return { examples, problems };
}

export function expectedBest({ claims }: Example): Claim | undefined {
  return claims.find(({ kind }) => kind === 'best');
}

export function wordsOfClaim(bytes: Buffer, { start, end }: Claim): Tree[] {
  return readSentence(bytes, { start: start + '=>'.length, end }).words ?? [];
}

/** The input, with what the example expects of it. */
export function inputOfExample(example: Example, text: SourceText): Input {
  const claims = example.claims.map((claim) => ({
    kind: claim.kind,
    text: claim.text,
    range: text.rangeOf(claim),
    written: text.slice(claim),
  }));
  return { ...example.input, expected: expectedBest(example)?.text, claims };
}
