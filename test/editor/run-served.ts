import { join, resolve } from 'node:path';
import { serveVsCode } from '../../scripts/served-vscode';
import { copyExtension, runAsElectron } from '../support/electron';
import { openBrowser, outcomeOf } from './browser';
import { prepareSuite } from './prepare';

// Runs the editor suite in the VS Code that is served from npm, with the server as the desktop would start it.

const { extension: checkout, suite, scratch, workspace, debugPort, env } = await prepareSuite();
const extension = copyExtension(checkout, resolve('.vscode-test/extension'));
runAsElectron(extension);
const vscode = await serveVsCode(join(scratch, 'server'), { env });
const browser = await openBrowser(join(scratch, 'browser'), debugPort);
const page = browser.pages()[0];

const outcome = await outcomeOf(
  page,
  vscode.urlFor(workspace, { extensionDevelopmentPath: extension, extensionTestsPath: suite }),
);
await browser.close();
vscode.stop();
if (outcome !== 0) console.error(`The editor tests failed: ${outcome}`);
process.exit(outcome === 0 ? 0 : 1);
