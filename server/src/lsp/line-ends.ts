import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { Edit } from '../ide/edits';
import type { OpenFile } from './open-files';
import type { Workspace } from './workspace';

// Documents hold only line feeds, and not every client converts the line ends of an edit.

const SAMPLE_BYTES = 64 * 1024;

/** The zero is the other half of a character in UTF-16. */
async function lineEndOnDisk(file: string): Promise<string> {
  const head = await buffer(createReadStream(file, { end: SAMPLE_BYTES })).catch(() => Buffer.alloc(0));
  return head.includes('\r\n') || head.includes('\r\0\n') ? '\r\n' : '\n';
}

export async function lineEndOf(workspace: Workspace, file: string): Promise<string> {
  return workspace.find(file)?.lineEnd ?? lineEndOnDisk(file);
}

/** The edits, with the line ends of the files that they go into. */
export function withLineEnds(workspace: Workspace, open: OpenFile, edits: Edit[]): Promise<Edit[]> {
  return Promise.all(
    edits.map(async (edit) => {
      const { file, newText } = edit;
      if (!newText.includes('\n')) return edit;
      const lineEnd = file === undefined ? open.lineEnd : await lineEndOf(workspace, file);
      return { ...edit, newText: newText.replaceAll('\n', lineEnd) };
    }),
  );
}
