import * as vscode from 'vscode';
import type { Cause, InputResult } from '../../../server/src/ide/protocol';
import { toRange, uriOf } from '../connection/places';
import { linkedCode } from '../manual/code-links';

export function ruleLocation({ rule }: Cause): vscode.Location | undefined {
  return rule && new vscode.Location(uriOf(rule.file), new vscode.Position(rule.line - 1, 0));
}

function diagnosticOf(cause: Cause): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(
    toRange(cause.range),
    `No translation: ${cause.message}`,
    vscode.DiagnosticSeverity.Warning,
  );
  const location = ruleLocation(cause);
  return Object.assign(diagnostic, {
    source: 'treeloom',
    code: linkedCode('no-translation'),
    relatedInformation: location && [
      new vscode.DiagnosticRelatedInformation(location, cause.ruleText ?? 'The rule with the error'),
    ],
  });
}

/** Marks the panel's failures in plain text and large treebanks, which the server does not keep translated. */
export class InputDiagnostics implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('treeloom.selection');

  show(uri: vscode.Uri, results: InputResult[]): void {
    const causes = results.flatMap(({ failure }) => failure?.causes?.slice(0, 1) ?? []);
    this.clear();
    this.collection.set(uri, causes.filter(({ code }) => code !== 'unusable-input').map(diagnosticOf));
  }

  clear(): void {
    this.collection.clear();
  }

  dispose(): void {
    this.collection.dispose();
  }
}
