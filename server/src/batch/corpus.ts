import { isError } from '../base/codes';
import { firstOfEachCause, toFileDiagnostic, type Problem } from '../base/diagnostics';
import { displayName, UsageError } from '../base/errors';
import type { SourceText } from '../base/source-text';
import { plural } from '../base/wording';
import type { Input } from '../syntax/inputs/inputs';
import { FROM_ONE } from '../syntax/inputs/links';
import type { AlignedPair } from '../training/aligned-pair';
import { Corpus, streamInputs, type CorpusFiles } from '../workspace/files/corpus';
import { inspect } from '../workspace/files/read';
import { ERRORS_SHOWN, WARNINGS_SHOWN, type Reporter } from './reporter';
import { byLines } from './strict-input';

// What the commands that learn from files have in common.

/** Shows the progress through a file that is streamed, and its first errors. */
export class StreamRun {
  private errors = 0;
  private warnings = 0;
  private readonly isNew = firstOfEachCause();

  private constructor(
    private readonly title: string,
    private readonly file: string,
    private readonly size: number,
    private readonly reporter: Reporter,
  ) {}

  static async over(title: string, file: string, reporter: Reporter): Promise<StreamRun> {
    return new StreamRun(title, file, (await inspect(file)).size, reporter);
  }

  readonly onBytes = (done: number): void =>
    void (this.size > 0 && this.reporter.progress(this.title, done / this.size));

  /** A failed parse is only counted. */
  readonly report = (file: string, text: SourceText, problem: Problem): void => {
    const { code, cause } = problem;
    if (code === 'failed-parse' || !this.isNew({ ...problem, cause: cause && `${file} ${cause}` })) return;
    if (isError(problem) ? this.errors++ < ERRORS_SHOWN : this.warnings++ < WARNINGS_SHOWN)
      this.reporter.diagnostic(toFileDiagnostic(file, text, problem));
  };

  get isFine(): boolean {
    return this.errors === 0;
  }

  /** The inputs of the file, sound or not. The run ends with them. */
  async *inputs(options: { kind?: 'trees'; encoding?: string }): AsyncGenerator<Input> {
    const { file, onBytes, report } = this;
    try {
      for await (const { input, text } of streamInputs(
        file,
        { ...options, ...byLines(file, options.encoding, this.reporter), onBytes },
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
    this.reporter.progress(this.title);
  }
}

export interface CorpusReading {
  encoding?: string;
  firstPosition?: number;
  needsBothSides?: boolean;
}

/** Visits each sound pair, and tells of the others. Answers whether all were sound. */
export async function readCorpus(
  title: string,
  files: CorpusFiles,
  { encoding, firstPosition, needsBothSides }: CorpusReading,
  reporter: Reporter,
  visit: (pair: AlignedPair) => void,
): Promise<boolean> {
  const run = await StreamRun.over(title, files.source, reporter);
  const corpus = new Corpus(files, run.report, {
    optionsFor: (file, isSource) => ({
      ...byLines(file, encoding, reporter),
      onBytes: isSource ? run.onBytes : undefined,
    }),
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
  if (isShifted)
    reporter.notice(`${displayName(files.align)}: warning: ${FROM_ONE} Give --first-position 1. [links-from-one]`);
  if (2 * corpus.linesWithBars > pairs + faultyPairs)
    reporter.notice(
      `The lines of ${displayName(files.source)} seem to hold both sides, as "source ||| target". To read them so, leave out --target.`,
    );
  if (failedParses > 0) reporter.notice(`Left out: ${plural(failedParses, 'pair')} with a failed parse.`);
  if (faultyPairs > 0)
    reporter.notice(
      `Left out: ${plural(faultyPairs, 'pair')} with an error.${faultyPairs > 1 && !isShifted ? ' If a file lacks a line near the first, all the pairs after it are wrong.' : ''}`,
    );
  if (pairs === 0) throw new UsageError('The files have no usable pair.');
  return run.isFine;
}
