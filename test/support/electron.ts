import { copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const PRELUDE = resolve('test/support/as-electron.cjs');

/** Node's arguments that set Electron's properties in a process, and in its workers. */
export const AS_ELECTRON = ['--require', PRELUDE];

/** The same for a copy of the extension. VS Code passes no arguments on to a server, so its entries load the prelude. */
export function runAsElectron(extension) {
  copyFileSync(PRELUDE, join(extension, 'dist/as-electron.cjs'));
  for (const entry of ['dist/server.js', 'dist/worker.js'].map((name) => join(extension, name)))
    writeFileSync(entry, `import './as-electron.cjs';\n${readFileSync(entry, 'utf8')}`);
}

export function copyExtension(checkout, copy) {
  rmSync(copy, { recursive: true, force: true });
  for (const name of ['package.json', 'dist', 'syntaxes', 'docs', 'examples', 'client'])
    cpSync(join(checkout, name), join(copy, name), { recursive: true });
  return copy;
}
