import { SourceText } from '../../base/source-text';
import { isUtf8 } from '../../base/utf8';
import { Refusal, type Fix } from '../../documents/edits';
import type { CauseFix } from '../../explain/report';
import { readWhole } from '../../workspace/files/read';
import type { ServerContext } from '../session/context';
import { fileOf } from '../session/open-files';
import type { Handler } from '../session/setup-request';
import { workspaceEdit } from '../session/workspace-edits';

// The edits that causes come with.

/** Nothing, if a text has changed since the edits were tried. */
export async function currentFix(
  { workspace }: ServerContext,
  own: { file: string; text: SourceText },
  { title, edits, selection }: CauseFix,
): Promise<Fix | undefined> {
  for (const { file, range, oldText } of edits) {
    const text = file === undefined ? own.text : (workspace.standIn(file)?.document.text ?? (await textOnDisk(file)));
    if (text && text.slice(text.spanOf(range)).normalize() !== oldText.normalize()) return undefined;
  }
  return {
    title,
    edits: edits.map(({ file, range, newText }) => ({ file, range, newText })),
    reveal: { file: edits[0].file ?? own.file, selection },
  };
}

/** Nothing for a file in a legacy encoding, which the edit's own check refuses. */
async function textOnDisk(file: string): Promise<SourceText | undefined> {
  const bytes = await readWhole(file);
  return isUtf8(bytes) ? new SourceText(bytes) : undefined;
}

/** For a fix that the user has chosen in a client's own view. */
export const fixRequest: Handler<'treeloom/fix'> = async (context, { textDocument: { uri }, fix, text }) => {
  const [file, document] = [fileOf(uri), await context.workspace.documentAt(uri, text)];
  const current = await currentFix(context, { file, text: document.text }, fix);
  if (!current)
    throw new Refusal('The text has changed since this fix was tried. Wait for the new causes, and choose again.');
  return { edit: await workspaceEdit(context, current.edits, file) };
};
