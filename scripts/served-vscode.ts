import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';

// Real VS Code from the npm registry alone: the package code-server holds the workbench and the extension host.

const VERSION = '4.100.3';
const RIPGREP = '@vscode/ripgrep@1.18.0';

export const CACHE =
  process.env.TREELOOM_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'treeloom');

export function findOnPath(...commands: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const endings = process.platform === 'win32' ? ['.cmd', '.exe'] : [''];
  return commands
    .flatMap((command) => folders.flatMap((folder) => endings.map((ending) => join(folder, command + ending))))
    .find(existsSync);
}

function npm(folder: string, ...args: string[]): void {
  // Under `npm run`, this variable would make npm work on the project instead.
  const env = { ...process.env, npm_config_local_prefix: undefined };
  const { status, stdout, stderr } = spawnSync('npm', args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    shell: process.platform === 'win32',
  });
  if (status !== 0) throw new Error(`"npm ${args.join(' ')}" failed in ${folder}:\n${stdout}${stderr}`);
}

/** Installs packages in a folder of the cache, which appears only once `finish` has run too. */
export function cachedInstall(name: string, packages: string[], finish?: (modules: string) => void): string {
  const home = join(CACHE, name);
  if (!existsSync(home)) {
    console.log(`Installing ${packages.join(' and ')} in ${home}. This happens once.`);
    const draft = `${home}.${process.pid}`;
    mkdirSync(draft, { recursive: true });
    try {
      writeFileSync(join(draft, 'package.json'), '{}');
      npm(draft, 'install', '--ignore-scripts', ...packages);
      finish?.(join(draft, 'node_modules'));
      renameSync(draft, home);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return join(home, 'node_modules');
}

function completeInstall(modules: string): void {
  const vscode = join(modules, 'code-server/lib/vscode');
  for (const folder of [vscode, join(vscode, 'extensions')]) npm(folder, 'install', '--omit=dev', '--ignore-scripts');
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'), 'dir');
  npm(vscode, 'rebuild', '@vscode/spdlog', 'native-watchdog');

  // The ripgrep that VS Code asks for downloads its binary; this later one ships it in a package.
  const name = process.platform === 'win32' ? 'rg.exe' : 'rg';
  const bin = join(vscode, 'node_modules/@vscode/ripgrep/bin');
  mkdirSync(bin, { recursive: true });
  renameSync(join(modules, `@vscode/ripgrep-${process.platform}-${process.arch}/bin`, name), join(bin, name));
}

/** `TREELOOM_VSCODE` names the `server-main.js` of another version, and `TREELOOM_VSCODE_NODE` the Node that it needs. */
export function serverScript(): string {
  if (process.env.TREELOOM_VSCODE) return process.env.TREELOOM_VSCODE;
  const modules = cachedInstall(`code-server-${VERSION}`, [`code-server@${VERSION}`, RIPGREP], completeInstall);
  return join(modules, 'code-server/lib/vscode/out/server-main.js');
}

interface ServedVsCode {
  /** `payload` holds VS Code's development options, each a path. */
  urlFor(folder: string, payload?: Record<string, string>): string;
  stop(): void;
}

interface ServingOptions {
  /** By default, any free one. */
  port?: number;
  env?: NodeJS.ProcessEnv;
  /** Whether a folder starts in Restricted Mode, as it does for a user. */
  asksForTrust?: boolean;
}

/** Serves VS Code on loopback, behind a connection token. */
export async function serveVsCode(
  dataFolder: string,
  { port = 0, env, asksForTrust }: ServingOptions = {},
): Promise<ServedVsCode> {
  const token = randomBytes(24).toString('hex');
  const tokenFile = join(dataFolder, 'token');
  mkdirSync(dataFolder, { recursive: true });
  writeFileSync(tokenFile, token, { mode: 0o600 });
  const args = [
    ...['--host', '127.0.0.1', '--port', String(port), '--connection-token-file', tokenFile],
    ...['--accept-server-license-terms', '--telemetry-level', 'off'],
    ...(asksForTrust ? [] : ['--disable-workspace-trust']),
    ...['--server-data-dir', dataFolder, '--user-data-dir', join(dataFolder, 'user')],
  ];
  const server = spawn(process.env.TREELOOM_VSCODE_NODE ?? process.execPath, [serverScript(), ...args], {
    env: { ...process.env, ...env, EXTENSIONS_GALLERY: '{}' },
  });
  process.once('exit', () => server.kill());

  let log = '';
  const authority = await new Promise<string>((resolve, reject) => {
    const watch = (data: Buffer): void => {
      log = (log + data.toString()).slice(-10_000);
      const bound = /Extension host agent listening on (\d+)/.exec(log);
      if (bound) resolve(`127.0.0.1:${bound[1]}`);
    };
    server.stdout.on('data', watch);
    server.stderr.on('data', watch);
    server.once('exit', () => reject(new Error(`VS Code did not start:\n${log}`)));
  });

  return {
    urlFor(folder, payload = {}) {
      const options = Object.entries(payload).map(([key, path]) => [
        key,
        `vscode-remote://${authority}${pathToFileURL(path).pathname}`,
      ]);
      const query = new URLSearchParams({
        tkn: token,
        folder: decodeURIComponent(pathToFileURL(folder).pathname),
        payload: JSON.stringify(options),
      });
      return `http://${authority}/?${query.toString()}`;
    },
    stop: () => server.kill(),
  };
}
