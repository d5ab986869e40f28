import * as vscode from 'vscode';
import type { FileAnswer, FileOperations, FileQuestion } from '../../../server/src/ide/protocol';

// Reads files for a server that cannot reach them.

const CODES: Partial<Record<string, string>> = {
  FileNotFound: 'ENOENT',
  FileNotADirectory: 'ENOTDIR',
  FileIsADirectory: 'EISDIR',
  NoPermissions: 'EACCES',
};
const KEPT_BYTES = 1024 * 1024;
const KEPT_MS = 10_000;
const LETTERS_AT_ONCE = 8192;

/** By version and URI: a large file while its pieces are asked for, since VS Code can only read it whole. */
const kept = new Map<string, { bytes: Uint8Array; timer: ReturnType<typeof setTimeout> }>();

function kindOf(type: vscode.FileType): 'file' | 'folder' {
  return type & vscode.FileType.Directory ? 'folder' : 'file';
}

async function contentOf(uri: vscode.Uri, version: string): Promise<Uint8Array> {
  const key = `${version} ${uri.toString()}`;
  const bytes = kept.get(key)?.bytes ?? (await vscode.workspace.fs.readFile(uri));
  clearTimeout(kept.get(key)?.timer);
  if (bytes.length > KEPT_BYTES) kept.set(key, { bytes, timer: setTimeout(() => kept.delete(key), KEPT_MS) });
  return bytes;
}

function base64Of(bytes: Uint8Array): string {
  let letters = '';
  for (let at = 0; at < bytes.length; at += LETTERS_AT_ONCE)
    letters += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + LETTERS_AT_ONCE)) as string;
  return btoa(letters);
}

async function valueOf(question: FileQuestion): Promise<FileOperations[keyof FileOperations][1]> {
  const uri = vscode.Uri.parse(question.uri);
  if (question.operation === 'read')
    return base64Of(
      (await contentOf(uri, question.version)).subarray(question.start, question.start + question.length),
    );
  if (question.operation === 'list') {
    // A link to a folder could lead round in a circle.
    const entries = (await vscode.workspace.fs.readDirectory(uri)).filter(
      ([, type]) => type === vscode.FileType.Directory || type & vscode.FileType.File,
    );
    return entries.map(([name, type]) => ({ name, kind: kindOf(type) }));
  }
  const { type, size, mtime } = await vscode.workspace.fs.stat(uri);
  return { kind: kindOf(type), size, mtime };
}

export async function answerAboutFile(question: FileQuestion): Promise<FileAnswer> {
  try {
    return { value: await valueOf(question) };
  } catch (error) {
    const code = error instanceof vscode.FileSystemError ? CODES[error.code] : undefined;
    return { error: { code, message: error instanceof Error ? error.message : String(error) } };
  }
}
