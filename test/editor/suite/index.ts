import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Mocha from 'mocha';

/** VS Code calls this in its extension host. */
export async function run() {
  const mocha = new Mocha({
    timeout: 120_000,
    slow: 10_000,
    color: false,
    failZero: true,
    grep: process.env.TREELOOM_TEST_GREP || undefined,
  });
  for (const name of readdirSync(__dirname).sort())
    if (name.endsWith('.test.cjs')) mocha.addFile(join(__dirname, name));
  const failures = await new Promise((resolve) => mocha.run(resolve));
  // The report travels to the runner apart from the result, and would be cut off by it.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  if (failures > 0) throw new Error(`${failures} editor tests failed.`);
}
