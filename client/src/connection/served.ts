import * as vscode from 'vscode';
import { LANGUAGES } from './languages';
import { fileSchemes } from './places';

// Which documents the client sends to the server.

/** The documents that the server keeps open. Other schemes, such as a diff's old side, would only repeat diagnostics. */
export function servedDocuments(): ({ scheme: string; language: string } | { scheme: string; pattern: string })[] {
  return [
    ...LANGUAGES.flatMap((language) => [...fileSchemes(), 'untitled'].map((scheme) => ({ language, scheme }))),
    ...fileSchemes().map((scheme) => ({ scheme, pattern: '**/treeloom.json' })),
  ];
}

/** The server asks for the text of these by itself, and for none of the features that other extensions give them. */
const WORD_LISTS = '**/*.{csv,tsv,CSV,TSV}';

export function isServed(document: vscode.TextDocument): boolean {
  const lists = fileSchemes().map((scheme) => ({ scheme, pattern: WORD_LISTS }));
  return vscode.languages.match([...servedDocuments(), ...lists], document) > 0;
}

/** Names a document in a request, with its text if the server does not have that. */
export function documentParams(document: vscode.TextDocument): { textDocument: { uri: string }; text?: string } {
  return { textDocument: { uri: document.uri.toString() }, text: isServed(document) ? undefined : document.getText() };
}
