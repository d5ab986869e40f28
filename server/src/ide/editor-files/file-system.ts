import { URI } from 'vscode-uri';
import { partsOfVirtualPath, virtualPathOf } from '../../base/virtual-paths';
import type { FileStatus, FileSystem, Machine } from '../../workspace/host';
import type { FileAnswer, FileOperations, FileQuestion } from '../protocol';
import { virtualPaths } from './paths';

export type AskFile = (question: FileQuestion) => Promise<FileAnswer>;

const CHUNK_BYTES = 1024 * 1024;

function uriOf(file: string): string {
  return URI.from(partsOfVirtualPath(file) ?? { scheme: 'file', path: file }).toString();
}

/** The files of a browser or a virtual workspace, which only the editor can read. */
export function editorFileSystem(askFile: AskFile, fileLimit: Machine['fileLimit']): FileSystem {
  async function ask<Operation extends keyof FileOperations>(
    operation: Operation,
    file: string,
    more: FileOperations[Operation][0],
  ): Promise<FileOperations[Operation][1]> {
    const answer = await askFile({ operation, uri: uriOf(file), ...more } as FileQuestion);
    if ('error' in answer) throw Object.assign(new Error(answer.error.message), { code: answer.error.code });
    return answer.value;
  }

  async function stat(file: string): Promise<FileStatus> {
    const { kind, size, mtime } = await ask('stat', file, {});
    // A virtual folder's time need not change when a file comes or goes.
    const stamp = kind === 'folder' ? JSON.stringify(await ask('list', file, {})) : `${size} ${mtime}`;
    return { kind, size, stamp, isFresh: false };
  }

  async function* read(file: string, most = Infinity): AsyncGenerator<Buffer> {
    const { kind, size, mtime } = await ask('stat', file, {});
    if (kind === 'folder') throw Object.assign(new Error('It is a folder.'), { code: 'EISDIR' });
    // The editor reads a file whole, however little of it is wanted.
    if (fileLimit && size > fileLimit.bytes) throw new Error(fileLimit.complaint);
    for (let start = 0; start < most; start += CHUNK_BYTES) {
      const piece = { start, length: Math.min(CHUNK_BYTES, most - start), version: `${size} ${mtime}` };
      const chunk = Buffer.from(await ask('read', file, piece), 'base64');
      if (chunk.length > 0) yield chunk;
      if (chunk.length < CHUNK_BYTES) return;
    }
  }

  return {
    ...{ paths: virtualPaths, ignoresCase: false, uriOf, stat, read },
    pathOf: (uri) => (uri.startsWith('untitled:') ? undefined : virtualPathOf(URI.parse(uri))),
    list: (folder) => ask('list', folder, {}),
    exists: (file) => ask('stat', file, {}).then(Boolean, () => false),
    destinationOf: (file) => virtualPaths.resolve(file),
    identify: () => undefined,
    git: () => Promise.resolve('git cannot be run in a browser or a virtual workspace'),
  };
}
