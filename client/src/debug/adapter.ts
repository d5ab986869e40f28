import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { Range } from '../../../server/src/ide/protocol';
import { fileOf, toRange, uriOf, withoutLinks } from '../connection/places';
import { request } from '../connection/requests';
import { SELECT_AN_INPUT } from '../translate/commands';
import { selectionParams } from '../translate/panel-query';
import type { Preview } from '../translate/preview';
import { DerivationSession, type SessionHost } from './session';

export const DEBUG_TYPE = 'treeloom';

export interface Launch extends vscode.DebugConfiguration {
  input: string;
  /** Counted from 1. This is how launch.json names the input. */
  line?: number;
  range?: Range;
}

/** The protocol has a path for a file on disk, and a URI for any other. Those that VS Code sends are already so. */
function pathOf(file: string): string {
  const isEscaped = /^\w[\w+.-]+:\/\//.test(file) && vscode.Uri.parse(file).toString() === file;
  const uri = isEscaped ? vscode.Uri.parse(file) : uriOf(file);
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
}

/** Connects each debug session to the server, which traces its input, and to the editor and the panel, which show it. */
export function registerAdapter(client: BaseLanguageClient, preview: Preview): vscode.Disposable {
  const mark = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.focusedStackFrameHighlightBackground'),
  });
  const sessions = new Map<string, DerivationSession>();

  /** The session shows the message, but not the stack. */
  function logged(error: unknown): never {
    client.error('The debugger did not start.', error, false);
    throw error;
  }

  function hostFor(id: string, { input, line = 1, range, noDebug }: Launch): SessionHost {
    let words: string[] = [];
    return {
      input,
      pathOf,
      async trace() {
        const document = await vscode.workspace.openTextDocument(uriOf(input)).then(undefined, logged);
        const selection = range ? toRange(range) : new vscode.Range(line - 1, 0, line - 1, 0);
        const { trace, notices } = await request(client, 'treeloom/trace', selectionParams(document, selection)).catch(
          logged,
        );
        if (!trace?.frames.length) throw new Error(withoutLinks(notices.at(-1)?.message ?? SELECT_AN_INPUT));
        if (!noDebug && sessions.has(id)) await preview.startSteps(id, document, selection).catch(logged);
        ({ words } = trace);
        return trace;
      },
      highlight(frame) {
        for (const editor of vscode.window.visibleTextEditors)
          editor.setDecorations(
            mark,
            frame && pathOf(fileOf(editor.document.uri)) === pathOf(input) ? [toRange(frame.range)] : [],
          );
        if (frame) preview.showStep(id, { words, span: frame.span, label: frame.label, ruleText: frame.rule?.text });
        else preview.endSteps(id);
      },
      fail: (error) => client.error('The debugger failed.', error, 'force'),
    };
  }

  return vscode.Disposable.from(
    mark,
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor({ id, configuration }) {
        const session = new DerivationSession(hostFor(id, configuration as Launch));
        sessions.set(id, session);
        return new vscode.DebugAdapterInlineImplementation(session);
      },
    }),
    vscode.debug.onDidChangeActiveStackItem((item) => {
      if (item instanceof vscode.DebugStackFrame) sessions.get(item.session.id)?.selectFrame(item.frameId);
    }),
    vscode.debug.onDidTerminateDebugSession(({ id }) => {
      sessions.get(id)?.dispose();
      sessions.delete(id);
    }),
  );
}
