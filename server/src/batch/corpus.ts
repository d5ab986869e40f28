import { Option } from 'commander';
import { isError } from '../base/codes';
import { firstOfEachCause, toFileDiagnostic, type Problem } from '../base/diagnostics';
import type { SourceText } from '../base/source-text';
import { plural } from '../base/wording';
import { ERRORS_SHOWN, formatDiagnostic } from '../cli/caret';
import { Exit, tell, UsageError } from '../cli/exit';
import { wholeNumber } from '../cli/options';
import { RunOutput } from '../cli/progress';
import type { Input } from '../syntax/inputs/inputs';
import { FROM_ONE } from '../syntax/inputs/links';
import type { AlignedPair } from '../training/aligned-pair';
import { Corpus, streamInputs, type CorpusFiles } from '../workspace/files/corpus';
import { displayName, inspect } from '../workspace/files/read';
import { WARNINGS_SHOWN } from './input-file';
import { byLines } from './strict-input';

// What the commands that learn from files have in common.

/** Shows the progress through a file that is streamed, and its first errors. */
export class StreamRun {
  private errors = 0;
  private warnings = 0;
  private readonly isNew = firstOfEachCause();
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

  /** A failed parse is only counted. */
  readonly report = (file: string, text: SourceText, problem: Problem): void => {
    const { code, cause } = problem;
    if (code === 'failed-parse' || !this.isNew({ ...problem, cause: cause && `${file} ${cause}` })) return;
    if (isError(problem) ? this.errors++ < ERRORS_SHOWN : this.warnings++ < WARNINGS_SHOWN)
      this.output.warn(formatDiagnostic(toFileDiagnostic(file, text, problem)));
  };

  get exit(): Exit {
    return this.errors > 0 ? Exit.Problems : Exit.Fine;
  }

  /** The inputs of the file, sound or not. The run ends with them. */
  async *inputs(options: { kind?: 'trees'; encoding?: string }): AsyncGenerator<Input> {
    const { file, onBytes, report } = this;
    try {
      for await (const { input, text } of streamInputs(
        file,
        { ...options, ...byLines(file, options.encoding), onBytes },
        report,
      )) {
        for (const problem of input.problems) report(file, text, problem);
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

export interface CorpusReading {
  encoding?: string;
  firstPosition?: number;
  needsBothSides?: boolean;
}

export function firstPositionOption(): Option {
  return new Option('--first-position <number>', 'what the links count from (default: 0)').argParser(wholeNumber(1, 0));
}

/** Visits each sound pair, and tells of the others. */
export async function readCorpus(
  title: string,
  files: CorpusFiles,
  { encoding, firstPosition, needsBothSides }: CorpusReading,
  visit: (pair: AlignedPair) => void,
): Promise<Exit> {
  const run = await StreamRun.over(title, files.source);
  const corpus = new Corpus(files, run.report, {
    optionsFor: (file, isSource) => ({ ...byLines(file, encoding), onBytes: isSource ? run.onBytes : undefined }),
    firstPosition,
    needsBothSides,
  });
  try {
    for await (const pair of corpus.read()) visit(pair);
  } finally {
    run.end();
  }
  const { failedParses, faultyPairs, pairs } = corpus;
  const isShifted = firstPosition === undefined && corpus.links.countsFromOne;
  if (isShifted) tell(`${displayName(files.align)}: warning: ${FROM_ONE} Give --first-position 1. [links-from-one]`);
  if (2 * corpus.linesWithBars > pairs + faultyPairs)
    tell(
      `The lines of ${displayName(files.source)} seem to hold both sides, as "source ||| target". To read them so, leave out --target.`,
    );
  if (failedParses > 0) tell(`Left out: ${plural(failedParses, 'pair')} with a failed parse.`);
  if (faultyPairs > 0)
    tell(
      `Left out: ${plural(faultyPairs, 'pair')} with an error.${faultyPairs > 1 && !isShifted ? ' If a file lacks a line near the first, all the pairs after it are wrong.' : ''}`,
    );
  if (pairs === 0) throw new UsageError('The files have no usable pair.');
  return run.exit;
}
