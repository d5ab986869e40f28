import { toFileDiagnostic, type FileDiagnostic } from '../base/diagnostics';
import { displayName, UsageError } from '../base/errors';
import { SourceText } from '../base/source-text';
import { plural } from '../base/wording';
import type { Transformation } from '../model/tree/transformation';
import { readSentences, wordsOfInput } from '../syntax/inputs/inputs';
import { readTransformations } from '../syntax/transforms-file';
import { CorpusError } from '../workspace/files/corpus';
import { readWhole, type ReadOptions } from '../workspace/files/read';
import { ERRORS_SHOWN, type Reporter } from './reporter';

// Files that would mean something else with a line left out, so that an error in one stops the command.

export function requireSound(problems: FileDiagnostic[], reporter: Reporter): void {
  if (problems.length === 0) return;
  for (const problem of problems) reporter.diagnostic(problem);
  throw new UsageError(`Mend ${displayName(problems[0].file)} first.`);
}

export interface TransformsFile {
  transformations: Transformation[];
  text: string;
}

export async function readTransformsFile(
  file: string | undefined,
  encoding: string | undefined,
  reporter: Reporter,
): Promise<TransformsFile> {
  if (file === undefined) return { transformations: [], text: '' };
  const text = new SourceText(await readWhole(file, { encoding }));
  const { transformations, problems } = readTransformations(text.bytes);
  requireSound(
    problems.slice(0, ERRORS_SHOWN).map((problem) => toFileDiagnostic(file, text, problem)),
    reporter,
  );
  return { transformations, text: text.toString() };
}

/** How to read a file whose lines must stay in step with those of another. */
export function byLines(file: string, encoding: string | undefined, reporter: Reporter): ReadOptions {
  let isTold = false;
  const onStrayReturn = (line: number): void => {
    if (!isTold)
      reporter.notice(
        `${displayName(file)}:${line + 1}: This line has a carriage return (CR) within it. Each such CR is read as a space, since the other lines end in LF.`,
      );
    isTold = true;
  };
  return { encoding, onStrayReturn };
}

/** The words of each line. */
export async function readSentencesFile(
  file: string,
  encoding: string | undefined,
  reporter: Reporter,
): Promise<string[][]> {
  const text = new SourceText(await readWhole(file, byLines(file, encoding, reporter)));
  const inputs = [...readSentences(text.bytes)];
  const problems = inputs.flatMap((input) => input.problems);
  requireSound(
    problems.slice(0, 1).map((problem) => toFileDiagnostic(file, text, problem)),
    reporter,
  );
  return inputs.map(wordsOfInput);
}

/** The sentences of a file that must have as many as another. */
export function inStep(file: string, sentences: string[][], parallel: { file: string; count: number }): string[][] {
  while (sentences.length > parallel.count && sentences.at(-1)?.length === 0) sentences.pop();
  if (sentences.length === parallel.count) return sentences;
  throw new CorpusError(
    `The files diverge at line ${Math.min(sentences.length, parallel.count) + 1}: ${displayName(file)} has ${plural(sentences.length, 'sentence')}, and ${displayName(parallel.file)} has ${parallel.count}.`,
  );
}
