import { existsSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import type { WorkspaceEdit } from 'vscode-languageserver';
import type { Setup } from '../project/setup';
import { fileOfSetup, type FileText } from '../project/setup-edits';
import { SourceText } from '../text/source-text';
import type { ServerContext } from './context';
import { lineEndOf } from './line-ends';

/** One edit that gives a setup's weights or transformations a new text, and makes and registers the file if need be. */
export async function editOfSetupFile(
  { workspace, projects }: ServerContext,
  { setup, key, input }: { setup: Setup; key: 'weights' | 'transforms'; input: string },
  change: (old: string) => string,
): Promise<{ file: string; edit: WorkspaceEdit }> {
  if (!isAbsolute(input)) throw new Error('Save these examples first, so that there is a folder to write to.');
  const read = async (file: string): Promise<string> =>
    workspace.find(file) || existsSync(file) ? String(await workspace.read(file)) : '';
  const { file, config } = await fileOfSetup(setup, key, input, read);
  if (file.endsWith('.gz')) throw new Error(`${basename(file)} is gzipped, and cannot be edited. Unpack it first.`);
  const texts: FileText[] = [{ file, text: change(await read(file)) }, ...(config ? [config] : [])];
  const documentChanges: WorkspaceEdit['documentChanges'] = [];
  for (const { file: path, text } of texts) {
    const [uri, old] = [projects.uriOf(path), await read(path)];
    if (!existsSync(path)) documentChanges.push({ kind: 'create', uri, options: { ignoreIfExists: true } });
    const lineEnd = await lineEndOf(workspace, path);
    const kept = text.startsWith(old) ? old : '';
    const range = new SourceText(old).rangeOf({ start: Buffer.byteLength(kept), end: Buffer.byteLength(old) });
    documentChanges.push({
      textDocument: { uri, version: null },
      edits: [{ range, newText: text.slice(kept.length).replaceAll('\n', lineEnd) }],
    });
  }
  return { file, edit: { documentChanges } };
}
