import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { EXAMPLES, TRACE } from '../../../server/src/lsp/protocol';
import type { ExamplesResponse, Range, Trace, TraceResponse } from '../../../server/src/lsp/protocol';
import { editorCommand, SELECT_AN_INPUT } from '../commands';
import { GRAMMAR_LANGUAGES } from '../languages';
import { fileOf, fromRange, toRange, uriOf, withoutLinks } from '../places';
import type { Preview } from '../preview';
import { selectionParams } from '../questions';
import { literal, type SetupPicker } from '../setup-picker';
import { DerivationSession } from './session';

const DEBUG_TYPE = 'treeloom';

interface Launch extends vscode.DebugConfiguration {
  input: string;
  /** Counted from 1. This is how launch.json names the input. */
  line?: number;
  range?: Range;
}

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
  client: LanguageClient,
  picker: SetupPicker,
  grammar: vscode.Uri | undefined,
): Promise<Launch | undefined> {
  const items: (vscode.QuickPickItem & { launch: Launch })[] = [];
  for (const uri of await vscode.workspace.findFiles('**/*.examples', '**/node_modules/**')) {
    const { setup } = await picker.setupOf(uri);
    if (grammar && !setup?.files.some((file) => uriOf(file).toString() === grammar.toString())) continue;
    const { examples } = await client.sendRequest<ExamplesResponse>(EXAMPLES, {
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
  client: LanguageClient,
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

async function traceOf(client: LanguageClient, { input, line = 1, range }: Launch): Promise<Trace> {
  const document = await vscode.workspace.openTextDocument(uriOf(input));
  const params = selectionParams(document, range ? toRange(range) : new vscode.Range(line - 1, 0, line - 1, 0));
  const { trace, notices } = await client.sendRequest<TraceResponse>(TRACE, params);
  if (trace?.frames.length) return trace;
  throw new Error(withoutLinks(notices.at(-1)?.message ?? SELECT_AN_INPUT));
}

export function registerDebugger(client: LanguageClient, picker: SetupPicker, preview: Preview): vscode.Disposable {
  const mark = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.focusedStackFrameHighlightBackground'),
  });
  return vscode.Disposable.from(
    mark,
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
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor({ configuration }) {
        const launch = configuration as Launch;
        const highlight = (range: Range | undefined): void => {
          for (const editor of vscode.window.visibleTextEditors)
            editor.setDecorations(mark, range && fileOf(editor.document.uri) === launch.input ? [toRange(range)] : []);
        };
        const session = new DerivationSession({ input: launch.input, trace: () => traceOf(client, launch), highlight });
        return new vscode.DebugAdapterInlineImplementation(session);
      },
    }),
  );
}
