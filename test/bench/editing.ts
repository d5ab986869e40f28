import { execFileSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { readWhole } from '../../server/src/workspace/files/read';
import { rangeAt, startSession } from '../support/lsp-client';
import { randomFrom } from '../support/seeded';
import { enja } from '../support/shared-data';
import { median, ms, timed } from './measure';
import '../../server/src/node/host';

// The language server through the real protocol. Times run from sending a message to receiving its answer.

const EDITS = 600;
const KEYSTROKES = 10;
const percentile95 = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.95)];

/** An even sample of the extracted table, which is sorted, so that it has the table's variety of labels. */
function sampleOf(lines, count) {
  return Array.from({ length: count }, (_, index) => lines[Math.floor((index * lines.length) / count)]);
}

/** At one random line after another: a new line, then a rule or tree typed into it key by key, with its errors; then all undone. */
function* keystrokes(lines, typed, count) {
  const random = randomFrom(1);
  for (let made = 0; made < count; made += KEYSTROKES) {
    const line = random.below(lines);
    yield { range: rangeAt(line, 0), text: '\n' };
    for (let at = 0; at < KEYSTROKES - 2; at++) yield { range: rangeAt(line, at), text: typed[at] };
    yield { range: { start: { line, character: 0 }, end: { line: line + 1, character: 0 } }, text: '' };
  }
}

async function editTimes(session, name, changes) {
  const times = [];
  for (const change of changes)
    times.push(await timed(() => Promise.all([session.change(name, change), session.diagnostics(name)])));
  return times;
}

async function openAndEdit(name, lines, typed) {
  const session = await startSession();
  const text = `${lines.join('\n')}\n`;
  const open = await timed(() => Promise.all([session.open(name, text), session.diagnostics(name)]));
  const times = await editTimes(session, name, keystrokes(lines.length, typed, EDITS));
  await session.stop();
  return { open, median: median(times), p95: percentile95(times) };
}

async function editsToDiagnostics(table, rounds) {
  const trees = String(await readWhole(enja('train.trees.gz')))
    .trim()
    .split('\n');
  const files = [
    ...[1000, 10_000, 100_000].map((count) => [`${count} rules`, 'a.travatar', sampleOf(table, count), 'NN("a") ']),
    [`${trees.length} trees`, 'a.trees', trees, '(NN cat)'],
  ];
  const results = [];
  for (let round = 0; round < rounds; round++)
    for (const [index, [, ...file]] of files.entries()) (results[index] ??= []).push(await openAndEdit(...file));
  console.log(
    '| File | Open | Edit, median | Edit, 95th percentile | ÷ open | ÷ that of 10,000 rules |\n|---|--:|--:|--:|--:|--:|',
  );
  const figures = results.map((runs) =>
    ['open', 'median', 'p95'].map((figure) => median(runs.map((run) => run[figure]))),
  );
  figures.forEach(([open, usual, p95], index) =>
    console.log(
      `| ${files[index][0]} | ${ms(open)} | ${ms(usual)} | ${ms(p95)} | 1/${(open / p95).toFixed(0)} | ${(p95 / figures[1][2]).toFixed(2)} |`,
    ),
  );
}

async function overTheTable() {
  const setup = {
    grammars: [enja('t2s.travatar.gz'), 'patch.xrs'],
    weights: enja('t2s.nolm.weights'),
    binarize: 'right',
    fallback: true,
  };
  const trees = String(await readWhole(enja('test.trees'))).split('\n', 20);
  const session = await startSession({
    'treeloom.json': JSON.stringify({ setups: { setup } }),
    'patch.xrs': 'PRP(they) -> a ### p=99\n',
    'in.trees': trees.join('\n'),
  });
  const preview = () => session.request('treeloom/translate', 'in.trees', { range: rangeAt(0, 0), picture: true });
  let isLoaded = false;
  const loading = timed(preview).finally(() => (isLoaded = true));
  await session.open('patch.xrs');
  const answers = [];
  for (; !isLoaded; await setTimeout(20))
    for (const method of ['hover', 'completion'])
      answers.push(
        await timed(() =>
          session.request(`textDocument/${method}`, 'patch.xrs', { position: { line: 0, character: 4 } }),
        ),
      );
  const load = await loading;

  const refreshes = [];
  for (let edit = 0; edit < 100; edit++)
    refreshes.push(
      await timed(() =>
        Promise.all([session.change('patch.xrs', { range: rangeAt(0, 13, 14), text: 'bcdef'[edit % 5] }), preview()]),
      ),
    );
  await session.stop();
  console.log(`\nA small file over the table, which loads in ${ms(load)}:`);
  console.log(
    `- the preview follows an edit in ${ms(percentile95(refreshes))} at the 95th percentile, 1/${(load / percentile95(refreshes)).toFixed(0)} of that`,
  );
  console.log(`- during the load, hover and completion answer in ${ms(percentile95(answers))} at the 95th percentile`);
}

async function memoryOverEdits(table) {
  const session = await startSession();
  await session.open('a.travatar', `${sampleOf(table, 10_000).join('\n')}\n`);
  const sizes = [];
  for (let step = 0; step < 6; step++) {
    await editTimes(session, 'a.travatar', keystrokes(10_000, `N${step}("${step}") `, 2000));
    sizes.push((Number(execFileSync('ps', ['-o', 'rss=', '-p', String(session.pid)])) / 1024).toFixed(0));
  }
  await session.stop();
  console.log(`\nResident memory with 10,000 rules, after every 2,000 edits: ${sizes.join(', ')} MiB`);
}

export async function benchEditing(rounds) {
  const table = String(await readWhole(enja('t2s.travatar.gz')))
    .trim()
    .split('\n');
  await editsToDiagnostics(table, rounds);
  await overTheTable();
  await memoryOverEdits(table);
}
