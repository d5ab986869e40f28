import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Location,
  type Diagnostic as LspDiagnostic,
} from 'vscode-languageserver-protocol';
import { CODES, type Severity } from '../../base/codes';
import type { Diagnostic } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import type { Range } from '../../base/range';
import { plural } from '../../base/wording';
import type { Document } from '../../documents/document';
import type { TestFailure, TestOutcome } from '../../explain/report';
import { fixOfOutcome } from '../../testing/run-examples';
import { asConfigured } from '../../validation/levels';
import { checkInSetup, type ValidationContext } from '../../workspace/checking/validation-context';
import { host, orAfter } from '../../workspace/host';
import { setupDiagnostics } from '../../workspace/setups/setup-check';
import { consistencyHints } from '../learning/alignment-consistency';
import type { ServerContext } from '../session/context';
import { encodingDiagnostics } from '../session/encodings';
import type { Outcomes } from '../session/live-results';
import { uriOf, type OpenFile } from '../session/open-files';
import type { CheckedFile } from '../session/validation-cache';
import { TieSearch } from './tie-search';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** If a context takes longer than this to gather, the file's own diagnostics go out first. */
const PATIENCE_MS = 500;
const MOST_SHARING = 10;

/** Without what the client has not said that it takes. */
function asSupported({ capabilities, editor }: ServerContext, diagnostic: LspDiagnostic): LspDiagnostic {
  const { relatedInformation, tagSupport, codeDescriptionSupport } =
    capabilities.textDocument?.publishDiagnostics ?? {};
  return {
    ...diagnostic,
    source: 'treeloom',
    codeDescription: codeDescriptionSupport ? { href: editor.linkOf(String(diagnostic.code)) } : undefined,
    relatedInformation: relatedInformation ? diagnostic.relatedInformation : undefined,
    tags: tagSupport && diagnostic.tags?.filter((tag) => tagSupport.valueSet.includes(tag)),
  };
}

export function toLsp(context: ServerContext, uri: string, diagnostic: Diagnostic): LspDiagnostic {
  const { code, severity, message, range, related } = diagnostic;
  const location = related && { uri: related.file === undefined ? uri : uriOf(related.file), range: related.range };
  const relatedInformation = location && [{ location, message: related.message }];
  const tags = CODES[code].isFaded ? [DiagnosticTag.Unnecessary] : undefined;
  return asSupported(context, { code, severity: SEVERITIES[severity], message, range, relatedInformation, tags });
}

/** An unreadable example has diagnostics of its own. */
function failureToLsp(
  context: ServerContext,
  { text }: Document,
  { code, message, range, causes }: TestFailure,
  { levels }: ValidationContext,
  sharing: { first?: Range; others: Location[] },
): LspDiagnostic[] {
  const shown =
    code === 'unreadable-example'
      ? undefined
      : asConfigured({ code, severity: CODES[code].severity, range }, text, levels);
  const relatedInformation = causes.flatMap(({ rule, ruleText, message: finding }, index) => {
    if (!rule) return [];
    const start = { line: rule.line - 1, character: 0 };
    const location = { uri: uriOf(rule.file), range: { start, end: start } };
    return [{ location, message: index === 0 ? (ruleText ?? 'The rule with the error') : finding }];
  });
  if (!shown) return [];
  if (sharing.first) {
    const same = `This fails for the same cause as line ${sharing.first.start.line + 1}. ${message}`;
    return [
      asSupported(context, { code, severity: DiagnosticSeverity.Hint, message: same, range, relatedInformation }),
    ];
  }
  const count = sharing.others.length;
  relatedInformation.push(
    ...sharing.others
      .slice(0, MOST_SHARING)
      .map((location) => ({ location, message: 'This fails for the same cause' })),
  );
  const all =
    count > 0 ? `${message} ${plural(count, 'more example')} ${count > 1 ? 'fail' : 'fails'} for this cause.` : message;
  return [
    asSupported(context, { code, severity: SEVERITIES[shown.severity], message: all, range, relatedInformation }),
  ];
}

