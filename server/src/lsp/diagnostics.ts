import { DiagnosticSeverity, type Connection, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { TestFailure } from '../analysis/report';
import { severities, type Diagnostic, type Severity } from '../text/diagnostics';
import { limits } from '../text/limits';
import type { LiveResults } from './live-results';
import { uriOf, type OpenFile } from './open-files';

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

/** An unreadable example has diagnostics of its own. */
export function failureToLsp({ code, message, range, causes }: TestFailure): LspDiagnostic | undefined {
  if (code === 'unreadable-example') return undefined;
  const relatedInformation = causes.flatMap(({ rule, ruleText, message: finding }, index) => {
    if (!rule) return [];
    const start = { line: rule.line - 1, character: 0 };
    const location = { uri: uriOf(rule.file), range: { start, end: start } };
    return [{ location, message: index === 0 ? (ruleText ?? 'The rule with the error') : finding }];
  });
  return { source: 'treeloom', code, severity: SEVERITIES[severities[code]], message, range, relatedInformation };
}

/** Publishes on the next turn of the event loop, so edits that arrive together are reported once, and with no delay. */
export class DiagnosticsPublisher {
  private readonly due = new Set<OpenFile>();

  constructor(
    private readonly connection: Connection,
    private readonly live: LiveResults,
  ) {}

  schedule(file: OpenFile): void {
    if (this.due.size === 0) setImmediate(() => this.publish());
    this.due.add(file);
  }

  clear(file: OpenFile): void {
    this.due.delete(file);
    void this.connection.sendDiagnostics({ uri: file.uri, diagnostics: [] });
  }

  private publish(): void {
    for (const open of this.due) {
      const { uri, version, document } = open;
      const failures = this.live
        .latest(open)
        .flatMap((outcome) => outcome.failures.flatMap((failure) => failureToLsp(failure) ?? []));
      const own = document.diagnostics().map((diagnostic) => toLsp(uri, diagnostic));
      void this.connection.sendDiagnostics({
        uri,
        version,
        diagnostics: [...own, ...failures.slice(0, limits.diagnosticsPerFile)],
      });
    }
    this.due.clear();
  }
}
