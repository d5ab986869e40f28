import * as vscode from 'vscode';
import { workbench } from './editor';

/** A key that is pressed while VS Code moves the focus can go astray, so a test gets a second try. */
export const OPTIONS = {
  retries: 1,
  timeout: 120_000,
  slow: 10_000,
  color: false,
  failZero: true,
  grep: process.env.TREELOOM_TEST_GREP || undefined,
};

/** `start` runs Mocha, and calls back with the number of failures. */
export async function runSuite(start) {
  // If Playwright connects while a webview is loading, it waits for that navigation for ever.
  await workbench();
  // A newer VS Code starts with its chat open, which narrows the panel until drawings fold.
  await vscode.commands.executeCommand('workbench.action.closeAuxiliaryBar');
  const failures = await new Promise(start);
  // The report travels to the runner apart from the result, and would be cut off by it.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  if (failures > 0) throw new Error(`${failures} editor tests failed.`);
}
