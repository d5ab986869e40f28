import { applyEdits, findNodeAtLocation, modify, parse, parseTree, type JSONPath, type ParseError } from 'jsonc-parser';
import { UserError } from '../../base/errors';
import { CONFIG_NAME } from '../../syntax/file-kinds';
import { isSameFile } from '../files/file-identity';
import { dirname, join } from '../files/paths';
import { exists } from '../files/read';
import { nearestConfig, parseConfig, pathFrom } from './config';
import { setupOfGrammar, type Setup } from './setup';

// New texts for a `treeloom.json`. Comments are kept, and nothing is written.

interface FileText {
  file: string;
  text: string;
}

function withValue(text: string, path: JSONPath, value: unknown): string {
  const base = text.trim() === '' ? '{}\n' : text;
  const errors: ParseError[] = [];
  parse(base, errors, { allowTrailingComma: true });
  if (errors.length > 0) throw new UserError(`Mend ${CONFIG_NAME} first: it is not valid JSON.`);
  return applyEdits(base, modify(base, path, value, { formattingOptions: { insertSpaces: true, tabSize: 2 } }));
}

/** With one more setup, under a name that the file does not have yet. */
export function withSetup({ file: config, text }: FileText, setup: Setup, inputs?: string[]): string {
  const { name, grammars, weights, lm, transforms, search } = setup;
  const pathOf = (file: string | undefined): string | undefined => file && pathFrom(config, file);
  const entry = {
    grammars: grammars.map(({ file, dialect, encoding, owner, spanLimit }) =>
      (dialect ?? encoding ?? owner ?? spanLimit)
        ? { path: pathOf(file), dialect, encoding, owner, spanLimit }
        : pathOf(file),
    ),
    inputs: inputs?.map(pathOf),
    lm: pathOf(lm),
    transforms: pathOf(transforms),
    ...search,
    weights: weights instanceof Map ? Object.fromEntries(weights) : pathOf(weights),
  };
  const taken = parseConfig(config, Buffer.from(text)).setups.map((other) => other.setup.name);
  let free = name;
  for (let number = 2; taken.includes(free); number++) free = `${name}-${number}`;
  return withValue(text, ['setups', free], entry);
}

/** With an encoding for one of a setup's grammars. A setup that the file lacks is added. */
export function withEncoding(config: FileText, setup: Setup, grammar: string, encoding: string): string {
  const index = setup.grammars.findIndex(({ file }) => isSameFile(file, grammar));
  if (setup.config === undefined || index < 0)
    return withSetup(config, { ...setupOfGrammar(grammar), grammars: [{ file: grammar, encoding }] });
  const path = ['setups', setup.name, 'grammars', index];
  const root = parseTree(config.text);
  const entry = root && findNodeAtLocation(root, path);
  return entry?.type === 'string'
    ? withValue(config.text, path, { path: String(entry.value), encoding })
    : withValue(config.text, [...path, 'encoding'], encoding);
}

/**
 * The file in which a setup keeps its weights or its transformations. If it has none, that is a new one beside the
 * input, and `config` is the text that makes the setup use it.
 */
export async function fileOfSetup(
  setup: Setup,
  key: 'weights' | 'transforms',
  input: string,
  read: (file: string) => Promise<string>,
): Promise<{ file: string; config?: FileText }> {
  const own = setup[key];
  if (typeof own === 'string') return { file: own };
  const stem = input.replace(/\.[^./\\]*$/, '');
  let file = `${stem}.${key}`;
  for (let number = 2; await exists(file); number++) file = `${stem}-${number}.${key}`;
  const config = setup.config ?? (await nearestConfig(dirname(input))) ?? join(dirname(input), CONFIG_NAME);
  const old = await read(config);
  const text = setup.config
    ? withValue(old, ['setups', setup.name, key], pathFrom(config, file))
    : withSetup({ file: config, text: old }, { ...setup, [key]: file }, [input]);
  return { file, config: { file: config, text } };
}
