import { rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { COMMAND, folderWith } from '../support/scratch';
import { trainingLines } from '../support/shared-data';
import { fileWith, measure, measureInTurn, median, print, printHead, time } from './measure';

// Extraction beside Travatar's, with all cores free for both, and how extraction and learning grow with the corpus.

const { TRAVATAR } = process.env;
const corpusOf = (pairs) =>
  Object.fromEntries(['trees', 'en', 'ja', 'align'].map((kind) => [kind, fileWith(trainingLines(kind, 0, pairs))]));
const mebibytes = (value) => `${value.toFixed(0)} MiB`;

function extraction({ trees, ja, align }, ...more) {
  const flags = '--method ghkm --binarize right --compose 4 --max-variables 2 --max-words 10 --top 20 --to travatar';
  const files = ['--source', trees, '--target', ja, '--align', align, '-o', join(folderWith(), 'rules.gz')];
  return [process.execPath, COMMAND, 'extract', ...flags.split(' '), ...files, ...more];
}

/** Its training script has the same limits by default, and lies in the tree that the decoder was built in. */
function besideTravatar(count) {
  const corpus = corpusOf(50_000);
  const [root, work] = [resolve(dirname(TRAVATAR), '../..'), `${fileWith('')}.work`];
  const flags = {
    work_dir: work,
    src_file: corpus.trees,
    src_words: corpus.en,
    trg_file: corpus.ja,
    trg_words: corpus.ja,
    align_file: corpus.align,
    travatar_dir: root,
    no_lm: 'true',
    threads: '2',
  };
  const script = [
    join(root, 'script/train/train-travatar.pl'),
    ...Object.entries(flags).flatMap(([name, value]) => [`-${name}`, value]),
  ];
  const rounds = Array.from({ length: count }, () => {
    rmSync(work, { recursive: true, force: true });
    return [extraction(corpus), script].map((command) => measure(command, undefined, false).seconds);
  });
  const [ours, theirs] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
  printHead('Extracting and scoring', 'Treeloom', 'Travatar', 'Ratio');
  print('50,000 pairs', time(ours), time(theirs), (ours / theirs).toFixed(2));
}

function growth(count, title, sizes, commandFor) {
  printHead(title, 'Wall', 'Peak memory');
  measureInTurn(
    count,
    sizes.map((pairs) => commandFor(corpusOf(pairs))),
    undefined,
    false,
  ).forEach((result, at) =>
    print(`${sizes[at].toLocaleString('en-US')} pairs`, time(result.seconds), mebibytes(result.mebibytes)),
  );
}

export function benchTraining(count, pattern) {
  if (TRAVATAR && pattern.test('travatar')) besideTravatar(count);
  if (pattern.test('memory'))
    growth(count, 'Extracting with `--memory 32`', [12_500, 50_000], (corpus) => extraction(corpus, '--memory', '32'));
  if (pattern.test('transformations'))
    growth(count, 'Learning 200 transformations', [3000, 30_000], ({ trees, align }) => [
      process.execPath,
      COMMAND,
      'transform',
      'learn',
      '--trees',
      trees,
      '--align',
      align,
    ]);
}
