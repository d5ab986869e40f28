// npm runs this after an install in the checkout, before packing, and when it installs from a git URL.
// It is JavaScript because it may run before any tool is installed.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { env } from 'node:process';

// For `npm install --global git+...`, npm prepares its clone in global mode too. That leaves out the build tools,
// and puts a link to the temporary clone where the package is about to be unpacked.
if (env.npm_config_global === 'true' && !existsSync('node_modules')) {
  execSync('npm ci --global=false --prefix . --include=dev --ignore-scripts', { stdio: 'inherit' });
  const home = join(execSync('npm root', { encoding: 'utf8' }).trim(), 'treeloom');
  const linksHere =
    lstatSync(home, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(home) === realpathSync('.');
  if (linksHere && env._PACOTE_NO_PREPARE_) {
    unlinkSync(home);
    mkdirSync(home);
  }
}
execSync('npm run build', { stdio: 'inherit' });
