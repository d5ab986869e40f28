import { isError } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';
import { withFullHead } from '../../base/encoding';
import { displayName, UserError } from '../../base/errors';
import { foldSpelling } from '../../base/escapes';
import { limits } from '../../base/limits';
import type { SourceText } from '../../base/source-text';
import { plural, quote } from '../../base/wording';
import { Alignment } from '../../model/tree/alignment';
import { withoutBareWrapper, wordsOf, type Tree } from '../../model/tree/tree';
import { SAMPLE_BYTES } from '../../syntax/dialects';
import type { PlacedInput } from '../../syntax/inputs/input-slice';
import { InputStream } from '../../syntax/inputs/input-stream';
import { isTreebankName, looksLikeTrees, readSentence, wordsOfInput } from '../../syntax/inputs/inputs';
import { LinkTally, readLinks } from '../../syntax/inputs/links';
import type { AlignedPair } from '../../training/aligned-pair';
import { streamFile, type ReadOptions } from './read';

/** Parallel files that do not run side by side. */
export class CorpusError extends UserError {}

export interface CorpusFiles {
  /** Trees or sentences. */
  source: string;
  /** Without it, the links tell how long each translation is. */
  target?: string;
  align: string;
  /** Trees for a side, which must have its words. */
  sourceTrees?: string;
  targetTrees?: string;
}

interface CorpusOptions {
  /** How to read each file. */
  optionsFor(file: string, isSource: boolean): ReadOptions;
  /** The number of a sentence's first word in the links. */
  firstPosition?: number;
  /** Whether each line of the source must hold its translation too. */
  needsBothSides?: boolean;
}

type Report = (file: string, text: SourceText, problem: Problem) => void;

/** The inputs of a file of any size. By default, its start tells whether they are trees. */
export async function* streamInputs(
  file: string,
  options: ReadOptions & { kind?: 'trees' | 'sentences' },
  report: Report,
): AsyncGenerator<PlacedInput> {
  let stream: InputStream | undefined;
  const stray = (problem: Problem, text: SourceText): void => report(file, text, problem);
  for await (const chunk of withFullHead(streamFile(file, options), SAMPLE_BYTES)) {
    stream ??= new InputStream(
      options.kind ?? (isTreebankName(file) || looksLikeTrees(chunk) ? 'trees' : 'sentences'),
      stray,
    );
    for (const placed of stream.push(chunk)) yield placed;
  }
  for (const placed of stream?.push() ?? []) yield placed;
}

type Part = keyof CorpusFiles;
type Row = Partial<Record<Part, PlacedInput>> & Record<'source' | 'align', PlacedInput>;

function lineOf({ input, text }: PlacedInput): number {
  return text.positionAt(input.start).line + 1;
}

/** One of the parallel files, as far as it has been read. */
class Column {
  /** In a file of one tree a line, the first line that had none. Such a line holds no place. */
  private blankLine: number | undefined;
  private count = 0;
  private lastLine = 0;
  private isOneALine = true;

  constructor(
    readonly part: Part,
    private readonly file: string,
    private readonly inputs: AsyncGenerator<PlacedInput>,
  ) {}

  async next(): Promise<PlacedInput | undefined> {
    const next = await this.inputs.next();
    if (next.done) return undefined;
    const placed = next.value;
    if (this.isOneALine && lineOf(placed) > this.count + 1) {
      this.isOneALine = false;
      if (this.count > 0 && this.lastLine === this.count) this.blankLine = this.count + 1;
    }
    if (this.isOneALine) this.lastLine = placed.text.positionAt(placed.input.end).line + 1;
    this.count++;
    return placed;
  }

  /** Why this file has ended, while another goes on with `placed`. */
  divergenceFrom(other: Column, placed: PlacedInput): CorpusError {
    const name = displayName(this.file);
    return new CorpusError(
      this.blankLine === undefined
        ? `The files diverge at line ${lineOf(placed)} of ${displayName(other.file)}: ${name} ends after ${plural(this.count, 'sentence')}. Each needs one line or tree for each pair.`
        : `The files diverge at line ${this.blankLine} of ${name}, which has no tree. Write (()) to keep the place of a missing one.`,
    );
  }

  async close(): Promise<void> {
    await this.inputs.return(undefined);
  }
}

/** What each part holds, unless its start has to tell. */
const KINDS = {
  source: undefined,
  target: undefined,
  align: 'sentences',
  sourceTrees: 'trees',
  targetTrees: 'trees',
} as const;

/** The next input of each file; nothing, at the end. Blank lines there are no divergence. */
async function nextRow(columns: Column[]): Promise<Row | undefined> {
  for (;;) {
    const found: [Column, PlacedInput][] = [];
    let ended: Column | undefined;
    for (const column of columns) {
      const placed = await column.next();
      if (placed) found.push([column, placed]);
      else ended ??= column;
    }
    if (!ended) return Object.fromEntries(found.map(([{ part }, placed]) => [part, placed])) as Row;
    if (found.length === 0) return undefined;
    const more = found.find(([, { input }]) => input.words?.length !== 0);
    if (more) throw ended.divergenceFrom(...more);
  }
}

/** Reads parallel files in step. A pair with a fault is reported and left out. */
export class Corpus {
  pairs = 0;
  failedParses = 0;
  faultyPairs = 0;
  /** The sources and targets that hold `|||`, though they are read whole. */
  linesWithBars = 0;
  readonly links = new LinkTally();
  private isFaulty = false;

