import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

function freePort() {
  return new Promise((done) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => done(port));
    });
  });
}

/** What both runners need: the suite as JavaScript, a copy of the examples to edit, and a port to drive the window by. */
export async function prepareSuite() {
  const source = 'test/editor/suite';
  const outdir = resolve('.vscode-test/suite');
  rmSync(outdir, { recursive: true, force: true });
  const entryPoints = readdirSync(source).filter((name) => name === 'index.ts' || name.endsWith('.test.ts'));
  await build({
    entryPoints: entryPoints.map((name) => join(source, name)),
    outdir,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    packages: 'external',
    sourcemap: 'inline',
  });

  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'treeloom-editor-')));
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  const workspace = join(scratch, 'my grammars 文法');
  mkdirSync(join(workspace, '.vscode'), { recursive: true });
  // The served VS Code saves by itself, and the tests are about unsaved edits.
  writeFileSync(join(workspace, '.vscode/settings.json'), JSON.stringify({ 'files.autoSave': 'off' }));
  cpSync('examples', workspace, { recursive: true });

  const debugPort = await freePort();
  const env = { TREELOOM_DEBUG_PORT: String(debugPort), TREELOOM_TEST_GREP: process.argv[2] ?? '' };
  return { extension: resolve('.'), suite: join(outdir, 'index.cjs'), scratch, workspace, debugPort, env };
}
