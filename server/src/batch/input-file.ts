import { skipSpace } from '../base/bytes';
import { isError, type CheckLevels } from '../base/codes';
import { firstOfEachCause, inFile, toDiagnostic, type Diagnostic, type Problem } from '../base/diagnostics';
import { displayName } from '../base/errors';
import { SourceText } from '../base/source-text';
import type { Decoder } from '../decode/decoder';
import { ExamplesDocument } from '../documents/examples-document';
import { kindOfName } from '../syntax/file-kinds';
import { inputOfExample, type Example } from '../syntax/inputs/examples';
import { inputKindOf, readInputs, type InputKind } from '../syntax/inputs/input-kinds';
import { isTreebankName, type Input } from '../syntax/inputs/inputs';
import { inputLookAlikes } from '../validation/checks/look-alike';
import { asConfigured } from '../validation/levels';
import { diagnosticsOf } from '../validation/validate';
import { readWhole } from '../workspace/files/read';
import type { Setup } from '../workspace/setups/setup';
import type { DecodingOptions } from './options';
import { WARNINGS_SHOWN, type Reporter } from './reporter';
import { demandFor, loadDecoder } from './setup';
import { byLines } from './strict-input';

/** The inputs of one file. Problems in it are reported as they are met. */
export class InputFile {
  hasErrors = false;
  hasSetupErrors = false;
  private readonly isNew = firstOfEachCause();
  private readonly warnings = new Map<string, number>();

  constructor(
    readonly file: string,
    /** Of a pipe, the latest batch. */
    public text: SourceText,
    private readonly levels: CheckLevels,
    readonly reporter: Reporter,
  ) {}

  /** A line of a file of sentences ends only where the file's lines do. */
  static async read(file: string, encoding: string | undefined, reporter: Reporter): Promise<SourceText> {
    return new SourceText(
      await readWhole(file, kindOfName(file) === 'examples' ? { encoding } : byLines(file, encoding, reporter)),
    );
  }

  get isFine(): boolean {
    return !this.hasErrors && !this.hasSetupErrors;
  }

  kindFor(decoder: Decoder, declared: InputKind | undefined): InputKind {
    return declared ?? inputKindOf(this.file, this.text.bytes, decoder.takesSentences);
  }

  *inputsFor(
    decoder: Decoder,
    declared: InputKind | undefined,
    kind = this.kindFor(decoder, declared),
  ): Generator<Input> {
    const [{ file }, hadErrors] = [this, this.hasErrors];
    yield* this.inputs(kind, decoder.grammar.hasStateRules);
    if (
      this.hasErrors &&
      !hadErrors &&
      kind === 'trees' &&
      decoder.takesSentences &&
      !declared &&
      !isTreebankName(file)
    )
      this.reporter.notice(
        `${displayName(file)} is read as trees. If it has one sentence a line, give --input sentences.`,
      );
  }

  *inputs(kind: InputKind, takesLeaves = false): Generator<Input> {
    const { file, text } = this;
    if (kind === 'examples') {
      for (const example of this.examples()) yield inputOfExample(example, text);
      return;
    }
    let count = 0;
    for (const input of readInputs(text.bytes, kind, (problem) => this.report(problem), takesLeaves)) {
      for (const problem of [...input.problems, ...inputLookAlikes(text.bytes, input)]) this.report(problem);
      count++;
      yield input;
    }
    if (
      count === 0 &&
      text.lineOf(0) === 0 &&
      !this.hasErrors &&
      skipSpace(text.bytes, 0, text.bytes.length) < text.bytes.length
    )
      this.reporter.notice(`${displayName(file)} has no tree: each of its lines is a comment or is skipped.`);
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
    if (count === WARNINGS_SHOWN + 1)
      this.reporter.notice(`${displayName(this.file)} has more warnings of the code ${code}.`);
    if (count > WARNINGS_SHOWN) return;
    this.reporter.diagnostic(inFile(this.file, this.text, diagnostic));
  }
}

/** What each operation that translates a file starts with. */
export async function loadForInput(
  file: string,
  setup: Setup,
  options: DecodingOptions,
  reporter: Reporter,
): Promise<{ decoder: Decoder; source: InputFile }> {
  const text = await InputFile.read(file, options.encoding, reporter);
  const { decoder, hasErrors, levels } = await loadDecoder(setup, reporter, demandFor(text, options, setup));
  return { decoder, source: Object.assign(new InputFile(file, text, levels, reporter), { hasSetupErrors: hasErrors }) };
}
