import type { GrammarSource } from '../../compile/compile-layer';
import type { SearchSettings } from '../../model/settings';
import type { SetupEntry } from '../../syntax/config/treeloom-json';
import { hintsFromWeights } from '../../syntax/dialects';
import { identityOf, isSameFile, statusOf } from '../files/file-identity';
import { basename, dirname, resolve } from '../files/paths';
import { asPath } from '../files/patterns';

/** All that decides how an input is translated. */
export interface Setup {
  name: string;
  grammars: GrammarSource[];
  /** A file, or the weights themselves. */
  weights?: string | Map<string, number>;
  /** An ARPA language model. */
  lm?: string;
  /** The trees from which a parser for plain sentences is learnt. */
  treebank?: string;
  /** The transformations that input trees go through. */
  transforms?: string;
  search: Partial<SearchSettings>;
  /** The grammars and word lists that its own name, when it was found. They need not exist. */
  included?: string[];
  lists?: string[];
  /** The `treeloom.json` that defines it, if any. */
  config?: string;
  /** Whether a line of the weights that it was imported with was skipped for an error. */
  hasErrors?: boolean;
}

/** For work that needs no grammar. */
export const NO_SETUP: Setup = { name: '', grammars: [], search: {} };

export function setupOfGrammar(file: string): Setup {
  return { name: basename(file), grammars: [{ file }], search: {} };
}

/** A path that was written on Windows works elsewhere too. */
export function fileNamedIn(config: string, path: string): string {
  const file = resolve(dirname(config), path);
  return path.includes('\\') && !statusOf(file) ? resolve(dirname(config), asPath(path)) : file;
}

/** The same for two readings of one setup. */
export function keyOfSetup({ config, name, grammars }: Setup): string {
  return JSON.stringify(config === undefined ? [identityOf(grammars.at(0)?.file ?? '')] : [identityOf(config), name]);
}

export function setupOfEntry(
  config: string,
  { name, grammars, weights, lm, treebank, transforms, search }: SetupEntry,
): Setup {
  const locate = (path: string): string => fileNamedIn(config, path);
  return {
    name,
    grammars: grammars.map(({ path, dialect, encoding, owner, spanLimit }) => ({
      file: locate(path),
      dialect,
      encoding,
      owner,
      spanLimit,
    })),
    weights: weights && 'path' in weights ? locate(weights.path) : weights,
    lm: lm && locate(lm.path),
    treebank: treebank && locate(treebank.path),
    transforms: transforms && locate(transforms.path),
    search,
    config,
  };
}

/** The files that the setup itself names. */
export function filesOf({ grammars, weights, lm, treebank, transforms, config }: Setup): string[] {
  return [...grammars.map(({ file }) => file), weights, lm, treebank, transforms, config].filter(
    (file) => typeof file === 'string',
  );
}

/** The files whose change can change a translation. */
export function sourcesOf(setup: Setup): string[] {
  return [...filesOf(setup), ...(setup.included ?? []), ...(setup.lists ?? [])];
}

/** Its own grammars, and those that they include. */
export function allGrammarsOf({ grammars, included = [] }: Setup): GrammarSource[] {
  const others = included.filter((file) => !grammars.some((source) => isSameFile(source.file, file)));
  return [...grammars, ...others.map((file) => ({ file, encoding: grammars[0].encoding }))];
}

/** The grammars, with what the names of the weights say of their dialect. */
export function hintedGrammars(
  { grammars, search: { decoder } }: Setup,
  weights: ReadonlyMap<string, number> | undefined,
): GrammarSource[] {
  const { prefers, owner } = hintsFromWeights(weights?.keys() ?? []);
  return grammars.map((source) => ({
    ...source,
    decoder,
    prefers: source.prefers ?? prefers,
    owner: source.owner ?? (source.dialect === 'moses' ? undefined : owner),
  }));
}

/** As a scan of its folder has it. */
export function withAbsolutePaths(setup: Setup): Setup {
  const grammars = setup.grammars.map((source) => ({ ...source, file: resolve(source.file) }));
  return { ...setup, config: setup.config && resolve(setup.config), grammars };
}
