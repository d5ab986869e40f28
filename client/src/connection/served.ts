import * as vscode from 'vscode';
import { LANGUAGES } from './languages';

// Which documents the client sends to the server.

/** The documents that the server keeps open. Other schemes, such as a diff's old side, would only repeat diagnostics. */
export const SERVED_DOCUMENTS = [
  ...LANGUAGES.flatMap((language) => ['file', 'untitled'].map((scheme) => ({ language, scheme }))),
  { scheme: 'file', pattern: '**/treeloom.json' },
];

/** The server asks for the text of these by itself, and for none of the features that other extensions give them. */
const WORD_LISTS = { scheme: 'file', pattern: '**/*.{csv,tsv,CSV,TSV}' };

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match([...SERVED_DOCUMENTS, WORD_LISTS], document) > 0;
}

/** Names a document in a request, with its text if the server does not have that. */
export function documentParams(document: vscode.TextDocument): { textDocument: { uri: string }; text?: string } {
  return { textDocument: { uri: document.uri.toString() }, text: isServed(document) ? undefined : document.getText() };
}
