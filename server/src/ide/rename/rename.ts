import type { PrepareRenameParams, RenameParams, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Range } from '../../base/range';
import { nameAt } from '../../documents/authored-names';
import { editsOf, Refusal, type Edit } from '../../documents/edits';
import { subjectAt } from '../../documents/occurrences';
import { RuleDocument } from '../../documents/rule-document';
import type { ServerContext } from '../session/context';
import { checkEncoding } from '../session/encodings';
import type { OpenFile } from '../session/open-files';
import { workspaceEdit } from '../session/workspace-edits';
import { renameAuthored } from './authored-rename';
import { renameLabel } from './labels-across-setups';
import { checkLabel, renameVariable } from './refusals';

async function renameEdits(
  context: ServerContext,
  open: OpenFile,
  { position, newName }: RenameParams,
  signal: AbortSignal,
): Promise<Edit[]> {
  await checkEncoding(context, open.file, '');
  const { document } = open;
  const name = nameAt(document, document.text.offsetAt(position));
  if (name) return renameAuthored(context, open, name, newName, signal);
  const subject = subjectAt(document, document.text.offsetAt(position));
  if (!subject) throw new Refusal('Only labels, variables, attributes, values and holes can be renamed.');
  if (subject.kind === 'variable')
    return document instanceof RuleDocument ? editsOf(document.text, renameVariable(document, subject, newName)) : [];
  checkLabel(newName);
  if (document instanceof RuleDocument && document.dialect.isVersion2 && /[|${}\\]/.test(newName.replace(/\$$/, '')))
    throw new Refusal('In version 2, a label cannot be renamed to one with | $ { } or a backslash.');
  if (subject.label === newName) return [];
  return renameLabel(context, open, [subject.label, newName], signal);
}

export function prepareRename(
  _: unknown,
  { document }: OpenFile,
  { position }: PrepareRenameParams,
): Range | undefined {
  const offset = document.text.offsetAt(position);
  const span = nameAt(document, offset) ?? subjectAt(document, offset)?.span;
  return span && document.text.rangeOf(span);
}

export async function rename(
  context: ServerContext,
  open: OpenFile,
  params: RenameParams,
  signal: AbortSignal,
): Promise<WorkspaceEdit> {
  return workspaceEdit(context, await renameEdits(context, open, params, signal), open.file);
}
