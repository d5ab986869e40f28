import { isDeepStrictEqual } from 'node:util';
import { applyEdits, findNodeAtLocation, getNodeValue, modify, parseTree, type JSONPath } from 'jsonc-parser';
import { contributes } from '../package.json';
import { CONFIGURABLE_CODES } from '../server/src/base/codes';
import { DECODER_NAMES, DIALECT_NAMES, DIALECTS } from '../server/src/syntax/dialects';

// The manifest and the schema are data, and cannot import the lists of checks and dialects. This copies them in.

type Copy = [path: JSONPath, value: unknown];

const suffixes = DIALECTS.flatMap(({ extensions }) => extensions.map((extension) => extension.slice(1)));

function extensionsOf(language: string, hasTrees: boolean): Copy {
  const index = contributes.languages.findIndex(({ id }) => id === language);
  const own = DIALECTS.filter((dialect) => dialect.hasTrees === hasTrees).flatMap(({ extensions }) => extensions);
  return [['contributes', 'languages', index, 'extensions'], own];
}

function gzippedTables(): Copy {
  const index = contributes.menus['explorer/context'].findIndex(({ command }) => command === 'treeloom.checkOnDisk');
  const when = `resourceFilename =~ /(\\.(${suffixes.join('|')})|^(grammar|rule-table|phrase-table))\\.gz$/`;
  return [['contributes', 'menus', 'explorer/context', index, 'when'], when];
}

export const COPIES: Record<string, Copy[]> = {
  'package.json': [
    [['activationEvents', 1], `workspaceContains:**/*.{${suffixes.join()}}`],
    extensionsOf('xrs', true),
    extensionsOf('scfg', false),
    gzippedTables(),
    [['contributes', 'configuration', 'properties', 'treeloom.checks', 'propertyNames', 'enum'], CONFIGURABLE_CODES],
  ],
  'syntaxes/treeloom.schema.json': [
    [['properties', 'checks', 'propertyNames', 'enum'], CONFIGURABLE_CODES],
    [['definitions', 'grammar', 'properties', 'dialect', 'enum'], DIALECT_NAMES],
    [['definitions', 'setup', 'properties', 'decoder', 'enum'], DECODER_NAMES],
  ],
};

/** The text as it is, if it is up to date. */
export function withCopies(text: string, copies: Copy[]): string {
  for (const [path, value] of copies) {
    const root = parseTree(text);
    const node = root && findNodeAtLocation(root, path);
    if (!node) throw new Error(`There is nothing at ${path.join('.')}.`);
    if (!isDeepStrictEqual(getNodeValue(node), value)) text = applyEdits(text, modify(text, path, value, {}));
  }
  return text;
}
