import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { OPEN_IN_ENCODING, type OpenInEncodingParams } from '../../../server/src/ide/protocol';

/** VS Code has one name for each encoding: its usual one in lower case, without punctuation. These are the others. */
const SYNONYMS = new Map([
  ['latin1', 'iso88591'],
  ['latin2', 'iso88592'],
  ['latin9', 'iso885915'],
  ['sjis', 'shiftjis'],
  ['cp932', 'shiftjis'],
  ['windows31j', 'shiftjis'],
  ['cp936', 'gbk'],
  ['euccn', 'gb2312'],
  ['cp949', 'euckr'],
  ['big5', 'cp950'],
  ['tis620', 'windows874'],
  ['macintosh', 'macroman'],
]);

function editorNameOf(encoding: string): string {
  const name = encoding.toLowerCase().replace(/[^a-z0-9]/g, '');
  return SYNONYMS.get(name) ?? name.replace(/^(cp|win)(?=125\d$|874$)/, 'windows');
}

async function openInEncoding({ uri, encoding }: OpenInEncodingParams): Promise<boolean> {
  const [target, name] = [vscode.Uri.parse(uri), editorNameOf(encoding)];
  const isRight = (document: vscode.TextDocument): boolean => document.encoding.replace(/bom$/, '') === name;
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === target.toString());
  // Decoding it again would throw unsaved edits away.
  if (open && (open.isDirty || isRight(open))) return isRight(open);
  return isRight(await vscode.workspace.openTextDocument(target, { encoding: name }));
}

/** Opens a file in the encoding that its setup names, when the server asks. */
export function registerEncodings(client: BaseLanguageClient): vscode.Disposable {
  return client.onRequest(OPEN_IN_ENCODING, openInEncoding);
}
