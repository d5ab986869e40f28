import { Heap } from '../../base/heap';
import type { Tally } from './rule-table';

type Entry = [key: string, count: number];

/** A temporary file, which is made when it is first written to. */
export interface ScratchFile {
  /** Answers with the new size. */
  append(bytes: Buffer): number;
  read(start: number, end: number): Buffer;
  close(): void;
}

/** What the runtime spends on an entry, beside its characters. */
const ENTRY_BYTES = 100;
const BLOCK_CHARACTERS = 32 * 1024;

/** Counts in memory, and moves sorted runs to a temporary file when that fills. Keys hold no tab or line feed. */
export class ExternalSort implements Tally {
  private counts = new Map<string, number>();
  private bytes = 0;
  private fileSize = 0;
  /** For each run, where its blocks start and end. */
  private readonly runs: number[][] = [];

  constructor(
    private readonly mostBytes: number,
    private readonly file: ScratchFile,
  ) {}

  get whole(): ReadonlyMap<string, number> | undefined {
    return this.runs.length === 0 ? this.counts : undefined;
  }

  add(key: string, count: number): void {
    const known = this.counts.get(key);
    this.counts.set(key, (known ?? 0) + count);
    if (known === undefined && (this.bytes += ENTRY_BYTES + 2 * key.length) > this.mostBytes) this.spill();
  }

  *drain(): Generator<Entry> {
    yield* this.runs.length === 0 ? this.sorted() : this.merged();
  }

  private *merged(): Generator<Entry> {
    this.spill();
    const heads = this.runs.map((bounds) => {
      const rest = this.read(bounds);
      return { rest, entry: rest.next().value };
    });
    const queue = new Heap(
      (a, b) => a.entry[0] < b.entry[0],
      heads.flatMap(({ rest, entry }) => (entry ? [{ rest, entry }] : [])),
    );
    let current: Entry | undefined;
    for (let head = queue.pop(); head; head = queue.pop()) {
      if (current?.[0] === head.entry[0]) current[1] += head.entry[1];
      else {
        if (current) yield current;
        current = head.entry;
      }
      const entry = head.rest.next().value;
      if (entry) queue.push({ rest: head.rest, entry });
    }
    if (current) yield current;
    this.file.close();
  }

  private *sorted(): Generator<Entry> {
    const { counts } = this;
    [this.counts, this.bytes] = [new Map<string, number>(), 0];
    for (const key of [...counts.keys()].sort()) yield [key, counts.get(key) ?? 0];
  }

  private spill(): void {
    const bounds = [this.fileSize];
    let block = '';
    const flush = (): void => {
      bounds.push((this.fileSize = this.file.append(Buffer.from(block, 'utf16le'))));
      block = '';
    };
    for (const [key, count] of this.sorted()) if ((block += `${key}\t${count}\n`).length > BLOCK_CHARACTERS) flush();
    flush();
    this.runs.push(bounds);
  }

  private *read(bounds: number[]): Generator<Entry, undefined> {
    for (let i = 1; i < bounds.length; i++) {
      const block = this.file.read(bounds[i - 1], bounds[i]).toString('utf16le');
      for (let at = 0, end; at < block.length; at = end + 1) {
        const tab = block.indexOf('\t', at);
        end = block.indexOf('\n', tab);
        yield [block.slice(at, tab), Number(block.slice(tab + 1, end))];
      }
    }
  }
}
