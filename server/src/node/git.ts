import { execFile } from 'node:child_process';
import { limits } from '../base/limits';

export function git(folder: string, args: string[]): Promise<Buffer | string> {
  // A repository's configuration can name a program to run as its monitor.
  const all = ['--literal-pathspecs', '-c', 'core.fsmonitor=false', ...args];
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_TERMINAL_PROMPT: '0', LC_ALL: 'C' };
  return new Promise((resolve) =>
    execFile(
      'git',
      all,
      { cwd: folder, env, encoding: 'buffer', maxBuffer: limits.wholeFileBytes },
      (error, stdout, stderr) => {
        if (!error) resolve(stdout);
        else resolve(error.code === 'ENOENT' ? 'git is not installed' : stderr.toString().trim() || error.message);
      },
    ),
  );
}
