import { CodeActionKind, type CodeAction, type CodeLens } from 'vscode-languageserver';
import { disagreeingNodes, sentenceOf } from '../analysis/aligned-example';
import { asConfigured } from '../analysis/checks/levels';
import { ExamplesDocument } from '../analysis/examples-document';
import { readExamples } from '../formats/examples';
import { kindOfName } from '../formats/file-kinds';
import { repairsOf } from '../ide/transform-fixes';
import { agreementOf } from '../learn/transform/agreement';
import { isSameFile } from '../project/file-identity';
import type { Surroundings } from '../project/project-checks';
import type { Setup } from '../project/setup';
import { toDiagnostic, type Diagnostic } from '../text/diagnostics';
import { limits } from '../text/limits';
import { SourceText, type Range } from '../text/source-text';
import { plural, withLines } from '../text/wording';
import type { ServerContext } from './context';
import type { OpenFile } from './open-files';
import type { CheckedFile } from './projects';
import { editOfSetupFile, isSafeToWrite } from './setup-files';
import { unlessRefused } from './workspace-edits';

// How well the trees of aligned examples agree with their links: hints, lenses and fixes.

/** The setup's `.examples` files, and `own` even if it is not among them. */
export async function exampleTextsOf(
  { projects, workspace }: ServerContext,
  setup: Setup,
  own: string,
): Promise<SourceText[]> {
  const others = (await projects.loader.inputFiles(setup)).filter(
    (file) => kindOfName(file) === 'examples' && !isSameFile(file, own),
  );
  const isExamples = workspace.find(own)?.kind === 'examples' || kindOfName(own) === 'examples';
  return Promise.all(
    [...(isExamples ? [own] : []), ...others].map(async (file) => new SourceText(await workspace.read(file))),
  );
}

export function agreementHints(
  { document }: CheckedFile,
  { transformations = [], levels }: Surroundings,
): Diagnostic[] {
  if (!(document instanceof ExamplesDocument)) return [];
  const { text, examples } = document;
  return examples
    .slice(0, limits.projectInputs)
    .flatMap((example) => sentenceOf(example, transformations) ?? [])
    .flatMap(disagreeingNodes)
    .slice(0, limits.diagnosticsPerFile)
    .flatMap((problem) => asConfigured(toDiagnostic(text, problem), text, levels) ?? []);
}

export async function agreementLenses({ projects, options }: ServerContext, open: OpenFile): Promise<CodeLens[]> {
  const [{ transformations = [] }, { document }] = [await projects.surroundings(open), open];
  if (!(document instanceof ExamplesDocument)) return [];
  return document.examples.slice(0, limits.projectInputs).flatMap((example) => {
    const sentence = sentenceOf(example, transformations);
    if (!sentence) return [];
    const [{ spans, extractable, agreement }, start] = [agreementOf(sentence), document.text.positionAt(example.start)];
    const title = `agreement ${agreement}: ${extractable} of ${plural(spans, 'span')} extractable`;
    return [
      {
        range: { start, end: start },
        command: { title, command: options.alignmentCommand ?? '', arguments: [open.uri, start.line] },
      },
    ];
  });
}

/** For the innermost node at the cursor that is not extractable. */
export async function transformationFixes(context: ServerContext, open: OpenFile, range: Range): Promise<CodeAction[]> {
  const [{ transformations = [] }, { document }] = [await context.projects.surroundings(open), open];
  if (!(document instanceof ExamplesDocument)) return [];
  const span = document.text.spanOf(range);
  const sentence = document.touching(span).flatMap((example) => sentenceOf(example, transformations) ?? [])[0];
  const found =
    sentence && disagreeingNodes(sentence).findLast(({ start, end }) => start <= span.end && span.start <= end);
  const setup = found && (await context.workspace.resolve(open.uri)).found?.setup;
  if (!setup || !open.uri.startsWith('file:')) return [];
  const examples = (await exampleTextsOf(context, setup, open.file)).flatMap(
    ({ bytes }) => readExamples(bytes).examples,
  );
  const corpus = examples
    .slice(0, limits.projectInputs)
    .flatMap((example) => sentenceOf(example, transformations) ?? []);
  const place = { setup, key: 'transforms', input: open.file } as const;
  if (!(await isSafeToWrite(context, place))) return [];
  const actions = repairsOf(sentence, found.node, corpus).map(async ({ title, line }) => {
    const made = await editOfSetupFile(context, place, (old) => withLines(old, `${line}\n`)).catch(unlessRefused);
    return made ? [{ title, kind: CodeActionKind.QuickFix, edit: made.edit }] : [];
  });
  return (await Promise.all(actions)).flat();
}
