import { limits } from '../base/limits';
import { plural } from '../base/wording';
import { kindOfName, type FileKind } from '../syntax/file-kinds';
import { filesUnder } from '../workspace/files/folders';
import { withoutForeignFiles } from '../workspace/files/foreign-files';
import { relative, withSlashes } from '../workspace/files/paths';
import { asPath, matcherOf } from '../workspace/files/patterns';
import { exists } from '../workspace/files/read';
import { host } from '../workspace/host';
import type { Reporter } from './reporter';

// From the paths on a command line to files.

const WILDCARD = /[*?]/;

async function matchesOf(pattern: string): Promise<string[]> {
  const parts = asPath(pattern).split('/');
  const rest = parts.splice(parts.findIndex((part) => WILDCARD.test(part)));
  const root = parts.length === 0 ? '.' : `${parts.join('/')}/`;
  const matches = matcherOf([rest.join('/')]);
  const { files } = await filesUnder(root, { depth: rest.includes('**') ? Infinity : rest.length - 1 });
  return files.filter((file) => matches(withSlashes(relative(root, file))));
}

/** cmd and PowerShell leave wildcards to the program. A pattern that matches nothing stays, to be reported as missing. */
export async function withWildcardsExpanded(paths: string[]): Promise<string[]> {
  const files = paths.map(async (path) => {
    const found = WILDCARD.test(path) && !(await exists(path)) ? await matchesOf(path) : [];
    return found.length > 0 ? found : [path];
  });
  return (await Promise.all(files)).flat();
}

/** Each folder gives way to the files under it whose kind is wanted. Reading any other path will say what is wrong with it. */
export async function withFoldersOpened(
  paths: string[],
  isWanted: (kind: FileKind | undefined) => boolean,
  reporter: Reporter,
): Promise<string[]> {
  const files = (await withWildcardsExpanded(paths)).map(async (path) => {
    const status = await host.stat(path).catch(() => undefined);
    if (status?.kind !== 'folder') return [path];
    const { files: found, isCut } = await filesUnder(path);
    if (isCut)
      reporter.notice(
        `${path} has more than ${plural(limits.folderEntries, 'file')}, so its deepest folders are left out.`,
      );
    return withoutForeignFiles(found.filter((file) => isWanted(kindOfName(file))));
  });
  return [...new Set((await Promise.all(files)).flat())];
}
