import { readdir, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { extensionOf } from '../formats/dialects';
import { kindOfName, type FileKind } from '../formats/file-kinds';
import type { Resolution } from './discovery';
import type { Setup } from './setup';

const MOST_FILES = 5000;
export const SENTENCE_EXTENSIONS = ['.txt', '.sentences', '.tok'];

/** The files in and under a folder, nearest first, without those of hidden folders and `node_modules`. */
export async function filesUnder(root: string): Promise<string[]> {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    if (files.length + folders.length > MOST_FILES * 10) break;
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
    }
  }
  return files;
}

/** Each folder gives way to the files under it whose kind is wanted. Reading any other path will say what is wrong with it. */
export async function withFoldersOpened(
  paths: string[],
  isWanted: (kind: FileKind | undefined) => boolean,
): Promise<string[]> {
  const files = paths.map(async (path) => {
    const status = await stat(path).catch(() => undefined);
    return status?.isDirectory() ? (await filesUnder(path)).filter((file) => isWanted(kindOfName(file))) : [path];
  });
  return [...new Set((await Promise.all(files)).flat())];
}

/**
 * The files of examples, trees and sentences that a setup serves, examples first.
 * Plain text counts only where it was named or shares the grammar's stem: a folder's other text is seldom input.
 */
export async function inputFilesOf(setup: Setup, resolve: (file: string) => Promise<Resolution>): Promise<string[]> {
  const home = setup.config ?? setup.grammars.at(0)?.file ?? '';
  if (!isAbsolute(home)) return [];
  const served: string[] = [];
  for (const file of (await filesUnder(dirname(home))).slice(0, MOST_FILES)) {
    const kind = kindOfName(file);
    const isMarked = kind === 'examples' || kind === 'treebank';
    if (!isMarked && (kind || !SENTENCE_EXTENSIONS.includes(extensionOf(file)))) continue;
    const { found } = await resolve(file);
    const isSame =
      found?.setup.name === setup.name &&
      found.setup.config === setup.config &&
      found.setup.grammars[0].file === setup.grammars[0].file;
    if (isSame && (isMarked || found.reason !== 'folder')) served.push(file);
  }
  const isExamples = (file: string): number => Number(kindOfName(file) === 'examples');
  return served.sort((a, b) => isExamples(b) - isExamples(a));
}
