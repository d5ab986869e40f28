import { Byte, countLines, lineStart } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import { TreeReader } from '../trees/tree-reader';
import type { PlacedInput } from './input-slice';
import { readSentences, treeInput } from './inputs';

/** Reads trees or sentences chunk by chunk, holding back what the next chunk may complete. */
export class InputStream {
  private held: Buffer = Buffer.alloc(0);
  /** Of the held bytes, those on their first line that have been read. */
  private taken = 0;
  private line = 0;
  private readonly reader = new TreeReader();

  constructor(
    private readonly kind: 'trees' | 'sentences',
    private readonly stray: (problem: Problem, text: SourceText) => void,
  ) {}

  /** Without a chunk, the file has ended. Take all that one call yields before the next. */
  *push(chunk?: Buffer): Generator<PlacedInput> {
    const all = chunk ? Buffer.concat([this.held, chunk]) : this.held;
    // Only the start of an endless line is kept, which is enough to report it.
    const whole = chunk ? all.lastIndexOf(Byte.LineFeed) + 1 : all.length;
    const text = new SourceText(all.subarray(0, whole), { line: this.line, character: 0 });
    let end = whole;
    if (this.kind === 'sentences') for (const input of readSentences(text.bytes)) yield { input, text };
    else end = yield* this.trees(text, chunk === undefined || whole > 4 * limits.inputBytes);

    const kept = lineStart(all, end);
    this.line += countLines(all, 0, kept);
    this.taken = end - kept;
    this.held = all.subarray(kept, whole + 2 * limits.inputBytes);
  }

  private *trees(text: SourceText, isLast: boolean): Generator<PlacedInput, number> {
    const { reader } = this;
    let at = this.taken;
    while (at < text.bytes.length) {
      const reading = reader.read(text.bytes, at);
      const { end, horizon, problems } = reading;
      if (!isLast && Math.max(end, horizon) >= text.bytes.length) break;
      const input = treeInput(reader, reading);
      if (input) yield { input, text };
      else for (const problem of problems) this.stray(problem, text);
      at = end;
    }
    return at;
  }
}
