import { Option } from 'commander';
import { INPUT_KINDS, isTreebankName, looksLikeTrees, readInputs, type Input, type InputKind } from '../formats/inputs';
import type { Grammar } from '../model/grammar';
import { isError, toFileDiagnostic, type Problem } from '../text/diagnostics';
import type { SourceText } from '../text/source-text';
import { formatDiagnostic } from './caret';

export function inputKindOption(): Option {
  return new Option('--input <kind>', 'what the input holds (default: detected)').choices(INPUT_KINDS);
}

/** The inputs of one file. Problems in it go to stderr as they are met. */
export class InputFile {
  hasErrors = false;

  constructor(
    readonly file: string,
    readonly text: SourceText,
  ) {}

  *inputs(grammar: Grammar, declared: InputKind | undefined): Generator<Input> {
    const { bytes } = this.text;
    // For a grammar that only takes trees, any bracket is a try at one, and deserves a tree's diagnostics.
    const isTrees =
      isTreebankName(this.file) || looksLikeTrees(bytes) || (!grammar.hasStringRules && bytes.includes('('));
    for (const input of readInputs(bytes, declared ?? (isTrees ? 'trees' : 'sentences'), (problem) =>
      this.report(problem),
    )) {
      for (const problem of input.problems) this.report(problem);
      yield input;
    }
  }

  private report(problem: Problem): void {
    this.hasErrors ||= isError(problem);
    process.stderr.write(formatDiagnostic(toFileDiagnostic(this.file, this.text, problem)));
  }
}
