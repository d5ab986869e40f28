import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { chromium } from 'playwright-core';
import { cachedInstall, findOnPath } from '../../scripts/served-vscode';

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
const PACKAGED = '@sparticuz/chromium';

/** A browser of the machine's; failing that, on Linux, one that ships inside an npm package. */
async function findBrowser() {
  const installed =
    process.env.CHROMIUM ?? findOnPath('chromium', 'chromium-browser', 'google-chrome', 'chrome', 'msedge');
  if (installed) return installed;
  if (existsSync(MAC_CHROME)) return MAC_CHROME;
  if (process.platform !== 'linux')
    throw new Error('The editor tests need Chrome or Chromium. Set CHROMIUM to its path.');
  const modules = cachedInstall('chromium-138', [`${PACKAGED}@138`]);
  const packaged = await import(pathToFileURL(join(modules, PACKAGED, 'build/esm/index.js')).href);
  return packaged.default.executablePath();
}

/** A persistent context, since only that one can be reached through the debugging port. */
export async function openBrowser(profile, debugPort, ...more) {
  return chromium.launchPersistentContext(profile, {
    executablePath: await findBrowser(),
    viewport: null,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--window-size=1400,900',
      `--remote-debugging-port=${debugPort}`,
      ...more,
    ],
  });
}

const PATIENCE_MS = 25 * 60_000;
const WORKBENCH_CHATTER = /^(Resolv|Creat|Ignoring|Updating|ChatSessionStore|\[Service Worker)/;

/** Opens a window that runs a suite, and prints its log. Answers with 0 if it passes. */
export async function outcomeOf(page, url) {
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  await page.exposeFunction('codeAutomationExit', (code) => finish(code));
  await page.exposeFunction('codeAutomationLog', (_type, args) => {
    const line = format(...args);
    if (!WORKBENCH_CHATTER.test(line)) console.log(line);
  });
  setTimeout(() => finish('no answer from VS Code'), PATIENCE_MS).unref();
  await page.goto(url);
  return finished;
}
