import { join, resolve } from 'node:path';
import { format } from 'node:util';
import { serveVsCode } from '../../scripts/served-vscode';
import { copyAsElectron } from '../support/electron';
import { openBrowser } from './browser';
import { prepareSuite } from './prepare';

// Runs the editor suite in the VS Code that is served from npm, with the server as the desktop would start it.

const PATIENCE_MS = 15 * 60_000;
const WORKBENCH_CHATTER = /^(Resolv|Creat|Ignoring|Updating|ChatSessionStore|\[Service Worker)/;

const { extension: checkout, suite, scratch, workspace, debugPort, env } = await prepareSuite();
const extension = copyAsElectron(checkout, resolve('.vscode-test/extension'));
const vscode = await serveVsCode(join(scratch, 'server'), { env });
const browser = await openBrowser(join(scratch, 'browser'), debugPort);
const page = browser.pages()[0];

let finish;
const finished = new Promise((resolve) => (finish = resolve));
await page.exposeFunction('codeAutomationExit', (code) => finish(code));
await page.exposeFunction('codeAutomationLog', (_type, args) => {
  const line = format(...args);
  if (!WORKBENCH_CHATTER.test(line)) console.log(line);
});
setTimeout(() => finish('no answer from VS Code'), PATIENCE_MS).unref();
await page.goto(vscode.urlFor(workspace, { extensionDevelopmentPath: extension, extensionTestsPath: suite }));

const outcome = await finished;
await browser.close();
vscode.stop();
if (outcome !== 0) console.error(`The editor tests failed: ${outcome}`);
process.exit(outcome === 0 ? 0 : 1);
