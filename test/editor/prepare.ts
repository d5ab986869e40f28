import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { treeloom } from '../support/scratch';
import { enja, EXACT_JOBS, hasSharedData } from '../support/shared-data';

function freePort() {
  return new Promise((done) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => done(port));
    });
  });
}

const SOURCE = 'test/editor/suite';
const OUTPUT = resolve('.vscode-test/suite');
const FILES = readdirSync(SOURCE)
  .flatMap((name) => /(.*)\.test\.ts$/.exec(name)?.[1] ?? [])
  .sort();

async function bundleForNode() {
  await build({
    entryPoints: ['index', ...FILES.map((name) => `${name}.test`)].map((name) => `${SOURCE}/${name}.ts`),
    outdir: OUTPUT,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    packages: 'external',
    sourcemap: 'inline',
  });
  return join(OUTPUT, 'index.cjs');
}

/** A web worker loads one file, and has no environment. */
export async function bundleForBrowser(env, outfile) {
  const fromNode = ['assert/strict', 'path', 'zlib', 'child_process'].map((name) => [
    `node:${name}`,
    './test/editor/web/node.ts',
  ]);
  await build({
    entryPoints: ['test/editor/web/index.ts'],
    outfile,
    bundle: true,
    format: 'cjs',
    external: ['vscode'],
    alias: { ...Object.fromEntries(fromNode), 'playwright-core': './test/editor/web/playwright.ts' },
    inject: ['server/src/browser/buffer.ts'],
    banner: { js: `const process = { env: ${JSON.stringify(env)}, platform: '${process.platform}' };` },
  });
  return outfile;
}

/** What the command gives, for the editor to equal. */
function hieroLists() {
  const input = readFileSync(enja('test.en'), 'utf8').split('\n').slice(0, 50).join('\n');
  const { stdout } = treeloom(['translate', ...EXACT_JOBS.hiero.slice(1), '--format', 'json'], { input });
  return JSON.parse(stdout).map(({ translations }) => translations.map(({ text, score }) => [text, score]));
}

/** What every runner needs: the suite as JavaScript, a copy of the examples to edit, and a port to drive the window by. */
export async function prepareSuite() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'treeloom-editor-')));
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  const workspace = join(scratch, 'my grammars 文法');
  mkdirSync(join(workspace, '.vscode'), { recursive: true });
  // The served VS Code saves by itself, and the tests are about unsaved edits.
  writeFileSync(join(workspace, '.vscode/settings.json'), JSON.stringify({ 'files.autoSave': 'off' }));
  cpSync('examples', workspace, { recursive: true });

  const debugPort = await freePort();
  if (hasSharedData) writeFileSync(join(scratch, 'hiero.json'), JSON.stringify(hieroLists()));
  const env = {
    TREELOOM_DEBUG_PORT: String(debugPort),
    TREELOOM_TEST_GREP: process.argv[2] ?? '',
    TREELOOM_TEST_FILES: FILES.join(' '),
    TREELOOM_ENJA: hasSharedData ? enja('') : '',
  };
  return { extension: resolve('.'), suite: await bundleForNode(), scratch, workspace, debugPort, env };
}
