import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { isFile } from '../connection/places';

/** Asks where to save a drawing of the document's input. The file appears whole or not at all. */
export async function exportSvg(client: BaseLanguageClient, source: vscode.Uri, svg: string): Promise<void> {
  const defaultUri = isFile(source) ? source.with({ path: `${source.path.replace(/\.[^./]*$/, '')}.svg` }) : undefined;
  const target = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ['svg'] }, title: 'Export SVG' });
  if (!target) return;
  const { fs } = vscode.workspace;
  const draft = target.with({ path: `${target.path}.${crypto.randomUUID()}` });
  try {
    await fs.writeFile(draft, new TextEncoder().encode(svg));
    await fs.rename(draft, target, { overwrite: true });
  } catch (error) {
    client.error('The drawing was not saved.', error, false);
    // A modal message's detail is plain text, where a notification would read links in a file's name.
    void vscode.window.showErrorMessage('The drawing could not be saved.', { modal: true, detail: String(error) });
    await fs.delete(draft).then(undefined, (failure: unknown) => {
      if (!(failure instanceof vscode.FileSystemError && failure.code === 'FileNotFound')) throw failure;
    });
  }
}
