import { Option } from 'commander';
import type { Decoder } from '../decode/decoder';
import { readExamples, type Example } from '../formats/examples';
import { INPUT_KINDS, inputKindOf, readInputs, type InputKind } from '../formats/input-kinds';
import type { Input } from '../formats/inputs';
import { isError, toFileDiagnostic, type Problem } from '../text/diagnostics';
import type { SourceText } from '../text/source-text';
import { formatDiagnostic } from './caret';
import type { RunOutput } from './progress';

export function inputKindOption(): Option {
  return new Option('--input <kind>', 'what the input holds (default: detected)').choices(INPUT_KINDS);
}

/** The inputs of one file. Problems in it go to stderr as they are met. */
export class InputFile {
  hasErrors = false;

  constructor(
    readonly file: string,
    readonly text: SourceText,
    private readonly output?: RunOutput,
  ) {}

  kindFor(decoder: Decoder, declared: InputKind | undefined): InputKind {
    return declared ?? inputKindOf(this.file, this.text.bytes, decoder.takesSentences);
  }

  *inputs(kind: InputKind): Generator<Input> {
    for (const input of readInputs(this.text.bytes, kind, (problem) => this.report(problem))) {
      for (const problem of input.problems) this.report(problem);
      yield input;
    }
  }

  examples(): Example[] {
    const { examples, problems } = readExamples(this.text.bytes);
    for (const problem of [...problems, ...examples.flatMap(({ input }) => input.problems)]) this.report(problem);
    return examples;
  }

  private report(problem: Problem): void {
    this.hasErrors ||= isError(problem);
    this.output?.clear();
    process.stderr.write(formatDiagnostic(toFileDiagnostic(this.file, this.text, problem)));
  }
}
