import { SAMPLE_BYTES, sampleLines } from '../formats/dialects';
import { InputStream } from '../formats/input-stream';
import { isTreebankName, looksLikeTrees, wordsOfInput } from '../formats/inputs';
import { readLinks } from '../formats/links';
import type { PlacedInput } from '../formats/passage';
import { pennSpelling } from '../formats/tree-writer';
import type { AlignedPair } from '../learn/pair';
import { Alignment } from '../model/alignment';
import { withoutBareWrapper, wordsOf, type Tree } from '../model/tree';
import { isError, toFileDiagnostic, type FileDiagnostic, type Problem } from '../text/diagnostics';
import { withFullHead } from '../text/encoding';
import { limits } from '../text/limits';
import type { SourceText } from '../text/source-text';
import { plural, quote } from '../text/wording';
import { displayName, streamFile, type ReadOptions } from './files';

/** Parallel files that do not run side by side. */
export class CorpusError extends Error {}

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

export type Report = (diagnostic: FileDiagnostic) => void;

/** A corpus may start with a sentence such as `(AP Photo) ...`, so most lines must have a bracket too. */
function holdsTrees(file: string, head: Buffer): boolean {
  const lines = sampleLines(head);
  return (
    isTreebankName(file) ||
    (looksLikeTrees(head) && 2 * lines.filter((line) => /[()]|<tree/.test(line)).length > lines.length)
  );
}

/** The inputs of a file of any size. By default, its start tells whether they are trees. */
export async function* streamInputs(
  file: string,
  options: ReadOptions & { kind?: 'trees' | 'sentences' },
  report: Report,
): AsyncGenerator<PlacedInput> {
  let stream: InputStream | undefined;
  const stray = (problem: Problem, text: SourceText): void => report(toFileDiagnostic(file, text, problem));
  for await (const chunk of withFullHead(streamFile(file, options), SAMPLE_BYTES)) {
    stream ??= new InputStream(options.kind ?? (holdsTrees(file, chunk) ? 'trees' : 'sentences'), stray);
    for (const placed of stream.push(chunk)) yield placed;
  }
  for (const placed of stream?.push() ?? []) yield placed;
}

type Part = keyof CorpusFiles;
type Row = Partial<Record<Part, PlacedInput>> & Record<'source' | 'align', PlacedInput>;

function lineOf({ input, text }: PlacedInput): number {
  return text.positionAt(input.start).line + 1;
}

/** Reads parallel files in step. A pair with a fault is reported and left out. */
export class Corpus {
  pairs = 0;
  failedParses = 0;
  faultyPairs = 0;
  private isFaulty = false;

  constructor(
    private readonly files: CorpusFiles,
    private readonly report: Report,
    private readonly options: ReadOptions = {},
  ) {}

  async *read(): AsyncGenerator<AlignedPair> {
    const kinds = {
      source: undefined,
      target: undefined,
      align: 'sentences',
      sourceTrees: 'trees',
      targetTrees: 'trees',
    } as const;
    const streams = (Object.keys(kinds) as Part[]).flatMap((part) => {
      const [file, { encoding, onBytes }] = [this.files[part], this.options];
      const options = { encoding, kind: kinds[part], onBytes: part === 'source' ? onBytes : undefined };
      return file === undefined ? [] : [{ part, file, inputs: streamInputs(file, options, this.report) }];
    });
    const [gaps, lastLines] = [new Map<string, number>(), new Map<string, number>()];
    try {
      for (let count = 0; ; count++) {
        const found: [Part, PlacedInput, string][] = [];
        let ended: string | undefined;
        for (const { part, file, inputs } of streams) {
          const next = await inputs.next();
          if (next.done) ended ??= file;
          else found.push([part, next.value, file]);
          // In a file of one tree a line, a blank line holds no place.
          const line = next.done ? 0 : lineOf(next.value);
          if (!next.done && line > count + 1 && !gaps.has(file))
            gaps.set(file, count > 0 && lastLines.get(file) === count ? count + 1 : 0);
          if (!next.done && !gaps.has(file))
            lastLines.set(file, next.value.text.positionAt(next.value.input.end).line + 1);
        }
        // Blank lines at the end of a file are no divergence.
        const more = found.find(([, { input }]) => input.words?.length !== 0);
        if (ended !== undefined && more && gaps.get(ended))
          throw new CorpusError(
            `The files diverge at line ${gaps.get(ended)} of ${displayName(ended)}, which has no tree. Write (()) to keep the place of a missing one.`,
          );
        if (ended !== undefined && more)
          throw new CorpusError(
            `The files diverge at line ${lineOf(more[1])} of ${displayName(more[2])}: ${displayName(ended)} ends after ${plural(count, 'sentence')}. Each needs one line or tree for each pair.`,
          );
        if (found.length === 0) return;
        const pair = ended === undefined && this.pairOf(Object.fromEntries(found) as Row);
        if (pair) yield pair;
      }
    } finally {
      for (const { inputs } of streams) await inputs.return(undefined);
    }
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
    const links = readLinks(row.align.input.words ?? [], source.words.length, most, (problem) =>
      this.isFaulty ? undefined : this.blame(row, 'align', problem),
    );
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
    while (at < leaves.length && at < words.length && pennSpelling(leaves[at].label) === pennSpelling(words[at])) at++;
    if (at < leaves.length || at < words.length) {
      const found = at < words.length ? quote(words[at]) : 'no more words';
      const { start, end } = leaves.at(at) ?? { start: tree.end - 1, end: tree.end };
      const message = `The files diverge: line ${lineOf(row[plain] as PlacedInput)} of ${displayName(this.files[plain] ?? '')} has ${found} here.`;
      this.blame(row, parsed, { code: 'words-differ', start, end, message });
    }
    return { words, tree };
  }

  private blame(row: Row, part: Part, problem: Problem): void {
    if (!isError(problem)) return;
    this.isFaulty = true;
    this.report(toFileDiagnostic(this.files[part] ?? '', (row[part] as PlacedInput).text, problem));
  }
}
