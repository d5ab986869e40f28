import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath } from '../../scripts/served-vscode';
import { folderWith } from '../support/scratch';

/** Beside a scratch folder, whose name has a space, which the peers cannot take. */
export function fileWith(content) {
  const file = `${folderWith().replace(/ (?=\w+$)/, '-')}.file`;
  writeFileSync(file, content);
  return file;
}

export const print = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export const time = (seconds) => `${seconds.toFixed(2)} s`;

export function printHead(...cells) {
  console.log();
  print(...cells);
  print(...cells.map((_, index) => (index === 0 ? '---' : '--:')));
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Wall time and peak memory of a whole process, pinned to one core so that no helper thread gets a free ride. */
export function measure(command, inputFile, isPinned = true, mayRefuse = false) {
  const time = findOnPath('gtime', 'time');
  if (!time) throw new Error('The benchmark needs GNU time, to measure peak memory.');
  const report = join(folderWith(), 'time');
  const pin = isPinned && findOnPath('taskset') ? ['taskset', '-c', '0'] : [];
  const input = inputFile ? readFileSync(inputFile) : '';
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(time, ['-f', '%M', '-o', report, ...pin, ...command], {
    input,
    maxBuffer: 1 << 30,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 && !(mayRefuse && status === 1))
    throw new Error(`${command.join(' ')} failed:\n${String(stderr).slice(-2000)}`);
  return { seconds, mebibytes: Number(/\d+\s*$/.exec(readFileSync(report, 'utf8'))) / 1024, output: String(stdout) };
}

/** Runs the commands in turn, round after round, so that a drift of the machine hits all alike. */
export function measureInTurn(count, commands, inputFile, isPinned, mayRefuse) {
  const rounds = Array.from({ length: count }, () =>
    commands.map((command) => measure(command, inputFile, isPinned, mayRefuse)),
  );
  return commands.map((_, index) => ({
    seconds: median(rounds.map((round) => round[index].seconds)),
    mebibytes: median(rounds.map((round) => round[index].mebibytes)),
    output: rounds[0][index].output,
  }));
}

export const ms = (value) => `${value.toFixed(value < 10 ? 2 : 0)} ms`;

export async function timed(action) {
  const started = performance.now();
  await action();
  return performance.now() - started;
}
