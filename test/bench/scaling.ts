import assert from 'node:assert/strict';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { COMMAND, folderWith } from '../support/scratch';
import { enja, EXACT_JOBS, meanScore, MODEL_JOBS } from '../support/shared-data';
import { measureInTurn, print, printHead, time } from './measure';

// How Treeloom's time grows with threads, the size of a tree and the size of a table, and what each search costs.

const translate = [process.execPath, COMMAND, 'translate'];
const namedFile = (name, content) => join(folderWith({ [name]: content }), name);
const withInput = (job, input) => [...translate, input, ...job.slice(1)];

/** The decoding phase is a run less the same run on no input. */
function decodingPhases(count, job, commands, isPinned) {
  const [load, ...runs] = measureInTurn(
    count,
    [withInput(job, namedFile('none', '')), ...commands],
    undefined,
    isPinned,
  );
  return runs.map((run) => ({ ...run, seconds: run.seconds - load.seconds }));
}

function threads(count) {
  printHead('Decoding with the model', 'One thread', 'Two threads', 'Speed-up', 'Peak memory');
  const longer = (job, kind) => {
    const text = ['test', 'dev'].map((name) => readFileSync(enja(`${name}.${kind}`), 'utf8')).join('');
    return [namedFile(`longer.${kind}`, text.repeat(3)), ...job.slice(1)];
  };
  for (const [name, job] of [
    ['Tree-to-string, 500 sentences', MODEL_JOBS.t2s],
    ['Tree-to-string, 3,000', longer(MODEL_JOBS.t2s, 'trees')],
    ['Hiero, 500', MODEL_JOBS.hiero],
    ['Hiero, 3,000', longer(MODEL_JOBS.hiero, 'en')],
  ]) {
    const commands = ['1', '2'].map((number) => [...translate, ...job, '--threads', number]);
    const [one, two] = decodingPhases(count, job, commands, false);
    assert.equal(two.output, one.output);
    const memory = `${one.mebibytes.toFixed(0)}, ${two.mebibytes.toFixed(0)} MiB`;
    print(name, time(one.seconds), time(two.seconds), (one.seconds / two.seconds).toFixed(2), memory);
  }
}

function treeSize(count) {
  const trees = readFileSync(enja('test.trees'), 'utf8').trim().split('\n');
  const joined = (size) =>
    Array.from(
      { length: trees.length / size },
      (_, at) => `(TEXT ${trees.slice(at * size, (at + 1) * size).join(' ')})\n`,
    );
  const inputs = [1, 10, 100].map((size) => namedFile('joined.trees', joined(size).join('')));
  printHead('Decoding the same 500 sentences as', '500 trees', '50 trees', '5 trees');
  for (const [name, job] of [
    ['10-best', EXACT_JOBS.t2s],
    ['With the model', MODEL_JOBS.t2s],
  ]) {
    const commands = inputs.map((input) => withInput(job, input));
    print(name, ...decodingPhases(count, job, commands).map(({ seconds }) => time(seconds)));
  }
}

function searches(count) {
  const trees = readFileSync(enja('test.trees'), 'utf8').split('\n').slice(0, 50);
  const command = withInput(MODEL_JOBS.t2s, namedFile('first.trees', trees.join('\n')));
  const settings = ['cube', 'cube --pop-limit 200', 'beam', 'rescore', 'rescore --candidates 50000'];
  const commands = settings.map((flags) => [...command, '--search', ...flags.split(' ')]);
  printHead('`--search`, on the first 50 trees', 'A sentence', 'Mean score');
  decodingPhases(count, MODEL_JOBS.t2s, commands).forEach(({ seconds, output }, index) =>
    print(`\`${settings[index]}\``, `${((1000 * seconds) / trees.length).toFixed(0)} ms`, meanScore(output).toFixed(4)),
  );
}

/** Nine more copies of the table, each with words of its own. */
function tableSize(count) {
  const packed = readFileSync(enja('t2s.travatar.gz'));
  const text = gunzipSync(packed).toString('latin1');
  const large = namedFile('large.travatar.gz', packed);
  for (let copy = 1; copy < 10; copy++)
    appendFileSync(large, gzipSync(Buffer.from(text.replaceAll('" ', `${copy}" `), 'latin1'), { level: 1 }));
  const onLarge = EXACT_JOBS.t2s.map((arg) => (arg === enja('t2s.travatar.gz') ? large : arg));
  const cases = {
    '660,572 rules': EXACT_JOBS.t2s,
    'Ten times as many': [...onLarge, '--table-memory', '4096'],
    'The same, filtered at 256 MiB': [...onLarge, '--table-memory', '256'],
  };
  printHead('Tree-to-string, 10-best', 'Wall', 'Peak memory');
  const commands = Object.values(cases).map((args) => [...translate, ...args]);
  measureInTurn(count, commands).forEach(({ seconds, mebibytes }, index) =>
    print(Object.keys(cases)[index], time(seconds), `${mebibytes.toFixed(0)} MiB`),
  );
}

export function benchScaling(count, pattern) {
  for (const part of [threads, treeSize, searches, tableSize]) if (pattern.test(part.name)) part(count);
}
