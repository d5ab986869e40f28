import { readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { rangeAt, startSession } from '../support/lsp-client';
import { folderWith } from '../support/scratch';
import { median, ms, timed } from './measure';

// What other files and other jobs cost an answer of the language server.

const GRAMMAR = { 'g.xrs': 'S(x1:A) -> x1\nA(a) -> b\n', 'g.trees': '(S (A a))\n' };
const AMBIGUOUS = '[S] ||| [S,1] [S,2] ||| [1] [2]\n[S] ||| [S,1] [S,2] ||| [2] [1]\n[S] ||| a ||| b\n';

async function hoverTimes(folder) {
  const floor = await timed(() => readdirSync(folder).forEach((name) => statSync(join(folder, name))));
  const session = await startSession({}, undefined, { folder });
  const hover = () => session.hover('g.xrs', { line: 0, character: 5 });
  const first = await timed(() => session.open('g.xrs', GRAMMAR['g.xrs']).then(hover));
  const textDocument = { uri: session.uriOf('g.xrs') };
  const saved = await timed(() =>
    session.connection.sendNotification('textDocument/didSave', { textDocument }).then(hover),
  );
  await session.stop();
  return { floor, first, saved };
}

async function mediansOf(rounds, measure) {
  const runs = [];
  for (let round = 0; round < rounds; round++) runs.push(await measure());
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]));
}

async function manyFiles(rounds) {
  console.log('| Other files | First hover | After a save | Floor | First ÷ floor |\n|--:|--:|--:|--:|--:|');
  for (const count of [200, 2000, 20_000]) {
    const notes = Array.from({ length: count }, (_, index) => [`note${index}.txt`, 'Buy milk.\n']);
    const folder = folderWith({ ...Object.fromEntries(notes), ...GRAMMAR });
    // A folder that has only just changed is listed again, since its time of change may not be its last.
    utimesSync(folder, 1e9, 1e9);
    const { floor, first, saved } = await mediansOf(rounds, () => hoverTimes(folder));
    console.log(`| ${count} | ${ms(first)} | ${ms(saved)} | ${ms(floor)} | ${(first / floor).toFixed(1)} |`);
    rmSync(folder, { recursive: true });
  }
}

async function behindASlowInput() {
  const session = await startSession({ ...GRAMMAR, 'slow/g.scfg': AMBIGUOUS, 'slow/g.txt': 'a '.repeat(240) });
  const short = () => timed(() => session.translate('g.trees', rangeAt(0, 0)));
  await short();
  const alone = await short();
  let isDone = false;
  const long = timed(() => session.translate('slow/g.txt')).finally(() => (isDone = true));
  const waits = [];
  while (!isDone) waits.push(await short().finally(() => new Promise((resolve) => setTimeout(resolve, 50))));
  await session.stop();
  return { alone, long: await long, usual: median(waits), worst: Math.max(...waits) };
}

export async function benchWorkspace(rounds) {
  await manyFiles(rounds);
  // One round takes minutes, and holds thousands of short requests.
  const { alone, long, usual, worst } = await behindASlowInput();
  console.log(`\nA sentence of 240 words takes ${ms(long)}. A short input, which takes ${ms(alone)} alone, then takes`);
  console.log(`${ms(usual)} as a rule and ${ms(worst)} at worst, 1/${(long / worst).toFixed(0)} of the long one.`);
}
