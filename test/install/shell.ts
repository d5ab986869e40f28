import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { folderWith } from '../support/scratch';

// Under `npm run`, this variable would make npm work on the checkout instead.
const env = { ...process.env, npm_config_local_prefix: undefined };
export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

export function assertTranslates(...command) {
  const cwd = folderWith({ 'g.xrs': 'NN(cat) -> neko', 'in.trees': '(NN cat)' });
  assert.equal(run(cwd, ...command, 'translate', 'in.trees', '-g', 'g.xrs'), 'neko\n');
}