  constructor(
    private readonly files: CorpusFiles,
    private readonly report: Report,
    private readonly options: CorpusOptions,
  ) {}

  async *read(): AsyncGenerator<AlignedPair> {
    const columns = (Object.keys(KINDS) as Part[]).flatMap((part) => {
      const file = this.files[part];
      if (file === undefined || this.sharesSource(part)) return [];
      const options = { ...this.options.optionsFor(file, part === 'source'), kind: KINDS[part] };
      return [new Column(part, file, streamInputs(file, options, this.report))];
    });
    try {
      for (let row = await nextRow(columns); row; row = await nextRow(columns)) {
        const pair = this.pairOf(this.split(row));
        if (pair) yield pair;
      }
    } finally {
      for (const column of columns) await column.close();
    }
  }

  private sharesSource(part: Part): boolean {
    return (part === 'target' || part === 'align') && this.files[part] === this.files.source;
  }

  /** Where the source file is the target too, each line is `source ||| target`, as aligners take it, and may go on with the links. */
  private split(row: Row): Row {
    const { input, text } = row.source;
    const shared = (['target', 'align'] as const).filter((part) => this.sharesSource(part));
    const isBars = ({ label }: Tree): boolean => label === '|||';
    if (shared.length === 0) {
      this.linesWithBars += Number(input.words?.some(isBars) ?? false);
      return row;
    }
    const line = text.bytes.subarray(input.start, input.end);
    const separator = ['|||', '\t'].find((mark) => line.includes(mark));
    if (this.options.needsBothSides && input.end > input.start && (input.tree ?? separator === undefined))
      throw new CorpusError(
        `Line ${lineOf(row.source)} of ${displayName(this.files.source)} is not "source ||| target". Give the translations with --target FILE.`,
      );
    // A text may be aligned with itself.
    if (!input.words || separator === undefined)
      return { ...row, ...Object.fromEntries(shared.map((part) => [part, row.source])) };
    let start = 0;
    const fields = (['source', ...shared] as const).map((part): [Part, PlacedInput] => {
      const found = line.indexOf(separator, start);
      const end = found < 0 ? line.length : found;
      const field = readSentence(text.bytes, { start: input.start + Math.min(start, end), end: input.start + end });
      start = end + separator.length;
      return [part, { input: field, text }];
    });
    return { ...row, ...Object.fromEntries(fields) };
  }

  private pairOf(row: Row): AlignedPair | undefined {
    const parts = Object.entries(row) as [Part, PlacedInput][];
    this.isFaulty = false;
    for (const [part, { input }] of parts) for (const problem of input.problems) this.blame(row, part, problem);
    const isUnread = parts.some(([, { input }]) => !input.tree && !input.words);
    const pair = isUnread ? undefined : this.checkedPair(row);
    if (this.isFaulty) this.faultyPairs++;
    else if (isUnread) this.failedParses++;
    else if (pair?.source.length) this.pairs++;
    return this.isFaulty || !pair?.source.length ? undefined : pair;
  }

  private checkedPair(row: Row): AlignedPair {
    const [source, target] = [this.sideOf(row, 'source', 'sourceTrees'), this.sideOf(row, 'target', 'targetTrees')];
    const most = row.target ? target.words.length : limits.sentenceWords;
    const tokens = row.align.input.words ?? [];
    const report = (problem: Problem): void => (this.isFaulty ? undefined : this.blame(row, 'align', problem));
    const links = readLinks(tokens, source.words.length, most, report, this.options.firstPosition);
    this.links.add(tokens, source.words.length, most);
    const length = row.target ? most : links.reduce((longest, [, position]) => Math.max(longest, position + 1), 0);
    const alignment = new Alignment(links, source.words.length, length);
    return { source: source.words, target: target.words, alignment, sourceTree: source.tree, targetTree: target.tree };
  }

  private sideOf(row: Row, plain: Part, parsed: Part): { words: string[]; tree?: Tree } {
    const input = row[plain]?.input;
    if (!input) return { words: [] };
    const [own, tree] = [input.tree, row[parsed]?.input.tree].map((each) => each && withoutBareWrapper(each));
    const words = wordsOfInput({ ...input, tree: own });
    if (words.length > limits.sentenceWords) {
      const message = `This sentence has ${words.length} words, and the limit is ${limits.sentenceWords}.`;
      this.blame(row, plain, { code: 'input-too-long', start: input.start, end: input.start + 1, message });
    }
    if (!tree) return { words, tree: own };

    const leaves = wordsOf(tree);
    let at = 0;
    while (at < leaves.length && at < words.length && foldSpelling(leaves[at].label) === foldSpelling(words[at])) at++;
    if (at < leaves.length || at < words.length) {
      const found = at < words.length ? quote(words[at]) : 'no more words';
      const { start, end } = leaves.at(at) ?? { start: tree.end - 1, end: tree.end };
      const message = `The files diverge: line ${lineOf(row[plain] as PlacedInput)} of ${displayName(this.files[plain] ?? '')} has ${found} here.`;
      this.blame(row, parsed, { code: 'words-differ', start, end, message });
    }
    return { words, tree };
  }

  private blame(row: Row, part: Part, problem: Problem): void {
    this.isFaulty ||= isError(problem);
    this.report(this.files[part] ?? '', (row[part] as PlacedInput).text, problem);
  }
}
