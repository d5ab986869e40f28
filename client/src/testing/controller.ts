import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { fileOf } from '../connection/places';
import { debugInput } from '../debug/launch';
import type { SetupPicker } from '../setups/setup-picker';
import { FileWatch } from '../translate/file-watch';
import { RuleCoverage } from './rule-coverage';
import { TestRunner } from './test-run';
import { isRequested, TestTree } from './test-tree';

/** Each run stays in the history of test results, so a continuous one waits for a pause in the typing. */
const PAUSE_MS = 300;

/** Runs now, and again whenever the examples or what translates them change. */
function runContinuously(
  runner: TestRunner,
  tree: TestTree,
  picker: SetupPicker,
  request: vscode.TestRunRequest,
  token: vscode.CancellationToken,
): void {
  let timer: NodeJS.Timeout | undefined;
  let current: vscode.CancellationTokenSource | undefined;
  const runSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void run(), PAUSE_MS);
  };
  const watch = new FileWatch(runSoon);
  const created = vscode.workspace.createFileSystemWatcher('**/*.examples', false, true, true);
  const listeners = vscode.Disposable.from(watch, created, created.onDidCreate(runSoon), picker.onDidChoose(runSoon));
  async function run(): Promise<void> {
    current?.cancel();
    const own = (current = new vscode.CancellationTokenSource());
    const sources = await runner.run(
      new vscode.TestRunRequest(request.include, request.exclude, request.profile, true),
      own.token,
    );
    if (!own.token.isCancellationRequested)
      watch.watch([...new Set([...sources, ...tree.filesOf(request).map(fileOf)])]);
  }
  token.onCancellationRequested(() => {
    clearTimeout(timer);
    current?.cancel();
    listeners.dispose();
  });
  void run();
}

/** One session steps through one input, so of several examples this takes the first. */
async function debugFirst(tree: TestTree, request: vscode.TestRunRequest): Promise<void> {
  for (const uri of tree.filesOf(request)) {
    const example = (await tree.update(uri)).find((item) => isRequested(request, item));
    if (example?.range) return debugInput(uri, new vscode.Range(example.range.start, example.range.start));
  }
}

export function registerTests(client: BaseLanguageClient, picker: SetupPicker): vscode.Disposable {
  const controller = vscode.tests.createTestController('treeloom', 'Treeloom');
  const tree = new TestTree(controller, client);
  const runner = new TestRunner(controller, client, tree);
  controller.resolveHandler = controller.refreshHandler = () => tree.discover();

  const run = async (request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> => {
    // Until the Testing view has been shown, only the open files are known.
    if (!request.include) await tree.discover();
    if (request.continuous) runContinuously(runner, tree, picker, request, token);
    else await runner.run(request, token);
  };
  const { Run, Coverage, Debug } = vscode.TestRunProfileKind;
  controller.createRunProfile('Run', Run, run, true, undefined, true);
  controller.createRunProfile('Debug', Debug, (request) => debugFirst(tree, request), true);
  controller.createRunProfile('Rule Coverage', Coverage, run, true).loadDetailedCoverage = (_, file) =>
    Promise.resolve(file instanceof RuleCoverage ? file.details : []);
  return vscode.Disposable.from(tree, controller);
}
