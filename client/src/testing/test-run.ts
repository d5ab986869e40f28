import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { FileCoverage, Notice, TestFailure, TestParams, TestResponse } from '../../../server/src/ide/protocol';
import { toRange, uriOf } from '../connection/places';
import { request } from '../connection/requests';
import { literal } from '../setups/setup-picker';
import { ruleLocation } from '../translate/input-diagnostics';
import { coverageByGrammar } from './rule-coverage';
import { isRequested, type TestTree } from './test-tree';

/** An example that takes longer than this waits until the others have shown their results. */
const QUICK_MS = 500;

function messageOf(
  uri: vscode.Uri,
  { message, range, expected, causes }: TestFailure,
  actual: string | undefined,
): vscode.TestMessage {
  const result =
    expected === undefined || actual === undefined
      ? new vscode.TestMessage(message)
      : vscode.TestMessage.diff(message, expected, actual);
  result.location = new vscode.Location(uri, toRange(range));
  result.stackTrace = causes.flatMap((cause) => {
    const location = ruleLocation(cause);
    return location ? new vscode.TestMessageStackFrame(literal(cause.message), location.uri, location.range.start) : [];
  });
  return result;
}

/** The output is a terminal, which would obey control characters. */
function outputLine({ message, file, line }: Omit<Notice, 'severity'>): string {
  const place = file === undefined ? '' : `${vscode.workspace.asRelativePath(uriOf(file))}:${line}: `;
  return `${(place + message).replace(/\p{Cc}/gu, ' ')}\r\n`;
}

function report(
  run: vscode.TestRun,
  uri: vscode.Uri,
  item: vscode.TestItem,
  { outcomes, notices }: TestResponse,
  position: number,
): void {
  const outcome = outcomes.at(position);
  const messages = outcome?.failures.map((failure) => messageOf(uri, failure, outcome.actual)) ?? [];
  if (!outcome)
    run.errored(item, new vscode.TestMessage(notices.at(-1)?.message ?? 'The example changed while it ran.'));
  else if (outcome.passed) run.passed(item);
  else if (outcome.failures[0].code === 'unreadable-example') run.errored(item, messages);
  else run.failed(item, messages);
}

export class TestRunner {
  constructor(
    private readonly controller: vscode.TestController,
    private readonly client: BaseLanguageClient,
    private readonly tree: TestTree,
  ) {}

  /** Answers with the files that the results depend on. */
  async run(runRequest: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<string[]> {
    const run = this.controller.createTestRun(runRequest);
    const sources: string[] = [];
    const coverage: FileCoverage[] = [];
    try {
      for (const uri of this.tree.filesOf(runRequest)) {
        const response = await this.runFile(run, runRequest, uri, token);
        sources.push(...(response?.setup?.files ?? []));
        coverage.push(...(response?.coverage ?? []));
      }
      for (const grammar of coverageByGrammar(coverage)) run.addCoverage(grammar);
    } catch (error) {
      if (!token.isCancellationRequested) {
        this.client.error('The examples could not be run.', error, false);
        run.appendOutput(outputLine({ message: String(error) }));
      }
    } finally {
      run.end();
    }
    return sources;
  }

  private async runFile(
    run: vscode.TestRun,
    runRequest: vscode.TestRunRequest,
    uri: vscode.Uri,
    token: vscode.CancellationToken,
  ): Promise<TestResponse | undefined> {
    const all = await this.tree.update(uri);
    const only = [...all.keys()].filter((index) => isRequested(runRequest, all[index]));
    if (only.length === 0) return undefined;
    for (const index of only) run.started(all[index]);
    const params: TestParams = {
      textDocument: { uri: uri.toString() },
      only,
      coverage: runRequest.profile?.kind === vscode.TestRunProfileKind.Coverage,
    };
    const items = only.map((index) => all[index]);
    const quick = await request(this.client, 'treeloom/test', { ...params, mostMs: QUICK_MS }, token);
    const slow = new Set(quick.unfinished?.map((index) => all[index]));
    const finished = items.filter((item) => !slow.has(item));
    finished.forEach((item, position) => report(run, uri, item, quick, position));
    // BLEU and coverage are of all the examples, so the second runRequest has them all.
    const response = slow.size === 0 ? quick : await request(this.client, 'treeloom/test', params, token);
    items.forEach((item, position) => slow.has(item) && report(run, uri, item, response, position));
    const { outcomes, notices, bleu } = response;
    for (const notice of notices) run.appendOutput(outputLine(notice));

    const failed = outcomes.filter(({ passed }) => !passed).length;
    run.appendOutput(
      outputLine({
        message: `${vscode.workspace.asRelativePath(uri)}: ${outcomes.length - failed} passed, ${failed} failed.${bleu === undefined ? '' : ` BLEU ${bleu.toFixed(2)}.`}`,
      }),
    );
    return response;
  }
}
