import { CodeActionKind, type CodeAction, type WorkspaceEdit } from 'vscode-languageserver-protocol';
import { SourceText } from '../../base/source-text';
import { shorten } from '../../base/wording';
import { SAMPLE_BYTES } from '../../syntax/dialects';
import { CONFIG_NAME } from '../../syntax/file-kinds';
import { dirname, join } from '../../workspace/files/paths';
import { readStart, unlessUnreadable } from '../../workspace/files/read';
import { nearestConfig } from '../../workspace/setups/config';
import { setupOfGrammar } from '../../workspace/setups/setup';
import { withEncoding } from '../../workspace/setups/setup-edits';
import { toLsp } from '../diagnostics/publisher';
import type { ServerContext } from '../session/context';
import { encodingDiagnostics } from '../session/encodings';
import type { OpenFile } from '../session/open-files';
import { creatingEdit, unlessRefused } from '../session/workspace-edits';
import { textOfFile } from '../setups/setup-files';

/** Names the encoding in the grammar's setup, upon which the editor reopens the file in it. */
async function declaring(context: ServerContext, { uri, file }: OpenFile, encoding: string): Promise<WorkspaceEdit> {
  const setup = (await context.workspace.resolve(uri)).found?.setup ?? setupOfGrammar(file);
  const config = setup.config ?? (await nearestConfig(dirname(file))) ?? join(dirname(file), CONFIG_NAME);
  const old = await textOfFile(context, config);
  const newText = withEncoding({ file: config, text: old }, setup, file, encoding);
  const range = new SourceText(old).rangeOf({ start: 0, end: Buffer.byteLength(old) });
  return creatingEdit(context, [{ file: config, range, newText }]);
}

/** Latin alphabets are hard to tell apart by their bytes. */
const LATIN = ['windows-1252', 'windows-1250', 'iso-8859-2', 'windows-1254', 'windows-1257', 'macintosh'];
const WORDS_SHOWN = 3;

/**
 * For a grammar in a legacy encoding that nothing names. Each fix shows some words as its encoding reads them.
 * None converts the file: undoing that would put the misread text back, and saving it would lose the words.
 */
export async function encodingFixes(context: ServerContext, open: OpenFile): Promise<CodeAction[]> {
  const { encoding: declared, likely } = open.misreading ?? {};
  if (declared !== undefined || likely === undefined || open.kind !== 'rules') return [];
  const diagnostics = encodingDiagnostics(open).map((diagnostic) => toLsp(context, open.uri, diagnostic));
  const bySample = new Map<string, CodeAction>();
  for (const encoding of new Set([likely, ...(LATIN.includes(likely) ? LATIN : [])])) {
    const start = await readStart(open.file, SAMPLE_BYTES, { encoding }).catch(unlessUnreadable);
    const words = [...new Set(start?.toString().split(/[\0- ()"]+/))].filter((word) => /[^ -~]/.test(word));
    const sample = shorten(words.slice(0, WORDS_SHOWN).join(', '));
    const edit = bySample.has(sample) ? undefined : await declaring(context, open, encoding).catch(unlessRefused);
    const title = `Set the encoding ${encoding} in ${CONFIG_NAME}: ${sample}`;
    if (edit) bySample.set(sample, { title, kind: CodeActionKind.QuickFix, diagnostics, edit });
  }
  return [...bySample.values()];
}
