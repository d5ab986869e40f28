import 'mocha/mocha.js';
import { OPTIONS, runSuite } from '../suite/run';
import { SKIPPED } from './skipped';

const { mocha } = globalThis;

function report(runner) {
  runner.on('suite', ({ title }) => title && console.log(`  ${title}`));
  runner.on('pass', ({ title, duration }) => console.log(`    ✔ ${title} (${duration} ms)`));
  runner.on('pending', ({ title }) => console.log(`    - ${title}: ${SKIPPED[title] ?? 'The shared data is absent.'}`));
  runner.on('retry', ({ title }, error) => console.log(`    Trying again: ${title}\n${error.message}`));
  runner.on('fail', ({ title }, error) =>
    console.log(`    ✘ ${title}\n${error.stack?.includes(error.message) ? error.stack : error.message}`),
  );
  runner.on('end', () =>
    console.log(`  ${runner.stats.passes} passing, ${runner.stats.pending} skipped, ${runner.stats.failures} failing`),
  );
}

/** VS Code calls this in its web worker. */
export async function run() {
  mocha.setup({ ui: 'bdd', timeout: OPTIONS.timeout, reporter: report });
  mocha.retries(OPTIONS.retries);
  if (OPTIONS.grep) mocha.grep(OPTIONS.grep);
  for (const name of process.env.TREELOOM_TEST_FILES.split(' ')) await import(`../suite/${name}.test.ts`);
  await import('./host.test');
  const unknown = new Set(Object.keys(SKIPPED));
  mocha.suite.eachTest((test) => (test.pending ||= unknown.delete(test.title)));
  if (unknown.size > 0) throw new Error(`There is no such test to skip: ${[...unknown].join('; ')}`);
  // Its browser build would look for a page's address.
  await runSuite((done) => globalThis.Mocha.prototype.run.call(mocha, done));
}
