import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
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

/** By `import` and by `require`, with types that hold without Node's own, and with no call of `close`. */
function assertIsLibrary(folder) {
  const program = `import { CAUSE_CODES, loadGrammar, type Translation } from 'treeloom';
    void loadGrammar({ text: 'NN(cat) -> neko' }).then(async (grammar) => {
      const best: Translation = (await grammar.translate('(NN cat)', { k: 2 })).translations[0];
      // @ts-expect-error: the types are not all "any"
      const wrong: number = best.text;
      if (CAUSE_CODES.includes('no-rule')) console.log(wrong);
    });`;
  for (const name of ['a.mts', 'b.cts']) writeFileSync(join(folder, name), program);
  run(folder, resolve('node_modules/.bin/tsc'), '--strict', '--module', 'node16', 'a.mts', 'b.cts');
  for (const name of ['a.mjs', 'b.cjs']) assert.equal(run(folder, process.execPath, name), 'neko\n');
}

describe('outside the checkout, Treeloom installs and translates', () => {
  it('from npm pack', () => {
    const folder = folderWith();
    run('.', 'npm', 'pack', '--pack-destination', folder);
    const command = installed(join(folder, readdirSync(folder)[0]));
    assertTranslates(command);
    assertIsLibrary(join(command, '../../..'));
    assert.ok(existsSync(join(command, '../../treeloom/docs/diagnostics.md')), 'The links of codes need the manual.');
  });

  it('from a git URL, at the last commit', () => {
    const command = installed(GIT_URL);
    assertTranslates(command);
    assertIsLibrary(join(command, '../../..'));
  });

  it('from a git URL, globally', () => {
    const prefix = folderWith();
    run(prefix, 'npm', 'install', '--global', '--prefix', prefix, GIT_URL);
    assertTranslates(join(prefix, 'bin/treeloom'));
  });
});
