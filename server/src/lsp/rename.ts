import { basename } from 'node:path';
import { LSPErrorCodes, ResponseError, type RenameParams, type ServerCapabilities } from 'vscode-languageserver';
import { RuleDocument } from '../analysis/rule-document';
import { readConfig } from '../formats/config-file';
import { editsOf, replacing, type Edit } from '../ide/edits';
import { occurrencesOf, subjectAt } from '../ide/occurrences';
import { checkLabel, Refusal, renameLabel, renameVariable } from '../ide/rename';
import { streamFile } from '../project/files';
import { SourceText } from '../text/source-text';
import type { ServerContext } from './context';
import { forOpenFile, workspaceEdit } from './features';
import { labelScope } from './navigation';
import type { OpenFile } from './open-files';

/** Editors hold no larger file in a way that lets it be edited. */
const MOST_BYTES = 32 * 1024 * 1024;

async function mentions(file: string, labels: string[]): Promise<boolean> {
  const choices = labels.map((label) => label.replace(/[^\w]/g, '\\$&')).join('|');
  const pattern = new RegExp(`[\\s(:[](${choices})[\\s(),\\]]`);
  let tail = '\n';
  for await (const chunk of streamFile(file)) {
    const text = tail + chunk.toString();
    if (pattern.test(text)) return true;
    tail = text.slice(-choices.length - 1);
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
  const { project } = await context.projects.of(open);
  // An SCFG's labels have nothing to do with those of a tree.
  const hasRules = [...documents.values()].some((other) => other instanceof RuleDocument);
  const renamings = hasRules ? renameLabel(project, subject.label, newName) : [[subject.label, newName]];
  if (renamings.length === 0) return [];
  const labels = renamings.map(([label]) => label);
  for (const file of unread)
    if (await mentions(file, labels))
      throw new Refusal(
        `${basename(file)} has this label too, and is gzipped or too large to edit. Nothing was renamed.`,
      );
  const edits = [...documents].flatMap(([file, other]) =>
    editsOf(
      other.text,
      renamings.flatMap(([label, name]) => occurrencesOf(other, label).map((span) => replacing(span, name))),
      file,
    ),
  );
  return hasRules ? [...edits, ...(await goalEdits(context, open, subject.label, newName))] : edits;
}

export function registerRename(context: ServerContext): ServerCapabilities {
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
  return { renameProvider: { prepareProvider: true } };
}
