import { UsageError } from '../base/errors';
import type { SourceText } from '../base/source-text';
import { listOf } from '../base/wording';
import { withOptions } from '../batch/options';
import type { Reporter } from '../batch/reporter';
import { configuredSetup } from '../batch/setup';
import { requireSound } from '../batch/strict-input';
import { readDecoderConfig } from '../syntax/config/decoders';
import { DIALECT_NAMES, SAMPLE_BYTES } from '../syntax/dialects';
import { CONFIG_NAME, kindOfName } from '../syntax/file-kinds';
import { extname, resolve } from '../workspace/files/paths';
import { readStart, readWhole } from '../workspace/files/read';
import { parseConfig } from '../workspace/setups/config';
import { SetupFinder } from '../workspace/setups/discovery';
import { NO_SETUP, setupOfGrammar, type Setup } from '../workspace/setups/setup';
import type { LoadOptions } from './types';

// From the arguments of `loadGrammar` to a setup.

/** The name of a grammar or of examples that are given as text. */
export const TEXT = '<text>';

/** Checks settings as those of a `treeloom.json` in the current folder are checked. */
export function setupOfSettings(settings: Record<string, unknown>): Setup {
  const text = JSON.stringify({ setups: { given: { ...settings, grammars: [TEXT] } } });
  const { setups, problems } = parseConfig(resolve(CONFIG_NAME), Buffer.from(text));
  if (problems.length === 0) return setups[0].setup;
  const [{ range, message }] = problems;
  throw new UsageError(
    `In ${JSON.stringify(settings)}, ${text.slice(range.start.character, range.end.character)} is wrong. ${message}`,
  );
}

async function baseOf(input: SourceText | string[], { setup: name }: LoadOptions, reporter: Reporter): Promise<Setup> {
  const [file] = Array.isArray(input) && input.length === 1 ? input : [];
  const isConfig =
    file &&
    kindOfName(file) !== 'rules' &&
    (extname(file) === '.json' || readDecoderConfig(await readStart(file, SAMPLE_BYTES)));
  if (isConfig) return configuredSetup(file, { setup: name }, file, reporter);
  if (name !== undefined) throw new UsageError('The option setup needs the path of a treeloom.json.');
  if (!Array.isArray(input))
    return { ...NO_SETUP, grammars: [{ file: TEXT, extension: input.bytes.includes('|||') ? '.scfg' : '.xrs' }] };
  if (!file) return { ...NO_SETUP, grammars: input.map((path) => ({ file: path })) };
  const { found, ownProblems } = await new SetupFinder(readWhole).resolve({ file, isGrammar: true });
  requireSound(ownProblems, reporter);
  return found?.setup ?? setupOfGrammar(file);
}

export async function setupOfInput(
  input: SourceText | string[],
  options: LoadOptions,
  overrides: Setup,
  reporter: Reporter,
): Promise<Setup> {
  const dialect = DIALECT_NAMES.find((name) => name === options.dialect);
  if (dialect !== options.dialect)
    throw new UsageError(`The dialect must be ${listOf([...DIALECT_NAMES], Infinity, 'or')}.`);
  const { search, weights, lm, treebank, transforms } = overrides;
  const base = await baseOf(input, options, reporter);
  const setup = withOptions(base, { dialect, encoding: options.encoding, lm, treebank, transforms });
  return { ...setup, weights: weights ?? base.weights, search: { ...base.search, ...search } };
}
