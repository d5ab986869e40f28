import type { RenameFilesParams, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { SourceText } from '../../base/source-text';
import { editsOf, replacing, type Edit } from '../../documents/edits';
import { pathsOf, readConfig } from '../../syntax/config/treeloom-json';
import { kindOfName } from '../../syntax/file-kinds';
import { distinctFiles, isSameFile } from '../../workspace/files/file-identity';
import { dirname, isWithin, join, relative } from '../../workspace/files/paths';
import { unlessUnreadable } from '../../workspace/files/read';
import { nearestConfig, pathFrom } from '../../workspace/setups/config';
import { authoredFileOf, referencesOf } from '../../workspace/setups/references';
import { fileNamedIn } from '../../workspace/setups/setup';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import { unlessRefused, workspaceEdit } from '../session/workspace-edits';

type Move = [from: string, to: string];

function movedBy(moves: Move[], file: string): string {
  for (const [from, to] of moves) {
    if (isWithin(from, file)) return join(to, relative(from, file));
    if (isSameFile(from, file)) return to;
  }
  return file;
}

/** The paths of a `treeloom.json` that would lead nowhere after the moves. It may be moving too. */
function editsOfConfig(config: string, text: SourceText, moves: Move[]): Edit[] {
  const newConfig = movedBy(moves, config);
  const paths = readConfig(text.bytes).setups.flatMap((entry) => [...pathsOf(entry), ...entry.places.inputs]);
  const changes = paths.flatMap((named) => {
    const file = movedBy(moves, fileNamedIn(config, named.path));
    const isStillRight = named.path.startsWith('!') || fileNamedIn(newConfig, named.path) === file;
    return isStillRight ? [] : replacing(named, JSON.stringify(pathFrom(newConfig, file)));
  });
  return editsOf(text, changes, config);
}

/** The same for the files that a grammar includes, and its word lists. */
function editsOfGrammar(grammar: string, bytes: Buffer, moves: Move[]): Edit[] {
  const file = authoredFileOf({ file: grammar }, bytes);
  const changes = [...(file?.includes ?? []), ...(file?.lists ?? [])].flatMap((path) => {
    const named = movedBy(moves, fileNamedIn(grammar, path.text));
    return fileNamedIn(movedBy(moves, grammar), path.text) === named
      ? []
      : replacing(path, pathFrom(movedBy(moves, grammar), named));
  });
  return file ? editsOf(file.text, changes, grammar) : [];
}

async function editsFor({ workspace, validationCache }: ServerContext, { files }: RenameFilesParams): Promise<Edit[]> {
  const moves = files.map(({ oldUri, newUri }): Move => [fileOf(oldUri), fileOf(newUri)]);
  validationCache.scans.recheck();
  const configs = distinctFiles([
    ...(await validationCache.scans.all()).flatMap((scan) =>
      scan.files.filter((file) => kindOfName(file) === 'config'),
    ),
    ...(await Promise.all(moves.map(([from]) => nearestConfig(dirname(from))))).flatMap((config) => config ?? []),
  ]);
  const edits: Edit[] = [];
  for (const config of configs) {
    const bytes = await workspace.read(config).catch(unlessUnreadable);
    if (bytes) edits.push(...editsOfConfig(config, new SourceText(bytes), moves));
  }
  const setups = (await validationCache.scans.all()).flatMap((scan) => scan.setups);
  const grammars = await Promise.all(setups.map(({ setup }) => referencesOf(setup.grammars, workspace.openText)));
  for (const grammar of distinctFiles(grammars.flatMap(({ authored }) => [...authored.keys()]))) {
    const bytes = await workspace.read(grammar).catch(unlessUnreadable);
    if (bytes) edits.push(...editsOfGrammar(grammar, bytes, moves));
  }
  return edits;
}

/** Keeps `treeloom.json`, `@include` and `@for` pointing at the files and folders that the editor renames. */
export async function willRenameFiles(
  context: ServerContext,
  params: RenameFilesParams,
): Promise<WorkspaceEdit | null> {
  const edits = await editsFor(context, params);
  return (edits.length > 0 ? await workspaceEdit(context, edits).catch(unlessRefused) : undefined) ?? null;
}
