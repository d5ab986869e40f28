import { resolve } from 'node:path';
import { causeStudy, projectsIn } from '../support/cause-study';

// Prints how often the first cause of a failure is the mistake that was made. MISSES=1 lists the trials where it is not.

const { SET = 'held-out', RUNS = 20, SEED = 1, KINDS, MISSES, ONLY = '', SHARE = 1 } = process.env;
const projects = projectsIn(resolve(`test/study/causes`, SET)).filter(({ grammar }) => new RegExp(ONLY).test(grammar));
// With a share of 0.5, every second example is left out, and many rules are then used by none.
for (const project of projects)
  project.examples = project.examples
    .split(/\n(?=[^\s%=~!@])/)
    .filter((_, at) => Math.floor(at * SHARE) !== Math.floor((at - 1) * SHARE))
    .join('\n');
const results = await causeStudy(projects, Number(RUNS), Number(SEED), KINDS?.split(','));

const share = (some, key) =>
  some.length > 0 ? `${((100 * some.filter((result) => result[key]).length) / some.length).toFixed(1)}%` : '';
const row = (name, all) =>
  ['xRs', 'SCFG'].reduce((line, formalism) => {
    const some = all.filter((result) => result.formalism === formalism);
    return `${line} ${[some.length, ...['isRight', 'isUnjust', 'isFixed'].map((key) => share(some, key))].join(' | ')} |`;
  }, `| ${name} |`);

console.log(`| Mistake | xRs | Right | Innocent | Fixed | SCFG | Right | Innocent | Fixed |\n|---|${'--:|'.repeat(8)}`);
for (const kind of new Set(results.map((result) => result.kind)))
  console.log(
    row(
      kind,
      results.filter((result) => result.kind === kind),
    ),
  );
console.log(row('all', results));
console.log(
  `\nThe first cause said that it was tied in ${results.filter(({ cause }) => cause?.isTied).length} trials, and in ${results.filter(({ cause, isRight }) => cause?.isTied && !isRight).length} of the ${results.filter(({ isRight }) => !isRight).length} misses.`,
);
console.log(
  `The stated effect of the fix was exact in ${share(
    results.filter(({ cause }) => cause?.fix),
    'isHonest',
  )}.`,
);
for (const { kind, isRight, isFixed, isHonest, lines, outcome, cause } of MISSES ? results : [])
  if (!isRight || !isFixed || !isHonest)
    console.error(
      [
        `[${kind}] ${[isRight, isFixed, isHonest].map(Number).join('')}`,
        ...lines,
        `${outcome.name} => ${outcome.reference} / ${outcome.actual}`,
        `${cause?.message} :: ${cause?.fix?.title}`,
      ].join('\n  '),
    );
