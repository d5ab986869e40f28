import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { UNINTERRUPTED } from '../../server/src/base/cancellation';
import { SourceText } from '../../server/src/base/source-text';
import { Decoder } from '../../server/src/decode/decoder';
import { searchFor } from '../../server/src/explain/expectation';
import { translateInput } from '../../server/src/explain/translate';
import { SymbolTable } from '../../server/src/model/grammar/symbols';
import { searchSettings } from '../../server/src/model/settings';
import { readInputs } from '../../server/src/syntax/inputs/input-kinds';
import { readTrees } from '../../server/src/syntax/inputs/inputs';
import { readWhole } from '../../server/src/workspace/files/read';
import { GrammarCache } from '../../server/src/workspace/loading/grammar-cache';
import { assertClose, ngramsOf } from '../support/decoding';
import { folderWith, treeloom } from '../support/scratch';
import { enja, entriesOf, EXACT_JOBS, hasSharedData, meanScore, MODEL_JOBS, SHARED } from '../support/shared-data';
import '../../server/src/node/host';

const TREE_COUNTS = {
  'treebanks/GUM_news_crane.ptb': 13,
  'treebanks/GUM_news_iodine.ptb': 41,
  'treebanks/GUM_news_nasa.ptb': 50,
  'treebanks/aozora_Murou-1922.psd': 82,
  'treebanks/1150.firstgrammar.sci-lin.psd': 183,
  'enja/train.trees.gz': 50_000,
};

function compare(expectedFile, actual) {
  const args = [`${SHARED}/tools/compare-nbest`, expectedFile, join(folderWith({ actual }), 'actual')];
  return spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout;
}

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
        assert.equal(compare(enja(`expected/test.${job}.nolm.nbest`), stdout), '500 of 500 sentences agree\n');
      });
    }

    for (const [job, files] of Object.entries(EXACT_JOBS)) {
      it(`finds every ${job} 10-best string of the first 100 sentences by constrained decoding, at the peer's score`, async () => {
        const [inputFile, , grammarFile] = files;
        const weights = enja(`${job}.nolm.weights`);
        const grammarCache = new GrammarCache(() => ({ report() {}, done() {} }));
        const { grammar } = await grammarCache.load({ grammars: [{ file: grammarFile }], weights, search: {} });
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
      assert.deepEqual([compare(expected, stdout), stdout.split('\n').length], ['3 of 3 sentences agree\n', 13]);
    });

    it("scores at least Joshua's best under its configuration, and the same for the same derivation", async () => {
      const [input, config, best] = ['input.bn', 'joshua.config', 'best.nbest'].map(
        (name) => `${SHARED}/data/bn-en/${name}`,
      );
      const { status, stdout } = treeloom(['translate', input, '--config', config, '-k', '1', '--format', 'nbest']);
      const [ours, theirs] = [stdout, String(await readWhole(best))].map(entriesOf);
      assert.deepEqual([status, ours.length], [0, 100]);
      // Joshua prints three decimals.
      assert.deepEqual(
        ours.filter(({ score }, id) => score < theirs[id].score - 1e-3),
        [],
      );
      assert.ok(ours.filter(({ score }, id) => Math.abs(score - theirs[id].score) < 1e-3).length >= 75);
    });

    it("gives Travatar's best for 100 of 100 forests", () => {
      const flags = ['-g', enja('t2s.travatar.gz'), '--weights', enja('t2s.nolm.weights'), '--fallback'];
      const { stdout } = treeloom(['translate', enja('test100.egret'), ...flags, '--format', 'nbest']);
      assert.equal(compare(enja('expected/test100.forest.nbest'), stdout), '100 of 100 sentences agree\n');
    });

    it("gives test.ja KenLM's score", async () => {
      const symbols = new SymbolTable();
      const model = ngramsOf(await readWhole(enja('ja.3gram.arpa.gz')), symbols);
      const sentences = String(await readWhole(enja('test.ja')))
        .trim()
        .split('\n');
      const scores = sentences.map((line) => model.scoreSentence(line.split(' ').map((word) => symbols.intern(word))));
      assertClose(
        scores.reduce((sum, score) => sum + score),
        -7069.15,
        0.005,
      );
    });

    for (const [job, least] of [
      ['t2s', -2.7074],
      ['hiero', -3.6808],
    ]) {
      it(`reaches the peer's mean score for ${job} with the model, on threads that share it`, () => {
        const { status, stdout } = treeloom(['translate', ...MODEL_JOBS[job], '--threads', '2']);
        assert.deepEqual([status, entriesOf(stdout).length], [0, 500]);
        assert.ok(meanScore(stdout) >= least, `${meanScore(stdout)}`);
      });
    }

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
