import { join } from 'node:path';
import Mocha from 'mocha';
import { OPTIONS, runSuite } from './run';

/** VS Code calls this in its extension host. */
export async function run() {
  const mocha = new Mocha(OPTIONS);
  for (const name of process.env.TREELOOM_TEST_FILES.split(' ')) mocha.addFile(join(__dirname, `${name}.test.cjs`));
  await runSuite((done) => mocha.run(done));
}
