import { Byte } from '../base/bytes';
import { FileError, STDIN } from '../base/errors';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import { messageOf } from '../base/wording';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { isGzip, plainTextOf, type ReadOptions } from '../workspace/files/read';
import { host, orAfter } from '../workspace/host';
import type { Reporter } from './reporter';
import { byLines } from './strict-input';

// Standard input in batches of whole inputs, so that a program that keeps the pipe open gets each answer at once.

/** What arrives within this time of a first line is translated with it. */
const GATHERING_MS = 30;
/** A tree that stays unclosed for so long is taken as it is, since its writer may be waiting for the answer. */
const UNCLOSED_MS = 1000;

/** The end of the last line after which no bracket is open. */
function endOfTrees(bytes: Buffer): number {
  let [depth, end] = [0, 0];
  for (const [at, byte] of bytes.entries()) {
    if (byte === Byte.LineFeed && depth <= 0) [depth, end] = [0, at + 1];
    // A tree that starts a line ends any before it that lacks a bracket.
    else if (byte === 0x28 && bytes[at - 1] === Byte.LineFeed && bytes[at - 2] === 0x29) [depth, end] = [1, at];
    else depth += Number(byte === 0x28) - Number(byte === 0x29);
  }
  return end;
}

export class PipedInput {
  private readonly chunks = host.read(STDIN)[Symbol.asyncIterator]();
  private coming: Promise<IteratorResult<Buffer>> | undefined;
  private pending: Buffer[] = [];
  private hasEnded = false;
  private line = 0;
  private readonly options: ReadOptions;

  constructor(encoding: string | undefined, reporter: Reporter) {
    const { onStrayReturn } = byLines(STDIN, encoding, reporter);
    this.options = { encoding, onStrayReturn: (line) => onStrayReturn?.(this.line + line) };
  }

  /** What has come so far, which tells the kind of input. Input that cannot be cut at line feeds is read to its end. */
  async start(): Promise<SourceText> {
    await this.readLines();
    const head = Buffer.concat(this.pending);
    const isByLines =
      !isGzip(head) && !head.subarray(0, 512).includes(0) && !/16|32|ucs/i.test(this.options.encoding ?? '');
    if (!isByLines) await this.readAll();
    return new SourceText(await plainTextOf(STDIN, this.pending, { encoding: this.options.encoding }));
  }

  /** Nothing, once all has been given. */
  async next(kind: InputKind): Promise<SourceText | undefined> {
    if (kind === 'examples' || kind === 'forests') await this.readAll();
    for (let isLate = false; ;) {
      if (!this.hasLine) await this.readLines();
      const bytes = Buffer.concat(this.pending);
      const isCut = kind === 'trees' && !isLate;
      const end = this.hasEnded ? bytes.length : isCut ? endOfTrees(bytes) : bytes.lastIndexOf(Byte.LineFeed) + 1;
      if (end === 0 && this.hasEnded) return undefined;
      if (end === 0) {
        isLate = !(await this.read(UNCLOSED_MS));
        continue;
      }
      this.pending = [bytes.subarray(end)];
      const text = new SourceText(await plainTextOf(STDIN, [bytes.subarray(0, end)], this.options), {
        line: this.line,
        character: 0,
      });
      this.line = text.lineOf(text.bytes.length);
      return text;
    }
  }

  private get hasLine(): boolean {
    return this.pending.some((chunk) => chunk.includes(Byte.LineFeed));
  }

  private async readAll(): Promise<void> {
    while (!this.hasEnded) await this.read();
  }

  private async readLines(): Promise<void> {
    while (!this.hasEnded && !this.pending.at(-1)?.includes(Byte.LineFeed)) await this.read();
    // A file that is piped in is judged by as much of it as one on disk is.
    for (const deadline = host.now() + GATHERING_MS; this.line === 0 && !this.hasEnded && host.now() < deadline;)
      await this.read(deadline - host.now());
  }

  /** Answers whether anything came in time. */
  private async read(ms?: number): Promise<boolean> {
    const coming = (this.coming ??= this.chunks.next());
    const next = await (ms === undefined ? coming : orAfter(coming, ms, undefined)).catch((error: unknown) => {
      throw new FileError(STDIN, messageOf(error), error);
    });
    if (!next) return false;
    this.coming = undefined;
    if (next.done) this.hasEnded = true;
    else this.pending.push(next.value);
    if (this.pending.reduce((size, { length }) => size + length, 0) > limits.wholeFileBytes)
      throw new FileError(STDIN, `it has more than the limit of ${limits.wholeFileBytes >> 20} MiB in one piece`);
    return true;
  }
}
