import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError, type BaseLanguageClient } from 'vscode-languageclient';
import type { Link, SelectionParams } from '../../../server/src/ide/protocol';
import { needsCauses } from '../../../server/src/ide/protocol';
import { baseName } from '../connection/names';
import { fileOf, fromRange, toRange } from '../connection/places';
import { request } from '../connection/requests';
import { documentParams } from '../connection/served';
import type { PanelContent, SavedQuery } from './panel-messages';
import { TrackedRange } from './tracked-range';
import { answerSentence } from './typed-sentence';

// What the panel is to show, and the request that fetches it.

export interface PanelQuery {
  /** What the user chooses in the panel lasts as long as this does. */
  id: string;
  view: PanelContent['view'];
  place: TrackedRange;
  /** The translation that the user asks about. */
  expect?: string;
  /** The sentence in the panel's box, and whether the user has finished it. */
  typed?: string;
  isEntered?: boolean;
  /** Of the samples. */
  seed?: number;
}

export const VIEW_TITLES: Record<PanelQuery['view'], string> = {
  translation: 'Translation',
  trees: 'Tree',
  rule: 'Rule',
  alignment: 'Alignment',
  sentence: 'Try a Sentence',
  samples: 'Samples',
  changes: 'Changes',
  missing: 'Missing Rules',
};

export function queryAt(
  view: PanelQuery['view'],
  document: vscode.TextDocument,
  range: vscode.Range,
  expect?: string,
): PanelQuery {
  return { id: crypto.randomUUID(), view, place: TrackedRange.of(document, range), expect };
}

export function saveQuery({ id, view, place, expect, typed, seed }: PanelQuery): SavedQuery {
  return { id, view, uri: place.uri.toString(), ...place.offsets, expect, typed, seed };
}

export function restoreQuery({ id, view, uri, start, end, expect, typed, seed }: SavedQuery): PanelQuery {
  return { id, view, place: new TrackedRange(vscode.Uri.parse(uri), start, end), expect, typed, seed };
}

export function selectionParams(document: vscode.TextDocument, range: vscode.Range): SelectionParams {
  return { ...documentParams(document), range: fromRange(range) };
}

async function requestContent(
  client: BaseLanguageClient,
  query: PanelQuery,
  document: vscode.TextDocument,
  token: vscode.CancellationToken,
  onTranslations: (content: PanelContent) => void,
): Promise<PanelContent> {
  const { view, place, expect, seed } = query;
  const selection = selectionParams(document, place.rangeIn(document));
  const { textDocument, range } = selection;
  if (view === 'trees') return { view, ...(await request(client, 'treeloom/trees', selection, token)) };
  if (view === 'alignment') return { view, ...(await request(client, 'treeloom/alignment', selection, token)) };
  if (view === 'rule')
    return { view, ...(await request(client, 'treeloom/explainRule', { textDocument, position: range.start }, token)) };
  if (view === 'samples')
    return { view, ...(await request(client, 'treeloom/samples', { textDocument, seed }, token)) };
  if (view === 'changes') return { view, ...(await request(client, 'treeloom/diff', { textDocument }, token)) };
  if (view === 'missing') return { view, ...(await request(client, 'treeloom/coverage', { textDocument }, token)) };
  if (view === 'sentence') return { view, ...(await answerSentence(client, query, { textDocument, range }, token)) };
  const params = { ...selection, expect, picture: true };
  const early = { view, ...(await request(client, 'treeloom/translate', { ...params, causes: false }, token)) };
  if (!early.results.some(needsCauses)) return early;
  if (early.results.some(({ translated }) => translated)) onTranslations(early);
  return { view, ...(await request(client, 'treeloom/translate', params, token)) };
}

/**
 * Nothing, if the request was cancelled. Any other failure is logged, and is the answer.
 * `onTranslations` gets an answer that still lacks its causes.
 */
export async function runQuery(
  client: BaseLanguageClient,
  query: PanelQuery,
  token: vscode.CancellationToken,
  onTranslations: (content: PanelContent) => void,
): Promise<PanelContent | undefined> {
  const { uri } = query.place;
  let document: vscode.TextDocument | undefined;
  try {
    document = await vscode.workspace.openTextDocument(uri);
    return await requestContent(client, query, document, token, onTranslations);
  } catch (error) {
    if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled) return undefined;
    client.error(`The panel has no answer about ${fileOf(uri)}.`, error, false);
    const reason = error instanceof Error ? error.message : String(error);
    const message = document
      ? reason
      : `${baseName(uri.path)} cannot be opened. If it was moved or deleted, put the cursor in another input.`;
    return { view: 'trees', results: [], notices: [{ severity: 'error', message }] };
  }
}

/** The files whose change can change an answer. */
export function filesBehind(content: PanelContent): string[] {
  return [
    ...(content.setup?.files ?? []),
    ...('inputFiles' in content ? content.inputFiles : []),
    ...(content.view === 'changes' && content.commitLog !== undefined ? [content.commitLog] : []),
  ];
}

export async function toggleLink(client: BaseLanguageClient, { place }: PanelQuery, toggle: Link): Promise<void> {
  const document = await vscode.workspace.openTextDocument(place.uri);
  const { version } = document;
  const { edit } = await request(client, 'treeloom/alignment', {
    ...selectionParams(document, place.rangeIn(document)),
    toggle,
  });
  if (!edit || document.version !== version) return;
  const change = new vscode.WorkspaceEdit();
  change.replace(document.uri, toRange(edit.range), edit.newText);
  await vscode.workspace.applyEdit(change);
}
