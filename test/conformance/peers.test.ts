import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readTrees } from '../../server/src/formats/inputs';
import { readWhole } from '../../server/src/project/files';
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
