import { dirname, join } from 'node:path';
import { CodeActionKind, type CodeAction, type WorkspaceEdit } from 'vscode-languageserver';
import type { ServerContext } from './context';
import { CONFIG_NAME } from '../formats/file-kinds';
import { nearestConfig } from '../project/config';
import { readStored, readWhole, unlessUnreadable } from '../project/files';
import { setupOfGrammar } from '../project/setup';
import { withEncoding } from '../project/setup-edits';
import { encodeText } from '../text/bytes';
import { SourceText } from '../text/source-text';
import { toLsp } from './diagnostics';
import { encodingDiagnostics } from './encodings';
import type { OpenFile } from './open-files';
import { textOfFile } from './setup-files';
import { creatingEdit, unlessRefused } from './workspace-edits';

/** Names the encoding in the grammar's setup, upon which the editor reopens the file in it. */
async function declaring(context: ServerContext, { uri, file }: OpenFile, encoding: string): Promise<WorkspaceEdit> {
  const setup = (await context.workspace.resolve(uri)).found?.setup ?? setupOfGrammar(file);
  const config = setup.config ?? nearestConfig(dirname(file)) ?? join(dirname(file), CONFIG_NAME);
  const old = await textOfFile(context, config);
  const newText = withEncoding({ file: config, text: old }, setup, file, encoding);
  const range = new SourceText(old).rangeOf({ start: 0, end: Buffer.byteLength(old) });
  return creatingEdit(context, [{ file: config, range, newText }]);
}

/** The editor takes the file for UTF-8, and so will save the right text as that. Nothing, if that would undo an edit. */
async function recoding(
  { uri, file, document: { text }, lineEnd }: OpenFile,
  encoding: string,
): Promise<WorkspaceEdit | undefined> {
  const stored = await readStored(file);
  // Decoders differ in how many marks stand for a run of bad bytes.
  const outline = (bytes: Buffer): string => bytes.toString().replace(/\ufffd+/g, '?');
  if (outline(encodeText(stored.toString())) !== outline(text.bytes)) return undefined;
  const newText = (await readWhole(file, { encoding })).toString().replaceAll('\n', lineEnd);
  if (newText.includes('\ufffd')) return undefined;
  return { changes: { [uri]: [{ range: text.rangeOf({ start: 0, end: text.bytes.length }), newText }] } };
}

/** For a file in a legacy encoding that nothing names. */
export async function encodingFixes(context: ServerContext, open: OpenFile): Promise<CodeAction[]> {
  const { encoding, likely } = open.misreading ?? {};
  if (encoding !== undefined || likely === undefined) return [];
  const diagnostics = encodingDiagnostics(open).map((diagnostic) => toLsp(context, open.uri, diagnostic));
  const edits = {
    [`Set the encoding ${likely} in ${CONFIG_NAME}`]:
      open.kind === 'rules' ? await declaring(context, open, likely).catch(unlessRefused) : undefined,
    [`Convert the file from ${likely} to UTF-8`]: await recoding(open, likely).catch(unlessUnreadable),
  };
  return Object.entries(edits).flatMap(([title, edit]) =>
    edit ? { title, kind: CodeActionKind.QuickFix, diagnostics, edit } : [],
  );
}
