import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const COMMAND = resolve('dist/treeloom.js');

let root;

/** A new folder with these files in it. It is removed when the process ends. */
export function folderWith(files = {}) {
  if (!root) {
    root = realpathSync(mkdtempSync(join(tmpdir(), 'treeloom-')));
    process.once('exit', () => rmSync(root, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(root, 'case '));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command. */
export function treeloom(args, { cwd, input = '', preload } = {}) {
  const words = typeof args === 'string' ? args.split(' ') : args;
  return spawnSync(process.execPath, [...(preload ? ['--require', preload] : []), COMMAND, ...words], {
    cwd,
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
}

/** A script for `--require`, in which `wrap(object, name, wrapper)` changes what one of Node's functions does. */
export function patchedNode(code) {
  const script = `const fs = require('node:fs');
    const path = require('node:path');
    const threads = require('node:worker_threads');
    function wrap(object, name, wrapper) {
      const real = object[name];
      object[name] = Object.assign(function (...args) { return wrapper(real.bind(this), ...args); }, real);
    }
    ${code};
    require('node:module').syncBuiltinESMExports();`;
  return join(folderWith({ 'patch.cjs': script }), 'patch.cjs');
}
