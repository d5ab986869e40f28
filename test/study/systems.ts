import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { COMMAND, folderWith } from '../support/scratch';
import { enja, trainingLines } from '../support/shared-data';

// Trains each system on the 50,000 pairs, tunes it on dev, and scores it on test, with Treeloom's commands alone.

const cwd = folderWith({
  ...Object.fromEntries(
    ['trees', 'align'].flatMap((kind) => [
      [`learn.${kind}`, trainingLines(kind, 0, 3000)],
      [`cut.${kind}`, trainingLines(kind, 3000, 4000)],
      [`other.${kind}`, trainingLines(kind, 4000, 5000)],
    ]),
  ),
  'direct.weights': 'logprob 1 unk -1000',
  'three.weights': 'logprob 1 lm 1 LengthBonus 1 unk -1000',
  'all.weights': 'egfp 1 fgep 1 egfl 1 fgel 1 p 1 w 1 lm 1 unk -3',
  'h1.weights': 'egfp 1 unk -1000',
  'h167.weights': 'egfp 1 lm 1 w 1 unk -1000',
});

let free = availableParallelism();
const waiting = [];

/** In a command, `@name` is a file of the data. */
async function run(command) {
  if (free-- <= 0) await new Promise((resume) => waiting.push(resume));
  const args = command.split(' ').map((word) => (word.startsWith('@') ? enja(word.slice(1)) : word));
  const { stdout } = await promisify(execFile)(process.execPath, [COMMAND, ...args], { cwd, maxBuffer: 1 << 30 });
  free++;
  waiting.shift()?.();
  return stdout;
}

const CORPUS = '--source @train.trees.gz --target @train.ja.gz --align @train.align.gz';
const GHKM = `--method ghkm ${CORPUS} --compose 4 --max-variables 2 --max-words 10 --top 20 --to travatar`;
const LM = '--lm 3.arpa';

const made = new Map();
const make = (file, command) => made.get(file) ?? made.set(file, run(`${command} -o ${file}`)).get(file);
const table = (file, flags) => make(file, `extract ${flags}`).then(() => `-g ${file}`);

async function system(name, flags, { tuning, weights, input = 'trees' } = {}) {
  const own = `${(await Promise.all(flags)).join(' ')} --fallback`;
  const start = weights ? ` --weights ${weights}.weights` : '';
  if (tuning !== false)
    await run(
      `tune @dev.${input} --ref @dev.ja ${own}${start} ${tuning ?? '--rounds 6 --pop-limit 200'} -o ${name}.tuned`,
    );
  const chosen = tuning === false ? start : ` --weights ${name}.tuned`;
  writeFileSync(join(cwd, name), await run(`translate @test.${input} ${own}${chosen}`));
  console.error(name, tuning === false ? '' : readFileSync(join(cwd, `${name}.tuned`), 'utf8').replaceAll('\n', ' '));
  return name;
}

const bleu = async (name, flags = '') => JSON.parse(await run(`bleu ${name} --ref @test.ja --json ${flags}`.trim()));
const spell = ({ bleu: score, interval }) =>
  `${score.toFixed(2)} (${interval.map((end) => end.toFixed(1)).join(' to ')})`;
const print = (...cells) => console.log(`| ${cells.join(' | ')} |`);

await Promise.all([
  make('3.arpa', 'lm @train.ja.gz'),
  make('5.arpa', 'lm @train.ja.gz --order 5'),
  make('all.transforms', 'transform learn --trees learn.trees --align learn.align'),
  make(
    'cut.transforms',
    'transform learn --trees learn.trees --align learn.align --dev-trees cut.trees --dev-align cut.align',
  ),
]);

const ghkm = (binarize, list) => {
  const shape = `--binarize ${binarize}${list ? ' --transforms cut.transforms' : ''}`;
  return [table(`${binarize}${Number(list)}.gz`, `${GHKM} ${shape}`), shape];
};
const direct = [table('direct.gz', `${GHKM} --binarize right --score root`), '--binarize right'];
const templates = [table('tat.gz', `--method tat ${CORPUS} --top 20 --to travatar`), '--search beam'];
const rescoring = (k) =>
  system(`rescore${k}`, [...direct, `${LM} --search rescore --candidates ${k}`], {
    weights: 'direct',
    tuning: '--method grid',
  });
const reshaped = [false, true].map((list) =>
  ['none', 'left', 'right'].map((binarize) => system(`${binarize}${Number(list)}`, [...ghkm(binarize, list), LM])),
);
const SYSTEMS = {
  'Direct model': system('direct', direct, { weights: 'direct', tuning: false }),
  'Rescoring, k = 5,000': rescoring(5000),
  'Rescoring, k = 50,000': rescoring(50_000),
  'Integrated search, with the same three features': system('integrated', [...direct, LM], { weights: 'three' }),
  'Templates, h1': system('h1', templates, { weights: 'h1', tuning: false }),
  'Templates, h1 + h6 + h7': system('h167', [...templates, LM], { weights: 'h167' }),
  'Templates, all seven features': system('tat', [...templates, LM]),
  'Templates and phrases': system('phrases', [
    ...templates,
    table('phrases.gz', `--method phrases ${CORPUS} --top 20`),
    LM,
  ]),
  Hiero: system('hiero', [table('hiero.gz', `--method hiero ${CORPUS} --top 20`), `${LM} --span-limit 10`], {
    input: 'en',
  }),
  'Composed rules, all seven features': reshaped[0][2],
  'The same with a 5-gram model': system('five', [...ghkm('right', false), '--lm 5.arpa']),
  'The same, tuned longer and with the cost of fallback': system('best', [...ghkm('right', false), '--lm 5.arpa'], {
    weights: 'all',
    tuning: '--pop-limit 500 --restarts 8',
  }),
  Travatar: '@expected/test.travatar.out',
};
await Promise.all([...Object.values(SYSTEMS), ...reshaped.flat()]);

print('System', 'BLEU-4', 'BLEU-8 by character', 'Bootstrap p, against Travatar');
print('---', '--:', '--:', '--:');
for (const [title, name] of Object.entries(SYSTEMS)) {
  const words = await bleu(await name, '--baseline @expected/test.travatar.out');
  print(
    title,
    spell(words),
    spell(await bleu(await name, '--characters --order 8')),
    title === 'Travatar' ? '' : words.bootstrap.p.toFixed(3),
  );
}

const cut = readFileSync(join(cwd, 'cut.transforms'), 'utf8').split('\n').length - 1;
const agreement = async (count) =>
  JSON.parse(
    await run(`transform score --trees other.trees --align other.align --rules all.transforms --max ${count} --json`),
  );
console.log();
print('Transformations', 'Spans', 'Extractable', 'Agreement');
print('--:', '--:', '--:', '--:');
for (const count of [...new Set([0, 10, 50, cut, 200])].sort((a, b) => a - b)) {
  const { trees, ...totals } = await agreement(count);
  print(count, ...Object.values(totals).map((total) => (total / trees).toFixed(2)));
}

console.log();
print('Transformations', 'Not binarized', 'Left', 'Right');
print('--:', '--:', '--:', '--:');
const [plain, transformed] = await Promise.all(reshaped.map((names) => Promise.all(names)));
print(0, ...(await Promise.all(plain.map(async (name) => spell(await bleu(name))))));
const scores = await Promise.all(transformed.map((name, at) => bleu(name, `--baseline ${plain[at]}`)));
print(cut, ...scores.map(spell));
print('Bootstrap p', ...scores.map(({ bootstrap }) => bootstrap.p.toFixed(3)));
