import { UsageError } from '../base/errors';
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
import type { GrammarInput, LoadOptions } from './types';

// From the arguments of `loadGrammar` to a setup.

/** The name of a grammar or of examples that are given as text. */
export const TEXT = '<text>';

/** Checks settings as those of a `treeloom.json` in the current folder are checked. */
export function setupOfSettings(settings: Record<string, unknown>): Setup {
  const text = JSON.stringify({ setups: { given: { ...settings, grammars: [TEXT] } } });
  const { setups, problems } = parseConfig(resolve(CONFIG_NAME), Buffer.from(text));
  if (problems.length > 0) throw new UsageError(`An option is wrong: ${problems[0].message}`);
  return setups[0].setup;
}

async function baseOf(input: GrammarInput, { setup: name }: LoadOptions, reporter: Reporter): Promise<Setup> {
  if (typeof input === 'string') {
    const file = resolve(input);
    const isGrammar = kindOfName(file) === 'rules';
    if (!isGrammar && (extname(file) === '.json' || readDecoderConfig(await readStart(file, SAMPLE_BYTES))))
      return configuredSetup(file, { setup: name }, file, reporter);
    const { found, ownProblems } = await new SetupFinder(readWhole).resolve({ file, isGrammar: true });
    requireSound(ownProblems, reporter);
    return found?.setup ?? setupOfGrammar(file);
  }
  if (Array.isArray(input) && input.length > 0)
    return { ...NO_SETUP, grammars: input.map((file) => ({ file: resolve(file) })) };
  const { text } = Object(input) as { text?: unknown };
  if (typeof text !== 'string') throw new UsageError('Give the path of a grammar or of a treeloom.json, or { text }.');
  return { ...NO_SETUP, grammars: [{ file: TEXT, extension: text.includes('|||') ? '.scfg' : '.xrs' }] };
}

export async function setupOfInput(input: GrammarInput, options: LoadOptions, reporter: Reporter): Promise<Setup> {
  const dialect = DIALECT_NAMES.find((name) => name === options.dialect);
  if (dialect !== options.dialect)
    throw new UsageError(`The dialect must be ${listOf([...DIALECT_NAMES], Infinity, 'or')}.`);
  const { search, weights, lm, treebank, transforms } = setupOfSettings(options.settings ?? {});
  const base = await baseOf(input, options, reporter);
  const setup = withOptions(base, { dialect, encoding: options.encoding, lm, treebank, transforms });
  return { ...setup, weights: weights ?? base.weights, search: { ...base.search, ...search } };
}
