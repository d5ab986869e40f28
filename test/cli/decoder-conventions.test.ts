import assert from 'node:assert/strict';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertClose } from '../support/decoding';
import { startSession } from '../support/lsp-client';
import { folderWith, treeloom } from '../support/scratch';

// Each row is a folder of test/cases/decoders, an input, and the best translations with their scores; or a pattern for
// what Treeloom must say. The values were printed by the decoder, or for Moses worked out from its source.

const HALF = Math.log(0.5);
const xml = (root, first) =>
  `<tree label="${root}"> <tree label="${first}"> neko </tree> <tree label="V"> neru </tree> </tree>`;

const CONFIGURED = [
  ['travatar-scfg-stock-unk', 'neko neru', { 'cat sleeps': -1.1 }],
  ['travatar-egret-normalise', 'in.egret', { 'w as-A': -0.916312, 'w as-B': -1.01081 }],
  ['travatar-consider-trg', '(S (N cat))', { 'neko da': -4 }],
  ['travatar-scfg-span-meaning', 'a b c', { ABC: -1 }],
  ['travatar-two-tables', '(N a)', { A: -2 }, /only the first table/],
  ['travatar-feature-names', '(N a)', { A: 7 }, /already has w/],
  ['cdec-glue-with-own-goal', 'neko neru ka', { 'cat sleep eh': -3.2, 'does catnap ?': -10, 'catnap eh': -10.1 }],
  ['cdec-glue-with-own-goal', 'neko', { cat: -1 }],
  ['cdec-t2s-pass-through', '(S (N cat) (V naps))', { hirune: -5, 'naps neko': -22 }],
  ['cdec-prob-count', 'neko', { cat: -1, puss: -2 }],
  ['cdec-rule-named-wordpenalty', 'neko', { 'small cat': 0.5, cat: 0 }],
  ['cdec-input-markup', '<seg id="7">neko</seg>', { cat: -1 }],
  ['cdec-input-markup', 'neko ||| cat', {}, /only for the translation after/],
  ['cdec-input-markup', "((('neko',0.5,1),),)", {}, /lattice/],
  ['cdec-false-flag', 'neko inu', { 'cat inu': -21, 'neko inu': -40 }, /even as false/],
  ['cdec-no-weights', 'neko', { cat: 0, puss: 0 }, /weigh 0/],
  ['cdec-weights-trailing', 'neko', { cat: -1 }, /w:2:3: error: "1,5"/],
  ['cdec-lexer', 'neko', { cat: 1, '[sic] kitty': -2, puss: -4 }, /already has p/],
  ['joshua-no-glue-file', 'neko neru', { 'cat sleeps': 3.737, catnaps: 2.303 }],
  ['joshua-span-per-table', 'a b c', { 'A B C': -3 }],
  ['joshua-input-markup', '<seg id="4">[ a ]</seg>', { '[ A ]': -1, '[ a ]': -300 }],
  ['joshua-input-markup', '[ a ] ||| [ A ]', { '[ A ]': -1, '[ a ]': -300 }],
  ['joshua-input-markup', 'a[tag=N]', { a: -100 }],
  [
    'joshua-table-limit',
    'a',
    { ...Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`w${at + 1}`, -at - 1])), a: -100 },
  ],
  ['joshua-empty-target-and-duplicate', 'c', { C1: 3.697, c: -101.303 }, /Joshua needs 3 spaces/],
  ['moses-tree-to-string', xml('S', 'NP'), { 'cat sleeps': 2 * HALF + 1 }],
  ['moses-tree-to-string', xml('S', 'PP'), { 'cat neru': HALF + 2 - 100 }],
  ['moses-string-to-tree', xml('TOP', 'N'), { 'cat sleeps': 2 * HALF + 1 }],
  ['moses-unnamed-table', 'neko', { puss: 0.5 * Math.log(0.9) }],
  ['moses-named-penalty', 'neko', { cat: Math.log(0.1) - 5 }],
  ['moses-sparse-names', 'neko', { cat: HALF + 2 }],
  ['moses-two-steps', 'neko', { cat: HALF }, /mapping "0 T 1" is not followed/],
  ['moses-factors', 'neko', { 'cat|NN': HALF }, /output-factor=0,1, but factors are not followed/],
];

