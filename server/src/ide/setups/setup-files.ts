import type { WorkspaceEdit } from 'vscode-languageserver-protocol';
import { Cancelled } from '../../base/errors';
import { SourceText } from '../../base/source-text';
import { Refusal, type Edit } from '../../documents/edits';
import { kindOfName } from '../../syntax/file-kinds';
import { readTransformations } from '../../syntax/transforms-file';
import { readWeights } from '../../syntax/weights-file';
import { basename, isAbsolute } from '../../workspace/files/paths';
import { exists } from '../../workspace/files/read';
import type { Setup } from '../../workspace/setups/setup';
import { fileOfSetup } from '../../workspace/setups/setup-edits';
import type { ServerContext } from '../session/context';
import { checkWritable, creatingEdit } from '../session/workspace-edits';

// Edits of the files in which a setup keeps its weights and transformations.

interface SetupFile {
  setup: Setup;
  key: 'weights' | 'transforms';
  input: string;
}

const NEW_FILE = 'Use a New File';
const OVERWRITE = 'Write to It';

export async function textOfFile({ workspace }: ServerContext, file: string): Promise<string> {
  return workspace.find(file) || (await exists(file)) ? String(await workspace.read(file)) : '';
}

/** Whether the file is what the setup takes it for, so that writing to it loses nothing else. */
export async function isSafeToWrite(context: ServerContext, { setup, key }: SetupFile): Promise<boolean> {
  const file = setup[key];
  if (typeof file !== 'string') return true;
  const bytes = Buffer.from(await textOfFile(context, file));
  if (key === 'transforms') return kindOfName(file) === key || readTransformations(bytes).problems.length === 0;
  return readWeights(bytes).problems.every(({ code }) => code === 'duplicate-weight');
}

/** The same, or with a new file if the setup names one that holds something else and the user wants that kept. */
export async function confirmed(context: ServerContext, target: SetupFile): Promise<SetupFile> {
  const { setup, key } = target;
  const file = setup[key];
  if (typeof file !== 'string') return target;
  checkWritable(file);
  if (await isSafeToWrite(context, target)) return target;
  const effect = key === 'weights' ? 'would be replaced' : 'would be added to';
  // A client may read [text](target) as a link.
  const message = `The setup keeps its ${key} in ${basename(file).replaceAll('](', '] (')}, but that holds other text, which ${effect}.`;
  const answer = await context.editor.warn(message, NEW_FILE, OVERWRITE);
  if (answer === OVERWRITE) return target;
  if (answer === NEW_FILE) return { ...target, setup: { ...setup, [key]: undefined } };
  throw new Cancelled();
}

/** One edit that gives a setup's weights or transformations a new text, and makes and registers the file if need be. */
export async function editOfSetupFile(
  context: ServerContext,
  { setup, key, input }: SetupFile,
  change: (old: string) => string,
): Promise<{ file: string; edit: WorkspaceEdit }> {
  if (!isAbsolute(input)) throw new Refusal('Save these examples first, so that there is a folder to write to.');
  const { file, config } = await fileOfSetup(setup, key, input, (path) => textOfFile(context, path));
  checkWritable(file);
  const edits: Required<Edit>[] = [];
  for (const { file: path, text } of [
    { file, text: change(await textOfFile(context, file)) },
    ...(config ? [config] : []),
  ]) {
    const old = await textOfFile(context, path);
    const kept = text.startsWith(old) ? old : '';
    const range = new SourceText(old).rangeOf({ start: Buffer.byteLength(kept), end: Buffer.byteLength(old) });
    edits.push({ file: path, range, newText: text.slice(kept.length) });
  }
  return { file, edit: await creatingEdit(context, edits) };
}
