import type { Span } from '../../base/bytes';
import { type CheckLevels } from '../../base/codes';
import {
  toDiagnostic,
  toFileDiagnostic,
  type Diagnostic,
  type FileDiagnostic,
  type Problem,
} from '../../base/diagnostics';
import { FileError } from '../../base/errors';
import type { Range } from '../../base/range';
import { SourceText } from '../../base/source-text';
import { pathsOf, readConfig } from '../../syntax/config/treeloom-json';
import { CONFIG_NAME } from '../../syntax/file-kinds';
import { mayRead, OUTSIDE } from '../files/confinement';
import { dirname, join, relative, withSlashes } from '../files/paths';
import { matcherOf } from '../files/patterns';
import { exists } from '../files/read';
import { fileNamedIn, setupOfEntry, type Setup } from './setup';

// A `treeloom.json`, with its paths resolved.

export interface ConfiguredSetup {
  /** It has no grammar if its entry is too broken to name one. */
  setup: Setup;
  inputs: string[];
  /** Whether one of the `inputs` names the file. */
  lists(file: string): boolean;
  /** Those of its own entry. */
  problems: FileDiagnostic[];
  /** By file: where the entry names it. */
  places: Map<string, Range>;
}

export interface Config {
  setups: ConfiguredSetup[];
  checks: CheckLevels;
  problems: FileDiagnostic[];
  /** Those that may change any setup: they lie neither in one nor under `checks`. */
  sharedProblems: FileDiagnostic[];
}

export const NO_CONFIG: Config = { setups: [], checks: {}, problems: [], sharedProblems: [] };

export function pathFrom(config: string, file: string): string {
  return withSlashes(relative(dirname(config), file));
}

export function parseConfig(file: string, bytes: Buffer): Config {
  const { setups, checks, checksSpan, problems } = readConfig(bytes);
  const text = new SourceText(bytes);
  const placed = (some: Problem[]): FileDiagnostic[] => some.map((problem) => toFileDiagnostic(file, text, problem));
  const liesIn = ({ start }: Problem, span?: Span): boolean => !!span && span.start <= start && start < span.end;
  const parts = [checksSpan, ...setups.map(({ span }) => span)];
  return {
    setups: setups.map((entry) => {
      const matches = matcherOf(entry.inputs);
      return {
        setup: setupOfEntry(file, entry),
        inputs: entry.inputs,
        lists: (input) => entry.inputs.length > 0 && matches(pathFrom(file, input)),
        problems: placed(problems.filter((problem) => liesIn(problem, entry.span))),
        places: new Map(pathsOf(entry).map((named) => [fileNamedIn(file, named.path), text.rangeOf(named)])),
      };
    }),
    checks,
    problems: placed(problems),
    sharedProblems: placed(problems.filter((problem) => !parts.some((span) => liesIn(problem, span)))),
  };
}

/** If the file cannot be read, that is its one problem. */
export async function loadConfig(file: string, read: (file: string) => Promise<Buffer>): Promise<Config> {
  try {
    return parseConfig(file, await read(file));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const message = `This file cannot be read: ${error.reason}.`;
    const problems = [toFileDiagnostic(file, new SourceText(''), { code: 'bad-config', start: 0, end: 0, message })];
    return { ...NO_CONFIG, problems, sharedProblems: problems };
  }
}

export async function nearestConfig(folder: string): Promise<string | undefined> {
  for (let at = folder; ; at = dirname(at)) {
    if (await exists(join(at, CONFIG_NAME))) return join(at, CONFIG_NAME);
    if (dirname(at) === at) return undefined;
  }
}

async function problemOfPath(config: string, path: string): Promise<Pick<Problem, 'code' | 'message'> | undefined> {
  const file = fileNamedIn(config, path);
  if (!mayRead(file)) return { code: 'untrusted-path', message: `${path} is not read: ${OUTSIDE}.` };
  const message = `There is no file ${path}. Paths are relative to the folder of treeloom.json.`;
  return (await exists(file)) ? undefined : { code: 'missing-file', message };
}

/** The files that a `treeloom.json` names, and that cannot be read. */
export async function pathProblems(config: string, text: SourceText): Promise<Diagnostic[]> {
  const problems: Diagnostic[] = [];
  for (const { path, start, end } of readConfig(text.bytes).setups.flatMap(pathsOf)) {
    const problem = await problemOfPath(config, path);
    if (problem) problems.push(toDiagnostic(text, { ...problem, start, end }));
  }
  return problems;
}
