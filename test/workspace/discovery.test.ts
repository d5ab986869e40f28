import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { readConfig } from '../../server/src/syntax/config/treeloom-json';
import { readWhole } from '../../server/src/workspace/files/read';
import { SetupFinder } from '../../server/src/workspace/setups/discovery';
import { folderWith } from '../support/scratch';
import '../../server/src/node/host';

async function found(names, file, { setups, choice } = {}) {
  const files = Object.fromEntries(names.map((name) => [name, '']));
  const folder = folderWith(setups ? { ...files, 'treeloom.json': JSON.stringify({ setups }) } : files);
  const query = {
    file: join(folder, file),
    isGrammar: file.endsWith('.xrs'),
    choice: choice && { file: join(folder, choice) },
  };
  const { found } = await new SetupFinder(readWhole).resolve(query);
  return found && `${found.setup.name} by ${found.reason}`;
}

describe('a file finds its grammar', () => {
  const setups = {
    one: { grammars: ['a.xrs', 'b.xrs'], inputs: ['data/**/*.trees'] },
    two: { grammars: ['c.xrs'], inputs: ['*.txt'] },
  };

  it('by its stem', async () => assert.equal(await found(['a.xrs', 'b.scfg.gz'], 'b.trees'), 'b.scfg.gz by stem'));
  it('as the only one in its folder', async () =>
    assert.equal(await found(['a.xrs', 'sub/b.xrs'], 'b.trees'), 'a.xrs by folder'));
  it('not among several', async () => assert.equal(await found(['a.xrs', 'b.xrs'], 'c.trees'), undefined));
  it('in itself', async () => assert.equal(await found(['a.xrs', 'b.xrs'], 'b.xrs'), 'b.xrs by self'));
  it('by the inputs of a setup in a folder above', async () =>
    assert.equal(await found(['data/x/y.xrs'], 'data/x/y.trees', { setups }), 'one by config'));
  it('by the setup that it is a grammar of', async () =>
    assert.equal(await found([], 'b.xrs', { setups }), 'one by config'));
  it("by its stem, with that grammar's setup", async () =>
    assert.equal(await found(['a.xrs', 'c.xrs'], 'c.trees', { setups }), 'two by stem'));
  it('by a setup that lists no inputs', async () =>
    assert.equal(await found([], 'z.mrg', { setups: { ...setups, all: { grammars: ['a.xrs'] } } }), 'all by config'));
  it("by the user's choice before all else", async () =>
    assert.equal(await found(['a.xrs'], 'x.txt', { setups, choice: 'a.xrs' }), 'a.xrs by chosen'));
  it('again when the chosen one is gone', async () =>
    assert.equal(await found(['a.xrs'], 'x.txt', { choice: 'gone.xrs' }), 'a.xrs by folder'));
});

describe('the schema of treeloom.json', () => {
  const schema = JSON.parse(readFileSync('syntaxes/treeloom.schema.json', 'utf8'));
  const validate = new Ajv({ strict: false }).compile(schema);

  it('accepts exactly what the reader does', () => {
    const values = [
      0,
      3,
      1.5,
      2000,
      true,
      '',
      'left',
      [],
      ['a'],
      [3],
      {},
      { a: 1 },
      { a: 'b' },
      [{ path: 'a', dialect: 'cdec' }],
      [{ path: 'a', dialect: 'x' }],
      [{}],
    ];
    for (const key of [...Object.keys(schema.definitions.setup.properties), 'unknown']) {
      for (const value of values) {
        const config = { version: 1, setups: { a: { grammars: ['a.xrs'], [key]: value } } };
        assert.equal(
          readConfig(Buffer.from(JSON.stringify(config))).problems.length === 0,
          validate(config),
          JSON.stringify(config),
        );
      }
    }
  });
});
