import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { treeloom } from '../support/scratch';
import { hasSharedData, SHARED } from '../support/shared-data';

function linesOf(name) {
  const bytes = readFileSync(`${SHARED}/data/${name}`);
  return String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .trim()
    .split('\n');
}

const numbers = (column) => () =>
  linesOf('numbers/spellout.tsv')
    .slice(1)
    .map((line) => line.split('\t'))
    .map((cells) => [cells[1], cells[column]]);

const JOBS = [
  [
    'test/conformance/grammars/scan.scfg',
    20_910,
    () => linesOf('scan/tasks.txt.gz').map((line) => /^IN: (.*) OUT: (.*)$/.exec(line.trim()).slice(1)),
  ],
  ['examples/french-numbers.scfg', 1501, numbers(2)],
  ['examples/german-numbers.scfg', 1501, numbers(3)],
  [
    'test/conformance/grammars/cogs.scfg',
    3000,
    () =>
      linesOf('slog/slog-varfree-dev.tsv.gz')
        .map((line) => line.split('\t'))
        .filter(([, , kind]) => kind === 'in_distribution'),
  ],
];

(hasSharedData ? describe : describe.skip)('conformance: grammars in version 2, on jobs with outside answers', () => {
  for (const [grammar, count, pairsOf] of JOBS)
    it(`${grammar} gives all ${count}`, () => {
      const pairs = pairsOf();
      const { stdout, stderr } = treeloom(['translate', '-g', grammar], {
        input: pairs.map(([source]) => `${source}\n`).join(''),
      });
      const outputs = stdout.split('\n');
      assert.deepEqual(
        [pairs.length, stderr, pairs.filter(([, target], at) => outputs[at] !== target).slice(0, 5)],
        [count, '', []],
      );
    });

  it('generates just the pairs of SCAN', () => {
    const [grammar, , pairsOf] = JOBS[0];
    const { stdout } = treeloom(['generate', '--all', '-g', grammar]);
    assert.deepEqual(
      stdout.trimEnd().split('\n').sort(),
      pairsOf()
        .map((pair) => pair.join('\t'))
        .sort(),
    );
  });

  it("counts as many derivations as CommandTalk's makers did", () => {
    const sentences = linesOf('commandtalk/sentences.txt')
      .map((line) => /^(\d+) *: (.*)/.exec(line))
      .filter(Boolean);
    const { stdout } = treeloom(
      ['translate', '--format', 'json', '--goal', 'SIGMA', '-g', `${SHARED}/data/commandtalk/commandtalk.scfg.gz`],
      { input: sentences.map((match) => `${match[2]}\n`).join('') },
    );
    assert.equal(sentences.length, 162);
    assert.deepEqual(
      JSON.parse(stdout).map(({ derivations }) => derivations),
      sentences.map((match) => match[1]),
    );
  });
});
