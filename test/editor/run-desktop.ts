import { join } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { prepareSuite } from './prepare';

// Runs the editor suite in desktop VS Code, which @vscode/test-electron downloads.

const { extension, suite, scratch, workspace, debugPort, env } = await prepareSuite();
await runTests({
  extensionDevelopmentPath: extension,
  extensionTestsPath: suite,
  extensionTestsEnv: env,
  launchArgs: [
    workspace,
    '--disable-extensions',
    `--user-data-dir=${join(scratch, 'user')}`,
    `--remote-debugging-port=${debugPort}`,
  ],
});
