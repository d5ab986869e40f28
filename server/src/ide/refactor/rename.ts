import type { CancellationToken, RenameParams, ServerCapabilities } from 'vscode-languageserver';
import { editsOf, Refusal, type Edit } from '../../documents/edits';
import { subjectAt } from '../../documents/occurrences';
import { RuleDocument } from '../../documents/rule-document';
import { controllerFor, type ServerContext } from '../session/context';
import { checkEncoding } from '../session/encodings';
import type { OpenFile } from '../session/open-files';
import { forOpenFile } from '../session/requests';
import { workspaceEdit } from '../session/workspace-edits';
import { renameLabel } from './label-rename';
import { checkLabel, renameVariable } from './rename-checks';

async function renameEdits(
  context: ServerContext,
  open: OpenFile,
  { position, newName }: RenameParams,
  token: CancellationToken,
): Promise<Edit[]> {
  await checkEncoding(context, open.file, '');
  const { document } = open;
  const subject = subjectAt(document, document.text.offsetAt(position));
  if (!subject) throw new Refusal('Only labels and variables can be renamed.');
  if (subject.kind === 'variable')
    return document instanceof RuleDocument ? editsOf(document.text, renameVariable(document, subject, newName)) : [];
  checkLabel(newName);
  if (subject.label === newName) return [];
  return renameLabel(context, open, [subject.label, newName], controllerFor(token).signal);
}

export function registerRename(context: ServerContext): ServerCapabilities {
  const { connection, capabilities } = context;
  connection.onPrepareRename(
    forOpenFile(context, ({ document }, { position }) => {
      const subject = subjectAt(document, document.text.offsetAt(position));
      return subject && document.text.rangeOf(subject.span);
    }),
  );
  connection.onRenameRequest(
    forOpenFile(context, async (open, params, token) =>
      workspaceEdit(context, await renameEdits(context, open, params, token), open.file),
    ),
  );
  return { renameProvider: capabilities.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true };
}
