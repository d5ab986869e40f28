import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { searchFor } from '../../server/src/analysis/expectation';
import { translateInput } from '../../server/src/analysis/translate';
import { Decoder } from '../../server/src/decode/decoder';
import { UNINTERRUPTED } from '../../server/src/decode/interruption';
import { readInputs } from '../../server/src/formats/input-kinds';
import { readTrees } from '../../server/src/formats/inputs';
import { readWhole } from '../../server/src/project/files';
import { Library } from '../../server/src/project/library';
import { searchSettings } from '../../server/src/model/settings';
import { SourceText } from '../../server/src/text/source-text';
import { assertClose } from '../support/decoding';
import { folderWith, treeloom } from '../support/scratch';
import { enja, EXACT_JOBS, hasSharedData, SHARED } from '../support/shared-data';

const TREE_COUNTS = {
  'treebanks/GUM_news_crane.ptb': 13,
  'treebanks/GUM_news_iodine.ptb': 41,
  'treebanks/GUM_news_nasa.ptb': 50,
  'treebanks/aozora_Murou-1922.psd': 82,
  'treebanks/1150.firstgrammar.sci-lin.psd': 183,
  'enja/train.trees.gz': 50_000,
};

(hasSharedData ? describe : describe.skip)(
  `conformance${hasSharedData ? '' : ' (skipped: ../shared is absent)'}`,
  () => {
    for (const [job, peer] of [
      ['t2s', 'Travatar'],
      ['hiero', 'cdec'],
    ]) {
      it(`gives ${peer}'s 10-best lists for 500 of 500 sentences`, () => {
        const { status, stdout, stderr } = treeloom(['translate', ...EXACT_JOBS[job]]);
        assert.deepEqual([status, stderr], [0, '']);
        const args = [
          `${SHARED}/tools/compare-nbest`,
          enja(`expected/test.${job}.nolm.nbest`),
          join(folderWith({ actual: stdout }), 'actual'),
        ];
        assert.equal(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout, '500 of 500 sentences agree\n');
      });
    }

    for (const [job, files] of Object.entries(EXACT_JOBS)) {
      it(`finds every ${job} 10-best string of the first 100 sentences by constrained decoding, at the peer's score`, async () => {
        const [inputFile, , grammarFile, , weights] = files;
        const library = new Library(() => ({ report() {}, done() {} }));
        const { grammar } = await library.load({ grammars: [{ file: grammarFile }], weights });
        const settings = searchSettings({ fallback: true }, job === 't2s' ? { binarize: 'right' } : { spanLimit: 10 });
        const decoder = new Decoder(grammar, settings, UNINTERRUPTED);
        const text = new SourceText(await readWhole(inputFile));
        const inputs = [...readInputs(text.bytes, job === 't2s' ? 'trees' : 'sentences', assert.fail)].slice(0, 100);
        const forests = inputs.map((input) => translateInput(decoder, input, text).forest);
        const lines = String(await readWhole(enja(`expected/test.${job}.nolm.nbest`)))
          .trim()
          .split('\n');
        const wanted = lines.map((line) => line.split(' ||| ')).filter(([id]) => Number(id) < 100);
        assert.ok(wanted.length > 900);
        // The peers print six digits.
        for (const [id, target, ...rest] of wanted)
          assertClose(searchFor(decoder, forests[id], target).best?.score, Number(rest.at(-1)), 1e-3);
      });
    }

    it("gives Tiburon's complete output for a transducer that copies, deletes and changes state", () => {
      const [trees, grammar, expected] = ['trees', 'xrs', 'nbest'].map(
        (extension) => `${SHARED}/data/tiburon/agreement.${extension}`,
      );
      const { stdout } = treeloom(['translate', trees, '-g', grammar, '-k', '100', '--format', 'nbest']);
      const args = [`${SHARED}/tools/compare-nbest`, expected, join(folderWith({ actual: stdout }), 'actual')];
      assert.deepEqual(
        [spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout, stdout.split('\n').length],
        ['3 of 3 sentences agree\n', 13],
      );
    });

    it("translates all of Joshua's inputs under its configuration, and names the language model that it leaves out", () => {
      const { status, stdout, stderr } = treeloom([
        'translate',
        `${SHARED}/data/bn-en/input.bn`,
        '--config',
        `${SHARED}/data/bn-en/joshua.config`,
      ]);
      assert.deepEqual([status, stdout.trimEnd().split('\n').length, /<\/?s>/.test(stdout)], [0, 100, false]);
      assert.match(stderr, /not followed.*LanguageModel/);
    });

    it('finds no error in the other grammars', () => {
      const files = [
        'tiburon/agreement.xrs',
        'bn-en/grammar.gz',
        'bn-en/glue-grammar',
        'enja/expected/train1000.minimal-rules.txt',
      ];
      assert.equal(treeloom(['check', ...files.map((file) => `${SHARED}/data/${file}`)]).status, 0);
    });

    it('finds no fault in the extracted tables and their weights', () => {
      const { status, stdout } = treeloom([
        'check',
        ...['t2s.travatar.gz', 'hiero.cdec.gz', 't2s.weights', 'hiero.weights'].map(enja),
      ]);
      assert.deepEqual([status, stdout], [0, '']);
    });

    for (const [name, count] of Object.entries(TREE_COUNTS)) {
      it(`reads the ${count} trees of ${name}`, async () => {
        const inputs = [...readTrees(await readWhole(`${SHARED}/data/${name}`), ({ message }) => assert.fail(message))];
        assert.deepEqual([inputs.length, inputs.flatMap(({ problems }) => problems)], [count, []]);
      });
    }
  },
);
