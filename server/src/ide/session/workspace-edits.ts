import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { Refusal, type Edit } from '../../documents/edits';
import { mayWrite, OUTSIDE } from '../../workspace/files/confinement';
import { basename } from '../../workspace/files/paths';
import { exists, readStored, unlessUnreadable } from '../../workspace/files/read';
import type { ServerContext } from './context';
import { checkEncoding } from './encodings';

// Every edit leaves the server through here, so that none can damage a file.

const SAMPLE_BYTES = 64 * 1024;

/** Documents hold only line feeds, and not every client converts the line ends of an edit. */
async function lineEndOf({ workspace }: ServerContext, file: string): Promise<string> {
  const open = workspace.find(file);
  if (open) return open.lineEnd;
  const head = await readStored(file, SAMPLE_BYTES).catch(unlessUnreadable);
  // The zero is the other half of a character in UTF-16.
  return (head?.includes('\r\n') ?? false) || head?.includes('\r\0\n') ? '\r\n' : '\n';
}

export function checkWritable(file: string): void {
  if (!mayWrite(file)) throw new Refusal(`${basename(file)} is not edited: ${OUTSIDE}.`);
  if (file.endsWith('.gz')) throw new Refusal(`${basename(file)} is gzipped, and cannot be edited. Unpack it first.`);
}

/** For the document that the user is working in. The edits get its line ends. */
export async function textEdits(context: ServerContext, file: string, edits: TextEdit[]): Promise<TextEdit[]> {
  if (edits.length === 0) return [];
  await checkEncoding(context, file, edits.map(({ newText }) => newText).join(''));
  const lineEnd = await lineEndOf(context, file);
  return edits.map(({ range, newText }) => ({ range, newText: newText.replaceAll('\n', lineEnd) }));
}

async function editsByUri(context: ServerContext, edits: Edit[], own?: string): Promise<Map<string, TextEdit[]>> {
  const byFile = new Map<string, Edit[]>();
  for (const edit of edits) {
    const file = edit.file ?? own ?? '';
    if (!byFile.get(file)?.push(edit)) byFile.set(file, [edit]);
  }
  for (const file of byFile.keys()) if (file !== own) checkWritable(file);
  const byUri = new Map<string, TextEdit[]>();
  for (const [file, some] of byFile) {
    const checked = await textEdits(context, file, some);
    const uri = context.workspace.uriOf(file);
    byUri.set(uri, [...(byUri.get(uri) ?? []), ...checked]);
  }
  return byUri;
}

/** `own` is the file that was asked about. It is the user's to edit, wherever it lies. */
export async function workspaceEdit(context: ServerContext, edits: Edit[], own?: string): Promise<WorkspaceEdit> {
  return { changes: Object.fromEntries(await editsByUri(context, edits, own)) };
}

/** For files that may not exist yet. A client that cannot be told to create one gets plain edits of its empty text. */
export async function creatingEdit(context: ServerContext, edits: Required<Edit>[]): Promise<WorkspaceEdit> {
  const { documentChanges, resourceOperations } = context.capabilities.workspace?.workspaceEdit ?? {};
  if (!documentChanges || !resourceOperations?.includes('create')) return workspaceEdit(context, edits);
  const changes = Array.from(await editsByUri(context, edits), ([uri, some]) => ({
    textDocument: { uri, version: null },
    edits: some,
  }));
  const present = await Promise.all(edits.map(({ file }) => exists(file)));
  const creations = edits
    .filter((_, at) => !present[at])
    .map(
      ({ file }) =>
        ({ kind: 'create', uri: context.workspace.uriOf(file), options: { ignoreIfExists: true } }) as const,
    );
  return { documentChanges: [...creations, ...changes] };
}

/** A `catch` handler for an edit that is only offered. */
export function unlessRefused(error: unknown): undefined {
  if (error instanceof Refusal) return undefined;
  throw error;
}
