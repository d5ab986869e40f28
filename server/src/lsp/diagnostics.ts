import { DiagnosticSeverity, type Connection, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { Diagnostic, Severity } from '../text/diagnostics';
import type { OpenFile } from './open-files';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

function toLsp(uri: string, { code, severity, message, range, related }: Diagnostic): LspDiagnostic {
  const relatedInformation = related && [{ location: { uri, range: related.range }, message: related.message }];
  return { source: 'treeloom', code, severity: SEVERITIES[severity], message, range, relatedInformation };
}

/** Publishes on the next turn of the event loop, so edits that arrive together are reported once, and with no delay. */
export class DiagnosticsPublisher {
  private readonly due = new Set<OpenFile>();

  constructor(private readonly connection: Connection) {}

  schedule(file: OpenFile): void {
    if (this.due.size === 0) setImmediate(() => this.publish());
    this.due.add(file);
  }

  clear(file: OpenFile): void {
    this.due.delete(file);
    void this.connection.sendDiagnostics({ uri: file.uri, diagnostics: [] });
  }

  private publish(): void {
    for (const { uri, version, document } of this.due) {
      void this.connection.sendDiagnostics({
        uri,
        version,
        diagnostics: document.diagnostics().map((diagnostic) => toLsp(uri, diagnostic)),
      });
    }
    this.due.clear();
  }
}
