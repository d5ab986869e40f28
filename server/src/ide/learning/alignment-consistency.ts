import { CodeActionKind, type CodeAction, type CodeLens } from 'vscode-languageserver-protocol';
import { toDiagnostic, type Diagnostic } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import type { Range } from '../../base/range';
import { SourceText } from '../../base/source-text';
import { plural, withLines } from '../../base/wording';
import { inconsistentNodes, sentenceOf } from '../../documents/aligned-example';
import { ExamplesDocument } from '../../documents/examples-document';
import { kindOfName } from '../../syntax/file-kinds';
import { readExamples } from '../../syntax/inputs/examples';
import { consistencyOf } from '../../training/transform/alignment-consistency';
import { asConfigured } from '../../validation/levels';
import type { ValidationContext } from '../../workspace/checking/validation-context';
import { isSameFile } from '../../workspace/files/file-identity';
import { isAbsolute } from '../../workspace/files/paths';
import type { Setup } from '../../workspace/setups/setup';
import { repairsOf } from '../fixes/transform-fixes';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import type { CheckedFile } from '../session/validation-cache';
import { unlessRefused } from '../session/workspace-edits';
import { editOfSetupFile, isSafeToWrite } from '../setups/setup-files';

// How well the trees of aligned examples agree with their links: hints, lenses and fixes.

/** The setup's `.examples` files, and `own` even if it is not among them. */
export async function exampleTextsOf(
  { validationCache, workspace }: ServerContext,
  setup: Setup,
  own: string,
): Promise<SourceText[]> {
  const others = (await validationCache.loader.inputFiles(setup)).filter(
    (file) => kindOfName(file) === 'examples' && !isSameFile(file, own),
  );
  const isExamples = workspace.find(own)?.kind === 'examples' || kindOfName(own) === 'examples';
  return Promise.all(
    [...(isExamples ? [own] : []), ...others].map(async (file) => new SourceText(await workspace.read(file))),
  );
}

export function consistencyHints(
  { document }: CheckedFile,
  { transformations = [], levels }: ValidationContext,
): Diagnostic[] {
  if (!(document instanceof ExamplesDocument)) return [];
  const { text, examples } = document;
  return examples
    .slice(0, limits.setupInputs)
    .flatMap((example) => sentenceOf(example, transformations) ?? [])
    .flatMap(inconsistentNodes)
    .slice(0, limits.diagnosticsPerFile)
    .flatMap((problem) => asConfigured(toDiagnostic(text, problem), text, levels) ?? []);
}

export async function consistencyLenses(
  { validationCache, options }: ServerContext,
  open: OpenFile,
): Promise<CodeLens[]> {
  const [{ transformations = [] }, { document }] = [await validationCache.contextOf(open), open];
  if (!(document instanceof ExamplesDocument)) return [];
  return document.examples.slice(0, limits.setupInputs).flatMap((example) => {
    const sentence = sentenceOf(example, transformations);
    if (!sentence) return [];
    const [{ spans, extractable, agreement }, start] = [
      consistencyOf(sentence),
      document.text.positionAt(example.start),
    ];
    const title = `consistency ${agreement}: ${extractable} of ${plural(spans, 'span')} extractable`;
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
  const [{ transformations = [] }, { document }] = [await context.validationCache.contextOf(open), open];
  if (!(document instanceof ExamplesDocument)) return [];
  const span = document.text.spanOf(range);
  const sentence = document.touching(span).flatMap((example) => sentenceOf(example, transformations) ?? [])[0];
  const found =
    sentence && inconsistentNodes(sentence).findLast(({ start, end }) => start <= span.end && span.start <= end);
  const setup = found && (await context.workspace.resolve(open.uri)).found?.setup;
  if (!setup || !isAbsolute(open.file)) return [];
  const examples = (await exampleTextsOf(context, setup, open.file)).flatMap(
    ({ bytes }) => readExamples(bytes).examples,
  );
  const corpus = examples.slice(0, limits.setupInputs).flatMap((example) => sentenceOf(example, transformations) ?? []);
  const place = { setup, key: 'transforms', input: open.file } as const;
  if (!(await isSafeToWrite(context, place))) return [];
  const actions = repairsOf(sentence, found.node, corpus).map(async ({ title, line }) => {
    const made = await editOfSetupFile(context, place, (old) => withLines(old, `${line}\n`)).catch(unlessRefused);
    return made ? [{ title, kind: CodeActionKind.QuickFix, edit: made.edit }] : [];
  });
  return (await Promise.all(actions)).flat();
}
