import * as vscode from 'vscode';
import { OPEN_MANUAL_COMMAND } from './manual';

// Links the codes of diagnostics to the manual.

export function codeOf({ code }: vscode.Diagnostic): string | number | undefined {
  return typeof code === 'object' ? code.value : code;
}

/**
 * A code that links to its entry in the manual. The link is a command, because VS Code opens a file URL
 * as Markdown source, at its first line.
 */
export function linkedCode(value: string | number): vscode.Diagnostic['code'] {
  const query = JSON.stringify(['diagnostics', value]);
  return { value, target: vscode.Uri.from({ scheme: 'command', path: OPEN_MANUAL_COMMAND, query }) };
}

/** Changes the diagnostics in place, since the language client keeps data of its own on them. */
export function linkCodes(diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
  for (const diagnostic of diagnostics) {
    const code = codeOf(diagnostic);
    if (code !== undefined) diagnostic.code = linkedCode(code);
  }
  return diagnostics;
}
