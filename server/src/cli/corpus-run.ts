import type { Input } from '../formats/inputs';
import type { AlignedPair } from '../learn/pair';
import { Corpus, streamInputs, type CorpusFiles } from '../project/corpus';
import { inspect } from '../project/files';
import { toFileDiagnostic, type FileDiagnostic } from '../text/diagnostics';
import { plural } from '../text/wording';
import { ERRORS_SHOWN, formatDiagnostic } from './caret';
import { Exit, tell, UsageError } from './exit';
import { RunOutput } from './progress';

// What the commands that learn from files have in common.

/** Shows the progress through a file that is streamed, and its first errors. */
export class StreamRun {
  private errors = 0;
  private readonly output: RunOutput;

  private constructor(
    title: string,
    private readonly file: string,
    private readonly size: number,
  ) {
    this.output = new RunOutput(title, size);
  }

  static async over(title: string, file: string): Promise<StreamRun> {
    return new StreamRun(title, file, (await inspect(file)).size);
  }

  readonly onBytes = (done: number): void => void (this.size > 0 && this.output.advance(done));

  readonly report = (diagnostic: FileDiagnostic): void => {
    if (diagnostic.severity === 'error' && this.errors++ < ERRORS_SHOWN) this.output.warn(formatDiagnostic(diagnostic));
  };

  get exit(): Exit {
    return this.errors > 0 ? Exit.Problems : Exit.Fine;
  }

  /** The inputs of the file, sound or not. The run ends with them. */
  async *inputs(options: { kind?: 'trees'; encoding?: string }): AsyncGenerator<Input> {
    const { file, onBytes, report } = this;
    try {
      for await (const { input, text } of streamInputs(file, { ...options, onBytes }, report)) {
        for (const problem of input.problems) report(toFileDiagnostic(file, text, problem));
        yield input;
      }
    } finally {
      this.end();
    }
  }

  end(): void {
    this.output.clear();
  }
}

/** Visits each sound pair, and tells of the others. */
export async function readCorpus(
  title: string,
  files: CorpusFiles,
  encoding: string | undefined,
  visit: (pair: AlignedPair) => void,
): Promise<Exit> {
  const run = await StreamRun.over(title, files.source);
  const corpus = new Corpus(files, run.report, { encoding, onBytes: run.onBytes });
  try {
    for await (const pair of corpus.read()) visit(pair);
  } finally {
    run.end();
  }
  const { failedParses, faultyPairs, pairs } = corpus;
  if (failedParses > 0) tell(`Left out: ${plural(failedParses, 'pair')} with a failed parse.`);
  if (faultyPairs > 0)
    tell(
      `Left out: ${plural(faultyPairs, 'pair')} with an error.${faultyPairs > 1 ? ' If a file lacks a line near the first, all the pairs after it are wrong.' : ''}`,
    );
  if (pairs === 0) throw new UsageError('The files have no usable pair.');
  return run.exit;
}
