import { basename } from 'node:path';
import { LSPErrorCodes, ResponseError, type RenameParams } from 'vscode-languageserver';
import { RuleDocument } from '../analysis/rule-document';
import { readConfig } from '../formats/config-file';
import { editsOf, replacing, type Edit } from '../ide/edits';
import { occurrencesOf, subjectAt } from '../ide/occurrences';
import { checkLabel, Refusal, renameVariable } from '../ide/rename';
import { streamFile } from '../project/files';
import { SourceText } from '../text/source-text';
import type { ServerContext } from './context';
import { forOpenFile, workspaceEdit } from './features';
import { labelScope } from './navigation';
import type { OpenFile } from './open-files';

/** Editors hold no larger file in a way that lets it be edited. */
const MOST_BYTES = 32 * 1024 * 1024;

async function mentions(file: string, label: string): Promise<boolean> {
  const pattern = new RegExp(`[\\s(:[]${label.replace(/[^\w]/g, '\\$&')}[\\s(),\\]]`);
  let tail = '\n';
  for await (const chunk of streamFile(file)) {
    const text = tail + chunk.toString();
    if (pattern.test(text)) return true;
    tail = text.slice(-label.length - 1);
  }
  return false;
}

async function goalEdits(
  { projects, workspace }: ServerContext,
  open: OpenFile,
  label: string,
  name: string,
): Promise<Edit[]> {
  const { config, search, name: setupName } = (await projects.of(open)).setup;
  if (config === undefined || search.goal !== label) return [];
  const text = new SourceText(await workspace.read(config));
  const goal = readConfig(text.bytes).setups.find((setup) => setup.name === setupName)?.places.goal;
  return goal ? editsOf(text, [replacing(goal, JSON.stringify(name))], config) : [];
}

async function renameEdits(
  context: ServerContext,
  open: OpenFile,
  { position, newName }: RenameParams,
): Promise<Edit[]> {
  const { document } = open;
  const subject = subjectAt(document, document.text.offsetAt(position));
  if (!subject) throw new Refusal('Only labels and variables can be renamed.');
  if (subject.kind === 'variable')
    return document instanceof RuleDocument ? editsOf(document.text, renameVariable(document, subject, newName)) : [];

  checkLabel(newName);
  const { documents, unread } = await labelScope(context, open, MOST_BYTES);
  for (const [file, other] of documents)
    if (other instanceof RuleDocument && !other.dialect.hasTrees && !other.dialect.hasPlainVariables)
      throw new Refusal(`${basename(file)} has a label for each side, so labels cannot be renamed in it.`);
  for (const file of unread)
    if (await mentions(file, subject.label))
      throw new Refusal(
        `${basename(file)} has this label too, and is gzipped or too large to edit. Nothing was renamed.`,
      );
  const edits = [...documents].flatMap(([file, other]) =>
    editsOf(
      other.text,
      occurrencesOf(other, subject.label).map((span) => replacing(span, newName)),
      file,
    ),
  );
  return [...edits, ...(await goalEdits(context, open, subject.label, newName))];
}

export function registerRename(context: ServerContext): void {
  const { connection } = context;
  connection.onPrepareRename(
    forOpenFile(context, ({ document }, { position }) => {
      const subject = subjectAt(document, document.text.offsetAt(position));
      return subject && document.text.rangeOf(subject.span);
    }),
  );
  connection.onRenameRequest(
    forOpenFile(context, async (open, params) => {
      try {
        return workspaceEdit(context, open, await renameEdits(context, open, params));
      } catch (error) {
        throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
      }
    }),
  );
}
