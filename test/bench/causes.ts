import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outcomesOf, projectsIn } from '../support/cause-study';
import { startSession } from '../support/lsp-client';
import { MISTAKES } from '../support/mistakes';
import { randomFrom } from '../support/seeded';
import { print, printHead } from './measure';

// What the causes of one failure cost, beside a run of the same examples with no mistake.

const [RULES, EXAMPLES, MUTANTS] = [500, 200, Number(process.env.MUTANTS ?? 40)];
const MARKS = ['', 'ka', 'lo', 'mu', 'ne', 'pi', 'ra', 'su', 'te', 'vo', 'wi', 'zu'];

/** Each copy has its own words and the same labels, as a grammar has that has grown. */
function copyOf(text, mark) {
  const isWord = (token, after) => /^[\p{L}'-]+$/u.test(token) && /\p{L}/u.test(token) && after !== '(';
  return text.replace(/(?<![^\s(])[^\s()]+(?=(.?))/gu, (token, after, at) =>
    isWord(token, after) && !(text[at - 1] === '(' && /^(\s|$)/.test(text[at - 2] ?? '') && /^[A-Z]/.test(token))
      ? mark + token
      : token,
  );
}

/** A version 2 grammar keeps its rules, and has its examples repeated. */
function enlarged({ grammar, files, examples }) {
  const withoutComments = (text) => text.replace(/^%.*\n/gm, '');
  const marks = files[grammar].includes('@treeloom') ? MARKS.map(() => '') : MARKS;
  const lines = new Set(marks.flatMap((mark) => copyOf(withoutComments(files[grammar]), mark).split('\n')));
  const blocks = marks.flatMap((mark) => copyOf(withoutComments(examples), mark).split(/\n+(?![=~!]>)/));
  const text = marks[1] ? [...lines].filter(Boolean).slice(0, RULES).join('\n') : files[grammar];
  return {
    grammar,
    files: { ...files, [grammar]: `${text}\n` },
    examples: `${blocks.filter(Boolean).join('\n')}\n`,
  };
}

/** The last copy is cut short, and some of its examples lack their rules. */
async function keepPassing(project) {
  const outcomes = await outcomesOf(project, project.files, { isQuick: true });
  const lines = project.examples.split('\n');
  const blocks = outcomes.flatMap(({ passed, range }, at) =>
    passed ? lines.slice(range.start.line, outcomes[at + 1]?.range.start.line).join('\n') : [],
  );
  project.examples = `${blocks.slice(0, EXAMPLES).join('\n')}\n`;
}

export async function benchCauses(rounds, jobs) {
  printHead('Grammar', 'Examples', 'Their run', 'The causes of a failure, in runs: median', '95th percentile', 'Most');
  for (const project of projectsIn('test/study/causes/tuning').map(enlarged)) {
    if (!jobs.test(project.grammar)) continue;
    await keepPassing(project);
    const name = project.grammar.replace(/\.\w+$/, '.examples');
    const session = await startSession(
      { ...project.files, [name]: project.examples },
      { settings: { checkClosedFiles: false } },
    );
    const test = (only) => session.request('treeloom/test', name, { only });
    let edits = 0;
    /** The grammar is loaded before the clock starts. */
    const timed = async (files, only) => {
      for (const [file, text] of Object.entries(files))
        writeFileSync(join(session.folder, file), text + '\n'.repeat(++edits % 50));
      await test([]);
      const start = performance.now();
      const { outcomes } = await test(only);
      return { failed: outcomes.filter(({ passed }) => !passed).length, ms: performance.now() - start };
    };
    const [random, sound, damaged] = [randomFrom(1), [], []];
    while (damaged.length < MUTANTS) {
      const mutant = MISTAKES[random.pick(Object.keys(MISTAKES))](project, random);
      const outcomes = mutant ? await outcomesOf(project, mutant.files, { isQuick: true }) : [];
      const failing = outcomes.flatMap(({ passed }, index) => (passed ? [] : index));
      if (failing.length === 0) continue;
      const [only, runs] = [[random.pick(failing)], []];
      for (let round = 0; round < rounds; round++) runs.push(await timed(mutant.files, only));
      const [run, floor] = [runs.sort((a, b) => a.ms - b.ms)[rounds >> 1], await timed(project.files)];
      assert.deepEqual([run.failed, floor.failed], [1, 0]);
      damaged.push(run.ms);
      sound.push(floor.ms);
      if (process.env.SLOW && run.ms > 10 * floor.ms)
        console.error(
          run,
          failing.length,
          mutant.places,
          mutant.files[mutant.places[0].file].split('\n')[mutant.places[0].line - 1],
        );
    }
    const { outcomes } = await test();
    await session.stop();
    const quantile = (times, share) => times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1];
    const floor = quantile(sound, 0.5);
    print(
      project.grammar,
      outcomes.length,
      `${floor.toFixed(0)} ms`,
      ...[0.5, 0.95, 1].map((share) => (quantile(damaged, share) / floor).toFixed(1)),
    );
  }
}
