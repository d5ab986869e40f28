import { setTimeout } from 'node:timers/promises';
import { CodeActionKind, type CodeAction } from 'vscode-languageserver';
import { ExamplesDocument } from '../analysis/examples-document';
import type { TestFailure, TestOutcome } from '../analysis/report';
import { acceptanceFixes, appendLine } from '../ide/example-fixes';
import { SourceText, type Range } from '../text/source-text';
import { shorten } from '../text/wording';
import type { ServerContext } from './context';
import { failureToLsp } from './diagnostics';
import { uriOf, type OpenFile } from './open-files';

/** Fixes are asked for at every move of the cursor, and do not wait for a long load. */
const PATIENCE_MS = 1000;
const MOST_SKELETONS = 4;

function diagnosticsOf(failures: TestFailure[]): CodeAction['diagnostics'] {
  return failures.flatMap((failure) => failureToLsp(failure) ?? []);
}

function skeletonActions({ workspace, options }: ServerContext, { failures }: TestOutcome): Promise<CodeAction>[] {
  const skeletons = new Map(
    failures
      .flatMap(({ causes }) => causes.flatMap((cause) => cause.skeletons ?? []))
      .map(({ text, file }) => [text, file]),
  );
  return [...skeletons].slice(0, MOST_SKELETONS).map(async ([text, file]) => {
    const open = workspace.find(file);
    const { edit, line } = appendLine(open?.document.text ?? new SourceText(await workspace.read(file)), text);
    const { openRuleCommand: command } = options;
    return {
      title: `Add the rule ${shorten(text, 100)}`,
      kind: CodeActionKind.QuickFix,
      diagnostics: diagnosticsOf(failures),
      edit: { changes: { [open?.uri ?? uriOf(file)]: [edit] } },
      command: command === undefined ? undefined : { title: 'Go to the rule', command, arguments: [file, line + 1] },
    };
  });
}

function acceptActions({ uri, document }: OpenFile, outcomes: TestOutcome[], range: Range): CodeAction[] {
  if (!(document instanceof ExamplesDocument)) return [];
  return acceptanceFixes(document, outcomes, range).map(({ title, edits, outcome }) => ({
    title,
    kind: CodeActionKind.QuickFix,
    diagnostics: diagnosticsOf(outcome?.failures ?? []),
    edit: { changes: { [uri]: edits } },
  }));
}

export function registerCodeActions(context: ServerContext): void {
  const { connection, workspace, live } = context;
  connection.onCodeAction(async ({ textDocument, range }) => {
    const open = workspace.openFiles.get(textDocument.uri);
    if (!open) return [];
    const outcomes = await Promise.race([live.settled(open), setTimeout(PATIENCE_MS, [], { ref: false })]);
    const accepts = acceptActions(open, outcomes, range);
    const touched = outcomes.filter(
      ({ range: { start, end } }) => start.line <= range.end.line && range.start.line <= end.line,
    );
    return [
      ...(await Promise.all(touched.slice(0, 1).flatMap((outcome) => skeletonActions(context, outcome)))),
      ...accepts,
    ];
  });
}
