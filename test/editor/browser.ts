import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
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
export async function openBrowser(profile, debugPort) {
  return chromium.launchPersistentContext(profile, {
    executablePath: await findBrowser(),
    viewport: null,
    args: ['--disable-gpu', '--disable-quic', '--window-size=1400,900', `--remote-debugging-port=${debugPort}`],
  });
}
