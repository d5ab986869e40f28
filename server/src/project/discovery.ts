import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import picomatch from 'picomatch';
import { CONFIGURABLE_CODES } from '../analysis/checks/table';
import { readConfig } from '../formats/config-file';
import { isGrammarName } from '../formats/dialects';
import { CONFIG_NAME } from '../formats/file-kinds';
import { toFileDiagnostic, type CheckLevels, type FileDiagnostic } from '../text/diagnostics';
import { SourceText } from '../text/source-text';
import { setupOfEntry, setupOfGrammar, type Setup } from './setup';

/** A grammar file by itself, or with `setup`, the setup of that name in a `treeloom.json`. */
export interface Choice {
  file: string;
  setup?: string;
}

export type Reason = 'chosen' | 'config' | 'self' | 'stem' | 'folder';

export interface Resolution {
  found?: { setup: Setup; reason: Reason };
  /** What the user could pick. */
  choices: Choice[];
  configProblems: FileDiagnostic[];
  checks: CheckLevels;
}

export interface Query {
  /** A path, or the URI of a buffer that has none. */
  file: string;
  /** Where to look for a buffer that has no path. */
  folder?: string;
  isGrammar: boolean;
  choice?: Choice;
  /** Gives unsaved text where there is some. */
  read(file: string): Promise<Buffer>;
}

export interface Config {
  setups: { setup: Setup; inputs: string[] }[];
  checks: CheckLevels;
  problems: FileDiagnostic[];
}

export function parseConfig(file: string, bytes: Buffer): Config {
  const { setups, checks, problems } = readConfig(bytes, CONFIGURABLE_CODES);
  const text = new SourceText(bytes);
  return {
    setups: setups.map((entry) => ({ setup: setupOfEntry(file, entry), inputs: entry.inputs })),
    checks,
    problems: problems.map((problem) => toFileDiagnostic(file, text, problem)),
  };
}

export function nearestConfig(folder: string): string | undefined {
  for (let at = folder; ; at = dirname(at)) {
    if (existsSync(join(at, CONFIG_NAME))) return join(at, CONFIG_NAME);
    if (dirname(at) === at) return undefined;
  }
}

async function grammarsIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const grammars = entries.filter((entry) => !entry.isDirectory() && isGrammarName(entry.name));
  return grammars.map((entry) => join(folder, entry.name)).sort();
}

function stemOf(file: string): string {
  return basename(file).replace(/(\.[^.]+?)?(\.gz)?$/i, '');
}

/** Windows spells one path in several ways; `relative` knows which are the same. */
export function isSameFile(a: string, b: string): boolean {
  return a === b || (isAbsolute(a) && isAbsolute(b) && relative(a, b) === '');
}

/** The setup that serves this file by naming it among its inputs. */
export function setupServing({ setups }: Config, file: string): Setup | undefined {
  return setups.find(({ setup, inputs }) => {
    const path = relative(dirname(setup.config ?? ''), file).replaceAll(sep, '/');
    return inputs.some((pattern) => path === pattern || picomatch.isMatch(path, pattern, { dot: true }));
  })?.setup;
}

async function chosenSetup({ file, setup: name }: Choice, query: Query): Promise<Setup | undefined> {
  if (isAbsolute(file) && !existsSync(file)) return undefined;
  if (name === undefined) return setupOfGrammar(file);
  return parseConfig(file, await query.read(file)).setups.find(({ setup }) => setup.name === name)?.setup;
}

/** Which grammar serves a file. `docs/projects.md` gives the order of the attempts. */
export async function resolveSetup(query: Query): Promise<Resolution> {
  const { file } = query;
  const folder = isAbsolute(file) ? dirname(file) : query.folder;
  const configFile = folder && nearestConfig(folder);
  const config: Config = configFile
    ? parseConfig(configFile, await query.read(configFile))
    : { setups: [], checks: {}, problems: [] };
  const neighbours = folder ? await grammarsIn(folder) : [];

  const containing = (grammar: string): Setup | undefined =>
    config.setups.find(({ setup }) => setup.grammars.some((source) => isSameFile(source.file, grammar)))?.setup;
  const only = (grammars: string[]): Setup | undefined =>
    grammars.length === 1 ? (containing(grammars[0]) ?? setupOfGrammar(grammars[0])) : undefined;

  const attempts: [Reason, Setup | undefined][] = [
    ['chosen', query.choice && (await chosenSetup(query.choice, query))],
    ['config', query.isGrammar ? containing(file) : setupServing(config, file)],
    [
      'config',
      config.setups.find(({ setup }) =>
        [setup.weights, setup.transforms].some((own) => typeof own === 'string' && isSameFile(own, file)),
      )?.setup,
    ],
    ['self', query.isGrammar ? setupOfGrammar(file) : undefined],
    ['config', config.setups.find(({ inputs }) => inputs.length === 0)?.setup],
    ['stem', only(neighbours.filter((grammar) => stemOf(grammar) === stemOf(file)))],
    ['folder', only(neighbours)],
  ];
  const [found] = attempts.flatMap(([reason, setup]) => (setup ? [{ reason, setup }] : []));
  const named = config.setups.map(({ setup }) => ({ file: setup.config ?? '', setup: setup.name }));
  return {
    found,
    choices: [...named, ...neighbours.map((grammar) => ({ file: grammar }))],
    configProblems: config.problems,
    checks: config.checks,
  };
}
