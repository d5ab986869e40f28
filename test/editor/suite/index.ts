import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Mocha from 'mocha';
import * as vscode from 'vscode';
import { workbench } from './editor';

/** VS Code calls this in its extension host. */
export async function run() {
  // If Playwright connects while a webview is loading, it waits for that navigation for ever.
  await workbench();
  // A newer VS Code starts with its chat open, which narrows the panel until drawings fold.
  await vscode.commands.executeCommand('workbench.action.closeAuxiliaryBar');
  const mocha = new Mocha({
    timeout: 120_000,
    slow: 10_000,
    color: false,
    failZero: true,
    grep: process.env.TREELOOM_TEST_GREP || undefined,
  });
  for (const name of readdirSync(__dirname).sort())
    if (name.endsWith('.test.cjs')) mocha.addFile(join(__dirname, name));
  const failures = await new Promise((resolve) => mocha.run(resolve));
  // The report travels to the runner apart from the result, and would be cut off by it.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  if (failures > 0) throw new Error(`${failures} editor tests failed.`);
}
