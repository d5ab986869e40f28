import { contributes } from '../../../package.json';

// Which files are Treeloom's, as its manifest declares.

export const GRAMMAR_LANGUAGES = ['xrs', 'scfg'];
export const INPUT_LANGUAGES = ['treebank', 'treeloom-examples'];
export const LANGUAGES = contributes.grammars.map(({ language }) => language);

const grammars = contributes.languages.filter(({ id }) => GRAMMAR_LANGUAGES.includes(id));

/** With their dot. */
export const GRAMMAR_EXTENSIONS = grammars.flatMap(({ extensions = [] }) => extensions);

export function isGrammarPath(path: string): boolean {
  const tables = grammars.flatMap(({ filenames = [] }) => filenames.map((name) => `/${name}`));
  return [...GRAMMAR_EXTENSIONS, ...tables].some((ending) => path.endsWith(ending));
}