/** Failures with one cause are one problem: the first lists the others, which are only hints. */
export function outcomeToLsp(
  context: ServerContext,
  { file, document }: CheckedFile,
  outcome: TestOutcome,
  all: Outcomes,
  validation: ValidationContext,
): LspDiagnostic[] {
  const [uri, { start }] = [context.workspace.uriOf(file), outcome.range];
  const others =
    outcome.passed || !fixOfOutcome(outcome)
      ? []
      : all.flatMap((other) =>
          other?.sameCauseAs?.start.line === start.line && other.sameCauseAs.start.character === start.character
            ? { uri, range: other.range }
            : [],
        );
  return outcome.failures.flatMap((failure) =>
    failureToLsp(
      context,
      document,
      failure,
      validation,
      failure.causes.at(0)?.fix ? { first: outcome.sameCauseAs, others } : { others: [] },
    ),
  );
}

/** All that is shown for a file. `failure` says why its examples could not be run. */
export function shownDiagnostics(
  context: ServerContext,
  checked: CheckedFile,
  validation: ValidationContext,
  { outcomes, failure }: { outcomes: Outcomes; failure?: string },
): LspDiagnostic[] {
  const { file, document } = checked;
  const uri = context.workspace.uriOf(file);
  const isUntold = failure !== undefined && !validation.setupProblems?.length;
  const own = [
    ...setupDiagnostics(document.text, isUntold ? [{ message: failure }] : []),
    ...checkInSetup(file, document, validation),
    ...consistencyHints(checked, validation),
  ];
  const failed = outcomes
    .flatMap((outcome) => (outcome?.passed === false ? outcome : []))
    .slice(0, limits.diagnosticsPerFile);
  return [
    ...own.map((diagnostic) => toLsp(context, uri, diagnostic)),
    ...failed.flatMap((outcome) => outcomeToLsp(context, checked, outcome, failed, validation)),
  ];
}

/** Publishes on the next turn of the event loop, so edits that arrive together are reported once, and with no delay. */
export class DiagnosticsPublisher {
  private readonly due = new Set<OpenFile>();
  /** What was last sent for each file, so that an edit elsewhere that changes nothing sends nothing. */
  private readonly sent = new WeakMap<OpenFile, string>();
  readonly ties: TieSearch;

  constructor(private readonly context: ServerContext) {
    this.ties = new TieSearch(context, (open) => this.schedule(open));
  }

  schedule(open: OpenFile): void {
    if (this.due.has(open)) return;
    this.due.add(open);
    void this.publish(open).catch(this.context.log.recovering('checking a file', undefined));
  }

  clear(open: OpenFile): void {
    this.context.editor.publishDiagnostics({ uri: open.uri, diagnostics: [] });
  }

  private async publish(open: OpenFile): Promise<void> {
    const { validationCache } = this.context;
    await host.nextTurn();
    const pending = validationCache.contextOf(open);
    const validation = await orAfter<ValidationContext | undefined>(pending, PATIENCE_MS, undefined);
    this.due.delete(open);
    if (!validation) {
      this.send(open, { levels: validationCache.levels, setups: [] });
      await pending;
    }
    if (validation && pending === validationCache.contextOf(open)) this.send(open, validation);
    else if (this.isOpen(open)) this.schedule(open);
  }

  private isOpen(open: OpenFile): boolean {
    return this.context.workspace.openFiles.get(open.uri) === open;
  }

  private send(open: OpenFile, validation: ValidationContext): void {
    if (!this.isOpen(open)) return;
    const { editor, live } = this.context;
    const { uri, version } = open;
    const results = { outcomes: live.latest(open, 'shown'), failure: live.failureOf(open) };
    const diagnostics = open.misreading
      ? encodingDiagnostics(open).map((diagnostic) => toLsp(this.context, uri, diagnostic))
      : shownDiagnostics(this.context, open, { ...validation, ties: this.ties.of(open) }, results);
    const params = { uri, version, diagnostics };
    const spelled = JSON.stringify(params);
    if (spelled !== this.sent.get(open)) editor.publishDiagnostics(params);
    this.sent.set(open, spelled);
  }
}
