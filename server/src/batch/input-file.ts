import { Option } from 'commander';
import { skipSpace } from '../base/bytes';
import { isError, type CheckLevels } from '../base/codes';
import { firstOfEachCause, inFile, toDiagnostic, type Diagnostic, type Problem } from '../base/diagnostics';
import { SourceText } from '../base/source-text';
import { formatDiagnostic } from '../cli/caret';
import { tell } from '../cli/exit';
import type { RunOutput } from '../cli/progress';
import type { Decoder } from '../decode/decoder';
import { ExamplesDocument } from '../documents/examples-document';
import { kindOfName } from '../syntax/file-kinds';
import { expectedBest, type Example } from '../syntax/inputs/examples';
import { INPUT_KINDS, inputKindOf, readInputs, type InputKind } from '../syntax/inputs/input-kinds';
import { isTreebankName, type Input } from '../syntax/inputs/inputs';
import { inputLookAlikes } from '../validation/checks/look-alike';
import { asConfigured } from '../validation/levels';
import { diagnosticsOf } from '../validation/validate';
import { displayName, readWhole } from '../workspace/files/read';
import { byLines } from './strict-input';

export function inputKindOption(): Option {
  return new Option('--input <kind>', 'what the input holds (default: detected)').choices(INPUT_KINDS);
}

/** Warnings of one code that are shown for a file. */
export const WARNINGS_SHOWN = 5;

/** The inputs of one file. Problems in it go to stderr as they are met. */
export class InputFile {
  hasErrors = false;
  private readonly isNew = firstOfEachCause();
  private readonly warnings = new Map<string, number>();

  constructor(
    readonly file: string,
    readonly text: SourceText,
    private readonly levels: CheckLevels,
    private readonly output?: RunOutput,
  ) {}

  /** A line of a file of sentences ends only where the file's lines do. */
  static async read(file: string, encoding: string | undefined): Promise<SourceText> {
    return new SourceText(
      await readWhole(file, kindOfName(file) === 'examples' ? { encoding } : byLines(file, encoding)),
    );
  }

  kindFor(decoder: Decoder, declared: InputKind | undefined): InputKind {
    return declared ?? inputKindOf(this.file, this.text.bytes, decoder.takesSentences);
  }

  *inputsFor(decoder: Decoder, declared: InputKind | undefined): Generator<Input> {
    const { file } = this;
    const kind = this.kindFor(decoder, declared);
    yield* this.inputs(kind, decoder.grammar.hasStateRules);
    if (this.hasErrors && kind === 'trees' && decoder.takesSentences && !declared && !isTreebankName(file))
      this.tell(`${displayName(file)} is read as trees. If it has one sentence a line, give --input sentences.`);
  }

  *inputs(kind: InputKind, takesLeaves = false): Generator<Input> {
    const { file, text } = this;
    if (kind === 'examples') {
      for (const example of this.examples()) yield { ...example.input, expected: expectedBest(example)?.text };
      return;
    }
    let count = 0;
    for (const input of readInputs(text.bytes, kind, (problem) => this.report(problem), takesLeaves)) {
      for (const problem of [...input.problems, ...inputLookAlikes(text.bytes, input)]) this.report(problem);
      count++;
      yield input;
    }
    if (count === 0 && !this.hasErrors && skipSpace(text.bytes, 0, text.bytes.length) < text.bytes.length)
      this.tell(`${displayName(file)} has no tree: each of its lines is a comment or is skipped.`);
  }

  examples(): Example[] {
    const document = new ExamplesDocument(this.text);
    const diagnostics = diagnosticsOf(document, [], this.levels);
    this.hasErrors ||= diagnostics.some(isError);
    for (const diagnostic of diagnostics) this.show(diagnostic);
    return document.examples;
  }

  private report(problem: Problem): void {
    this.hasErrors ||= isError(problem);
    const diagnostic = this.isNew(problem) && asConfigured(toDiagnostic(this.text, problem), this.text, this.levels);
    if (diagnostic) this.show(diagnostic);
  }

  private show(diagnostic: Diagnostic): void {
    const { code } = diagnostic;
    const count = isError(diagnostic) || code === 'failed-parse' ? 0 : (this.warnings.get(code) ?? 0) + 1;
    this.warnings.set(code, count);
    if (count === WARNINGS_SHOWN + 1) this.tell(`${displayName(this.file)} has more warnings of the code ${code}.`);
    if (count > WARNINGS_SHOWN) return;
    this.output?.clear();
    process.stderr.write(formatDiagnostic(inFile(this.file, this.text, diagnostic)));
  }

  private tell(message: string): void {
    this.output?.clear();
    tell(message);
  }
}
