import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { serveVsCode } from '../../scripts/served-vscode';
import { copyExtension } from '../support/electron';
import { openBrowser, outcomeOf } from './browser';
import { bundleForBrowser, prepareSuite } from './prepare';
import { serveCalls } from './web/bridge';

// Runs the editor suite in VS Code's web worker host. The workspace's files have vscode-remote: URIs there.

const { extension: checkout, scratch, workspace, env } = await prepareSuite();
const extension = copyExtension(checkout, resolve('.vscode-test/web-extension'));
// Beside a server, VS Code would choose the desktop's entry. With no `main`, 1.100 goes by `type` alone.
const manifest = JSON.parse(readFileSync(join(extension, 'package.json'), 'utf8'));
writeFileSync(join(extension, 'package.json'), JSON.stringify({ ...manifest, main: undefined, type: undefined }));
const { TREELOOM_SCREENSHOTS } = process.env;
const suite = await bundleForBrowser({ ...env, TREELOOM_SCREENSHOTS }, join(extension, 'suite.cjs'));
copyFileSync(suite, `${suite}.js`);
const vscode = await serveVsCode(join(scratch, 'server'));
// The browser's own log has the requests of nested workers too.
const netLog = join(scratch, 'net.json');
const browser = await openBrowser(join(scratch, 'browser'), 0, `--log-net-log=${netLog}`);
const page = browser.pages()[0];
await serveCalls(page);

const url = new URL(vscode.urlFor(workspace, { extensionDevelopmentPath: extension, extensionTestsPath: suite }));
const outcome = await outcomeOf(page, url.href);
await browser.close();
vscode.stop();
assert.equal(outcome, 0, 'The editor tests failed in the web worker host.');

const requests = readFileSync(netLog, 'utf8')
  .split('\n')
  .filter((line) => line.includes('"initiator":"http'))
  .flatMap((line) => /"url":"([^"]*)"/.exec(line)?.[1] ?? []);
assert.ok(
  requests.some((each) => each.includes('web-extension')),
  "The log lacks the request for the extension's script.",
);
assert.deepEqual(
  requests.filter((each) => new URL(each).host !== url.host),
  [],
  'A request left the page.',
);
console.log(`All ${requests.length} requests went to the page's own server.`);
process.exit(0);
