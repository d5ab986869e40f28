import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serverScript } from '../../scripts/served-vscode';
import { folderWith } from '../support/scratch';

const GIT_URL = `git+${pathToFileURL(resolve('.')).href}`;

// Under `npm run`, this variable would make npm work on the checkout instead.
const env = { ...process.env, npm_config_local_prefix: undefined };
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

function assertTranslates(...command) {
  const cwd = folderWith({ 'g.xrs': 'NN(cat) -> neko', 'in.trees': '(NN cat)' });
  assert.equal(run(cwd, ...command, 'translate', 'in.trees', '-g', 'g.xrs'), 'neko\n');
}

function installed(source) {
  const folder = folderWith({ 'package.json': '{}' });
  run(folder, 'npm', 'install', source);
  return join(folder, 'node_modules/.bin/treeloom');
}

describe('outside the checkout, Treeloom installs and translates', () => {
  it('from npm pack', () => {
    const folder = folderWith();
    run('.', 'npm', 'pack', '--pack-destination', folder);
    assertTranslates(installed(join(folder, readdirSync(folder)[0])));
  });

  it('from a git URL, at the last commit', () => {
    assertTranslates(installed(GIT_URL));
  });

  it('from a git URL, globally', () => {
    const prefix = folderWith();
    run(prefix, 'npm', 'install', '--global', '--prefix', prefix, GIT_URL);
    assertTranslates(join(prefix, 'bin/treeloom'));
  });

  it('from a .vsix of under 1 MiB', () => {
    const folder = folderWith();
    const [vsix, extensions] = [join(folder, 'treeloom.vsix'), join(folder, 'extensions')];
    run('.', 'npm', 'run', 'package', '--', '--out', vsix);
    assert.ok(statSync(vsix).size < 1024 * 1024);
    run(
      folder,
      process.execPath,
      serverScript(),
      '--server-data-dir',
      folder,
      '--extensions-dir',
      extensions,
      '--install-extension',
      vsix,
    );
    const home = join(
      extensions,
      readdirSync(extensions).find((name) => name.startsWith('treeloom.treeloom-')),
    );
    for (const file of ['dist/extension.cjs', 'dist/panel.css', 'syntaxes/xrs.tmLanguage.json'])
      assert.ok(existsSync(join(home, file)), file);
    assertTranslates(process.execPath, join(home, 'dist/treeloom.js'));
  });
});
