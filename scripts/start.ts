import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { CACHE, findOnPath, serveVsCode } from './served-vscode';

// Opens VS Code with the extension on examples/.

const extension = resolve('.');
const examples = resolve('examples');
const firstFile = join(examples, 'spanish.examples');
const desktop = findOnPath('code');

if (desktop) {
  // Windows runs code.cmd only through a shell, which needs quotes around paths.
  const shell = process.platform === 'win32';
  const [command, ...args] = [
    desktop,
    '--new-window',
    `--extensionDevelopmentPath=${extension}`,
    examples,
    firstFile,
  ].map((arg) => (shell ? `"${arg}"` : arg));
  process.exitCode = spawnSync(command, args, { stdio: 'inherit', shell }).status ?? 1;
} else {
  const vscode = await serveVsCode(join(CACHE, 'profile'), { port: Number(process.env.PORT ?? 0) });
  const url = vscode.urlFor(examples, { extensionDevelopmentPath: extension, openFile: firstFile });
  console.log(`\nOpen this address in a browser. Ctrl+C stops the server.\n\n${url}\n`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());
}
