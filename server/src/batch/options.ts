import { STDIN, UsageError } from '../base/errors';
import { searchSettings, type SearchSettings } from '../model/settings';
import type { DialectName } from '../syntax/dialects';
import type { Setup } from '../workspace/setups/setup';

// What the operations that read or translate can be told.

export interface ReadingOptions {
  dialect?: DialectName;
  encoding?: string;
}

export interface DecodingOptions extends ReadingOptions, Partial<SearchSettings> {
  grammar?: string[];
  config?: string;
  setup?: string;
  weights?: string;
  lm?: string | false;
  treebank?: string;
  transforms?: string;
  tableMemory?: number;
}

/** A command line can only turn these off, and has them true where they are not given. */
const ON_BY_DEFAULT = ['unwrap', 'stripTags', 'pruneEmpty', 'targetLabels'];

/** The settings that the options give. */
function searchOf(options: DecodingOptions): Partial<SearchSettings> {
  const isSetting = (name: string): boolean => name === 'goal' || name === 'popLimit' || name in searchSettings();
  const given = Object.entries(options).filter(
    ([name, value]) => isSetting(name) && !(value === true && ON_BY_DEFAULT.includes(name)),
  );
  return Object.fromEntries(given);
}

export function withOptions(base: Setup, options: DecodingOptions): Setup {
  const {
    grammar = [],
    dialect,
    encoding,
    lm = base.lm,
    treebank = base.treebank,
    transforms = base.transforms,
  } = options;
  const sources = [...base.grammars, ...grammar.map((file): Setup['grammars'][number] => ({ file }))];
  return {
    ...base,
    grammars: sources.map((source) => ({
      ...source,
      dialect: dialect ?? source.dialect,
      encoding: source.encoding ?? encoding,
    })),
    // A decoder's configuration has taken in the weights file already, without the features that it leaves off.
    weights:
      options.config !== undefined && base.config === undefined ? base.weights : (options.weights ?? base.weights),
    lm: lm === false ? undefined : lm,
    treebank,
    transforms,
    search: searchSettings(base.search, searchOf(options)),
  };
}

export function checkOneStdin(files: (string | undefined)[]): void {
  if (files.filter((file) => file === STDIN).length > 1)
    throw new UsageError('Only one file can come from standard input.');
}