const TIBURON = [
  ['unbound-variable', {}, /q\.sbj .*\[unbound-variable\]/],
  ['tight-weight', { c: 0.5, b: 0.25 }],
  ['quoted-state', { c: 1 }],
  ['input-quotes', { quoted: 0.1 }],
  ['input-spaces', { '"Nueva York"': 1 }],
  ['single-leaf-tree', { b: 1 }],
  ['two-starts', { A: 1 }, /:5:1: error: Line 1 already names the start state/],
  ['missing-start', { A: 1 }, /Tiburon refuses a file whose first line/],
  ['not-portable', { 'Mr. Smith 50': 1 }, /(\[not-portable\][^]*){5}/],
  ['state-cycle', { big: 0.5, 'very big': 0.25, 'very very big': 0.125 }],
  ['zero-weight', { c: 1 }],
  ['input-fitting', {}, /no translation/],
];

const folderOf = (name) => `test/cases/decoders/${name}`;
const configOf = (name) => readdirSync(folderOf(name)).find((file) => /\.(ini|config)$/.test(file));

function translated(cwd, options, input) {
  const isFile = input.startsWith('in.');
  const { stdout, stderr } = treeloom(`translate ${options} --format nbest${isFile ? ` ${input}` : ''}`, {
    cwd,
    input: `${input}\n`,
  });
  const fields = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split(' ||| '));
  return { ids: fields.map(([id]) => id), list: fields.map(([, text, , score]) => [text, Number(score)]), stderr };
}

function assertList({ list, stderr }, expected, says) {
  assert.deepEqual(
    list.map(([text]) => text),
    expected.map(([text]) => text),
    stderr,
  );
  expected.forEach(([, score], at) => assertClose(list[at][1], score, 1e-3));
  assert.match(stderr, says ?? /^$/);
}

describe("under a decoder's configuration", () => {
  for (const [name, input, best, says] of CONFIGURED)
    it(`${name}: ${input}`, () => {
      const expected = Object.entries(best);
      const found = translated(folderOf(name), `--config ${configOf(name)}`, input);
      assertList({ ...found, list: found.list.slice(0, expected.length || 1) }, expected, says);
    });

  it("cdec numbers a translation by its segment's id", () =>
    assert.deepEqual(translated(folderOf('cdec-input-markup'), '--config cdec.ini', '<seg id="7">neko</seg>').ids, [
      '7',
    ]));

  it('an imported setup translates as the configuration does, and is a sound treeloom.json', async () => {
    for (const [name, input] of new Map(CONFIGURED.map(([folder, text]) => [folder, text]))) {
      const folder = folderWith();
      cpSync(folderOf(name), folder, { recursive: true });
      const session = await startSession({}, undefined, { folder });
      const { text } = await session.request('treeloom/importConfig', configOf(name));
      await session.stop();
      writeFileSync(join(folder, 'treeloom.json'), text);
      const [imported, own] = ['treeloom.json', configOf(name)].map((config) =>
        translated(folder, `--config ${config}`, input),
      );
      assert.deepEqual(imported.list, own.list, `${name}: ${imported.stderr}`);
    }
  });
});

describe("Tiburon's syntax", () => {
  for (const [name, best, says] of TIBURON)
    it(name, () => {
      const expected = Object.entries(best).map(([text, weight]) => [text, Math.log(weight)]);
      assertList(translated(folderOf(`tiburon-${name}`), '-g g.tiburon -k 3', 'in.tree'), expected, says);
    });

  it('has an error in check too for a second start state', () =>
    assert.match(treeloom('check g.tiburon', { cwd: folderOf('tiburon-two-starts') }).stdout, /:5:1: error/));
});

describe('what a decoder asks of a whole file', () => {
  it('Moses wants as many scores on each line', () =>
    assert.match(
      treeloom('check g.moses', { cwd: folderOf('moses-score-count') }).stdout,
      /:2:1: .*1 score where others have 2/,
    ));

  it('KenLM takes the first of a repeated n-gram', () => {
    const cwd = folderOf('arpa-duplicate');
    assertList(translated(cwd, '-g g.scfg --lm dup.arpa', 'a'), [['a', -1.3]], /duplicate-ngram/);
    assert.match(treeloom('check dup.arpa', { cwd }).stdout, /:13:1: warning: .*\[duplicate-ngram\]/);
  });
});
