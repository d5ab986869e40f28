import { FileError, UsageError, UserError } from '../../base/errors';
import { limits } from '../../base/limits';
import { isUtf8 } from '../../base/utf8';
import { listOf } from '../../base/wording';
import { currentConfinement } from '../files/confinement';
import { basename, dirname, relative, resolve } from '../files/paths';
import { exists, inspect, plainTextOf, unlessUnreadable } from '../files/read';
import { host } from '../host';
import { referencesOf, type OpenText } from './references';
import { filesOf, type Setup } from './setup';

// The files of a setup as they were at a git revision.

async function commitOf(folder: string, revision: string, lead: string): Promise<string> {
  if (currentConfinement())
    throw new UserError('Git is not run in an untrusted workspace. Trust the workspace to compare with a commit.');
  if (/^-|[\0\n]/.test(revision) || revision === '') throw new UsageError(`${lead} it cannot be a git revision.`);
  const found = await host.git(folder, ['rev-parse', '--verify', '--end-of-options', `${revision}^{commit}`]);
  if (typeof found !== 'string' && /^[0-9a-f]{40,64}$/.test(found.toString().trim())) return found.toString().trim();
  const reason = /^git (is not installed|cannot be run)/.test(String(found))
    ? String(found)
    : /not a git repository/.test(String(found))
      ? 'the grammar is not in a git repository'
      : /dubious ownership/.test(String(found))
        ? 'git does not trust the repository'
        : "it is no commit of the grammar's git repository";
  throw new UsageError(`${lead} ${reason}.`);
}

/** Nothing, if the file is to be taken as it is now: git does not follow it, or it is large and the same. */
async function storedAt(commit: string, file: string): Promise<Buffer | undefined> {
  const path = host.destinationOf(resolve(file)) ?? resolve(file);
  let folder = dirname(path);
  while (!(await exists(folder)) && dirname(folder) !== folder) folder = dirname(folder);
  const name = relative(folder, path).replaceAll(host.paths.sep, '/');
  if (((await inspect(file).catch(unlessUnreadable))?.size ?? 0) > limits.documentBytes) {
    const changed = await host.git(folder, [
      'diff',
      '--name-only',
      '--no-ext-diff',
      '--no-textconv',
      commit,
      '--',
      name,
    ]);
    if (typeof changed === 'string' || changed.length === 0) return undefined;
  }
  const stored = await host.git(folder, ['cat-file', 'blob', `${commit}:./${name}`]);
  if (typeof stored !== 'string') return stored;
  if (stored.includes('maxBuffer'))
    throw new FileError(file, 'its old version is too large to read from git. Check it out, and name it');
  return typeof (await host.git(folder, ['ls-files', '--error-unmatch', '--', name])) === 'string'
    ? undefined
    : Buffer.alloc(0);
}

function folderOf({ grammars }: Setup): string {
  return dirname(resolve(grammars.at(0)?.file ?? '.'));
}

/** A file that changes with every commit and checkout. Call it only once a revision has been read. */
export async function commitLogOf(setup: Setup): Promise<string | undefined> {
  const path = await host.git(folderOf(setup), ['rev-parse', '--git-path', 'logs/HEAD']);
  return typeof path === 'string' ? undefined : resolve(folderOf(setup), path.toString().trimEnd());
}

/** By file. One that has been added since is empty. `lead` opens the message that says why there is no such revision. */
export async function textsAtRevision(setup: Setup, revision: string, lead: string): Promise<Map<string, Buffer>> {
  const commit = await commitOf(folderOf(setup), revision, lead);
  const [texts, seen] = [new Map<string, Buffer>(), new Set<string>()];
  const opened: OpenText = (file) => {
    const bytes = texts.get(file);
    return bytes && { bytes };
  };
  // An old grammar may name other files than the new one does.
  for (let files = filesOf({ ...setup, config: undefined, included: undefined, lists: undefined }); files.length > 0;) {
    for (const file of files) {
      const stored = seen.size < seen.add(file).size ? await storedAt(commit, file) : undefined;
      const encoding = (
        setup.grammars.find((source) => source.file === file) ??
        (stored && isUtf8(stored) ? undefined : setup.grammars[0])
      )?.encoding;
      if (stored) texts.set(file, await plainTextOf(file, [stored], { encoding }));
    }
    const { included, lists } = await referencesOf(setup.grammars, opened);
    files = [...included, ...lists].filter((file) => !seen.has(file));
  }
  if (
    texts.size === 0 &&
    (await Promise.all(setup.grammars.map(({ file }) => inspect(file)))).every(
      ({ size }) => size <= limits.documentBytes,
    )
  )
    throw new UsageError(
      `Git does not follow ${listOf(
        setup.grammars.map(({ file }) => basename(file)),
        3,
        'or',
      )}, so there is no older version to compare with.`,
    );
  return texts;
}
