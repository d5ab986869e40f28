import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { GRAMMAR_LANGUAGES } from '../connection/languages';
import { fileOf, fromRange, toRange, uriOf } from '../connection/places';
import { request } from '../connection/requests';
import { filesEndingIn } from '../connection/workspace-files';
import { literal, type SetupPicker } from '../setups/setup-picker';
import { editorCommand, SELECT_AN_INPUT } from '../translate/commands';
import type { Preview } from '../translate/preview';
import { DEBUG_TYPE, registerAdapter, type Launch } from './adapter';

function launchAt(uri: vscode.Uri, range: vscode.Range): Launch {
  return { type: DEBUG_TYPE, request: 'launch', name: 'Derivation', input: fileOf(uri), range: fromRange(range) };
}

export async function debugInput(uri: vscode.Uri, range: vscode.Range): Promise<void> {
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), launchAt(uri, range), {
    suppressSaveBeforeStart: true,
  });
}

/** Lets the user pick among the examples that a grammar serves. */
async function pickExample(
  client: BaseLanguageClient,
  picker: SetupPicker,
  grammar: vscode.Uri | undefined,
): Promise<Launch | undefined> {
  const items: (vscode.QuickPickItem & { launch: Launch })[] = [];
  for (const uri of await filesEndingIn(['.examples'])) {
    const { setup } = await picker.setupOf(uri);
    if (grammar && !setup?.files.some((file) => uriOf(file).toString() === grammar.toString())) continue;
    const { examples } = await request(client, 'treeloom/examples', {
      textDocument: { uri: uri.toString() },
    });
    for (const { name, range } of examples) {
      const description = literal(`${vscode.workspace.asRelativePath(uri)}:${range.start.line + 1}`);
      items.push({
        label: literal(name),
        description,
        launch: launchAt(uri, toRange({ start: range.start, end: range.start })),
      });
    }
  }
  if (items.length > 0) return (await vscode.window.showQuickPick(items, { title: 'Example to Step Through' }))?.launch;
  return void vscode.window.showInformationMessage(
    'Put the cursor in a tree, a sentence or an example, and start again.',
  );
}

/** F5 takes the input under the cursor. In a grammar it takes the panel's input, or asks for an example. */
async function impliedLaunch(
  client: BaseLanguageClient,
  picker: SetupPicker,
  { subject }: Preview,
): Promise<Launch | undefined> {
  const editor = vscode.window.activeTextEditor;
  if (editor && !GRAMMAR_LANGUAGES.includes(editor.document.languageId) && !/json/.test(editor.document.languageId))
    return launchAt(editor.document.uri, editor.selection);
  if (subject?.view === 'translation')
    return launchAt(
      subject.place.uri,
      subject.place.rangeIn(await vscode.workspace.openTextDocument(subject.place.uri)),
    );
  return pickExample(
    client,
    picker,
    GRAMMAR_LANGUAGES.includes(editor?.document.languageId ?? '') ? editor?.document.uri : undefined,
  );
}

export function registerDebugger(client: BaseLanguageClient, picker: SetupPicker, preview: Preview): vscode.Disposable {
  return vscode.Disposable.from(
    editorCommand('treeloom.debugSelection', SELECT_AN_INPUT, ({ document, selection }) =>
      debugInput(document.uri, selection),
    ),
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      async resolveDebugConfiguration(_, given) {
        const implied = typeof given.input === 'string' ? {} : await impliedLaunch(client, picker, preview);
        // The console stays empty, unless it is to show the result of a run without debugging.
        const console = given.noDebug ? {} : { internalConsoleOptions: 'neverOpen' };
        return implied && { ...console, ...given, ...implied };
      },
    }),
    registerAdapter(client, preview),
  );
}
