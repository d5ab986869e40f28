import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CODES } from '../../server/src/base/codes';
import { linkOf } from '../../server/src/lsp/editor';
import { COMMAND, folderWith, treeloom } from '../support/scratch';

const PAGE = readFileSync('docs/diagnostics.md', 'utf8');
const ENTRIES = Array.from(PAGE.matchAll(/^### (.+)\n\n([^]*?)(?=^##)/gm), ([, code, text]) => ({ code, text }));
const [TRANSLATING, ITS_GRAMMAR] = /^## Translating[^]*?```xrs\n([^]*?)```[^]*?^## /m.exec(PAGE);

/** The blocks of an entry that are marked `faulty`, as the files of a project. */
function filesOf(text) {
  const blocks = text.matchAll(/^```(\w+) faulty\n([^]*?)^```/gm);
  const files = Object.fromEntries(
    Array.from(blocks, ([, kind, content]) => [kind === 'json' ? 'treeloom.json' : `pets.${kind}`, content]),
  );
  if (files['pets.xrs'] && files['pets.weights'])
    files['treeloom.json'] = JSON.stringify({ setups: { pets: { grammars: ['pets.xrs'], weights: 'pets.weights' } } });
  return files;
}

function codesFrom(text) {
  const files = filesOf(text);
  if (!TRANSLATING.includes(text))
    return JSON.parse(treeloom(['check', '--json', ...Object.keys(files)], { cwd: folderWith(files) }).stdout);
  const cwd = folderWith({ ...files, 'pets.xrs': ITS_GRAMMAR });
  return JSON.parse(treeloom('test --json', { cwd }).stdout).tests.flatMap(({ failures }) => failures);
}

describe('the manual of diagnostics', () => {
  it('has a heading for every code, and its severity', () => {
    const severities = ENTRIES.map(({ code, text }) => [code, text.split('.')[0].toLowerCase()]);
    assert.deepEqual(
      severities.sort(),
      Object.entries(CODES)
        .map(([code, { severity }]) => [code, severity])
        .sort(),
    );
  });

  it('is where the link of a code leads from the bundle', () => {
    const link = new URL(linkOf('never-wins', pathToFileURL(COMMAND)));
    assert.equal(readFileSync(fileURLToPath(link), 'utf8'), PAGE);
    assert.equal(link.hash, '#never-wins');
  });

  for (const { code, text } of ENTRIES.filter((entry) => entry.text.includes(' faulty\n')))
    it(`has an example that gives ${code}`, () => {
      const found = codesFrom(text).map((each) => each.code);
      assert.ok(found.includes(code), `It gives: ${found.join(', ')}`);
    });
});
