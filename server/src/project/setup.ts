import { basename, dirname, resolve } from 'node:path';
import type { SetupEntry } from '../formats/config-file';
import type { DialectName } from '../formats/draft';
import type { SearchSettings } from '../model/settings';

export interface GrammarSource {
  file: string;
  dialect?: DialectName;
  encoding?: string;
}

/** All that decides how an input is translated. */
export interface Setup {
  name: string;
  grammars: GrammarSource[];
  /** A file, or the weights themselves. */
  weights?: string | Map<string, number>;
  search: Partial<SearchSettings>;
  /** The `treeloom.json` that defines it, if any. */
  config?: string;
}

export function setupOfGrammar(file: string): Setup {
  return { name: basename(file), grammars: [{ file }], search: {} };
}

export function setupOfEntry(config: string, { name, grammars, weights, search }: SetupEntry): Setup {
  const locate = (path: string): string => resolve(dirname(config), path);
  return {
    name,
    grammars: grammars.map(({ path, dialect, encoding }) => ({ file: locate(path), dialect, encoding })),
    weights: weights && 'path' in weights ? locate(weights.path) : weights,
    search,
    config,
  };
}

/** The files whose change can change a translation. */
export function filesOf({ grammars, weights, config }: Setup): string[] {
  return [...grammars.map(({ file }) => file), weights, config].filter((file) => typeof file === 'string');
}
