import { setTimeout } from 'node:timers/promises';
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import { asConfigured } from '../analysis/checks/levels';
import type { TestFailure } from '../analysis/report';
import { checkInProject, type Surroundings } from '../project/project-checks';
import { severities, type Diagnostic, type Severity } from '../text/diagnostics';
import { limits } from '../text/limits';
import { agreementHints } from './agreement';
import type { ServerContext } from './context';
import { uriOf, type OpenFile } from './open-files';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

const FADED = ['unreachable-rule', 'unused-weight'];
/** If a project takes longer than this to gather, the file's own diagnostics go out first. */
const PATIENCE_MS = 500;

export function toLsp(uri: string, { code, severity, message, range, related }: Diagnostic): LspDiagnostic {
  const location = related && { uri: related.file === undefined ? uri : uriOf(related.file), range: related.range };
  const relatedInformation = location && [{ location, message: related.message }];
  const tags = FADED.includes(code) ? [DiagnosticTag.Unnecessary] : undefined;
  return { source: 'treeloom', code, severity: SEVERITIES[severity], message, range, relatedInformation, tags };
}

/** An unreadable example has diagnostics of its own. */
export function failureToLsp(
  { document }: OpenFile,
  { code, message, range, causes }: TestFailure,
  { levels }: Surroundings,
): LspDiagnostic[] {
  const shown =
    code === 'unreadable-example'
      ? undefined
      : asConfigured({ code, severity: severities[code], range }, document.text, levels);
  const relatedInformation = causes.flatMap(({ rule, ruleText, message: finding }, index) => {
    if (!rule) return [];
    const start = { line: rule.line - 1, character: 0 };
    const location = { uri: uriOf(rule.file), range: { start, end: start } };
    return [{ location, message: index === 0 ? (ruleText ?? 'The rule with the error') : finding }];
  });
  return shown
    ? [{ source: 'treeloom', code, severity: SEVERITIES[shown.severity], message, range, relatedInformation }]
    : [];
}

/** Publishes on the next turn of the event loop, so edits that arrive together are reported once, and with no delay. */
export class DiagnosticsPublisher {
  private readonly due = new Set<OpenFile>();
  /** What was last sent for each file, so that an edit elsewhere that changes nothing sends nothing. */
  private readonly sent = new WeakMap<OpenFile, string>();

  constructor(private readonly context: ServerContext) {}

  schedule(open: OpenFile): void {
    if (this.due.has(open)) return;
    this.due.add(open);
    setImmediate(() => void this.publish(open));
  }

  clear(open: OpenFile): void {
    void this.context.connection.sendDiagnostics({ uri: open.uri, diagnostics: [] });
  }

  private async publish(open: OpenFile): Promise<void> {
    const { projects } = this.context;
    const pending = projects.surroundings(open);
    const timer = new AbortController();
    const surroundings = await Promise.race([
      pending,
      setTimeout(PATIENCE_MS, undefined, { signal: timer.signal }).catch(() => undefined),
    ]);
    timer.abort();
    this.due.delete(open);
    if (!surroundings) {
      this.send(open, { levels: projects.levels, setups: [] });
      await pending;
    }
    if (surroundings && pending === projects.surroundings(open)) this.send(open, surroundings);
    else if (this.isOpen(open)) this.schedule(open);
  }

  private isOpen(open: OpenFile): boolean {
    return this.context.workspace.openFiles.get(open.uri) === open;
  }

  private send(open: OpenFile, surroundings: Surroundings): void {
    if (!this.isOpen(open)) return;
    const { connection, live } = this.context;
    const { uri, file, version, document } = open;
    const failures = live
      .latest(open)
      .flatMap((outcome) => outcome.failures.flatMap((failure) => failureToLsp(open, failure, surroundings)));
    const own = [...checkInProject(file, document, surroundings), ...agreementHints(open, surroundings)].map(
      (diagnostic) => toLsp(uri, diagnostic),
    );
    const params = { uri, version, diagnostics: [...own, ...failures.slice(0, limits.diagnosticsPerFile)] };
    const spelled = JSON.stringify(params);
    if (spelled !== this.sent.get(open)) void connection.sendDiagnostics(params);
    this.sent.set(open, spelled);
  }
}
