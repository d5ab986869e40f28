import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith } from '../support/scratch';
import { assertTranslates, run } from './shell';

const GIT_URL = `git+${pathToFileURL(resolve('.')).href}`;

function installed(source) {
  const folder = folderWith({ 'package.json': '{}' });
  run(folder, 'npm', 'install', source);
  return join(folder, 'node_modules/.bin/treeloom');
}

describe('outside the checkout, Treeloom installs and translates', () => {
  it('from npm pack', () => {
    const folder = folderWith();
    run('.', 'npm', 'pack', '--pack-destination', folder);
    const command = installed(join(folder, readdirSync(folder)[0]));
    assertTranslates(command);
    assert.ok(existsSync(join(command, '../../treeloom/docs/diagnostics.md')), 'The links of codes need the manual.');
  });

  it('from a git URL, at the last commit', () => {
    assertTranslates(installed(GIT_URL));
  });

  it('from a git URL, globally', () => {
    const prefix = folderWith();
    run(prefix, 'npm', 'install', '--global', '--prefix', prefix, GIT_URL);
    assertTranslates(join(prefix, 'bin/treeloom'));
  });
});
