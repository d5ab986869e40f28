import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { assertClose } from '../support/decoding';
import { folderWith, treeloom } from '../support/scratch';
import { enja, hasSharedData, trainingLines } from '../support/shared-data';

function withPairs(from, to, more = {}) {
  return {
    cwd: folderWith({
      ...Object.fromEntries(['trees', 'ja', 'align'].map((kind) => [kind, trainingLines(kind, from, to)])),
      ...more,
    }),
  };
}

(hasSharedData ? describe : describe.skip)(
  `conformance of training${hasSharedData ? '' : ' (skipped: ../shared is absent)'}`,
  () => {
    it('extracts just the minimal rules of the first 1,000 pairs', () => {
      const { stdout } = treeloom(
        'extract --method ghkm --source trees --target ja --align align --counts --to travatar',
        withPairs(0, 1000),
      );
      const sorted = (text) => text.split('\n').sort();
      assert.deepEqual(
        sorted(stdout.replaceAll('count=', '')),
        sorted(readFileSync(enja('expected/train1000.minimal-rules.txt'), 'utf8')),
      );
    });

    it("estimates KenLM's trigram model, n-gram for n-gram", () => {
      const entriesOf = (text) =>
        new Map(
          text
            .split('\n')
            .map((line) => line.split('\t'))
            .map(([score, ngram, backoff = 0]) => [ngram, [score, backoff]]),
        );
      const [ours, theirs] = [
        treeloom(['lm', enja('train.ja.gz')]).stdout,
        String(gunzipSync(readFileSync(enja('ja.3gram.arpa.gz')))),
      ].map(entriesOf);
      assert.equal(ours.size, theirs.size);
      for (const [ngram, values] of theirs)
        if (ngram !== undefined)
          values.forEach(
            (value, at) =>
              (ngram === '<s>' && at === 0) || assertClose(Number(ours.get(ngram)[at]), Number(value), 1e-5),
          );
    });

    it("gives Travatar's output its known BLEU", () =>
      assert.match(
        treeloom(['bleu', enja('expected/test.travatar.out'), '--ref', enja('test.ja')]).stdout,
        /^BLEU-4 35\.77 .* 64\.41\/42\.44\/28\.80\/20\.80, brevity penalty 1\.000/,
      ));

    it('scores the first 3,000 pairs 2,390, and learns from them what gains 0.6 a sentence on others', () => {
      const score = (options, flags = '') =>
        JSON.parse(treeloom(`transform score --trees trees --align align --json${flags}`, options).stdout);
      const first = withPairs(0, 3000);
      assert.deepEqual(score(first), { trees: 3000, spans: 14_640, extractable: 8515, agreement: 2390 });
      const others = withPairs(3000, 4000, {
        list: treeloom('transform learn --trees trees --align align --max 200', first).stdout,
      });
      assert.ok(score(others, ' --rules list').agreement - score(others).agreement >= 600);
    });
  },
);
