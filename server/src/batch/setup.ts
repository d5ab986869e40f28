import type { CheckLevels } from '../base/codes';
import { displayName, STDIN, UsageError } from '../base/errors';
import type { SourceText } from '../base/source-text';
import { listOf, plural } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { noticesAbout } from '../explain/notices';
import { conventionsOf } from '../syntax/dialects';
import { kindOfName } from '../syntax/file-kinds';
import { INPUT_KINDS, readInputs } from '../syntax/inputs/input-kinds';
import { readMarkup } from '../syntax/inputs/input-markup';
import { wordsOfInput } from '../syntax/inputs/inputs';
import { isSameFile } from '../workspace/files/file-identity';
import { dirname, resolve } from '../workspace/files/paths';
import { isStream, readWhole } from '../workspace/files/read';
import { decoderOf, GrammarCache, type Demand, type Remarks } from '../workspace/loading/grammar-cache';
import { loadConfig, nearestConfig, parseConfig } from '../workspace/setups/config';
import { SetupFinder, type Resolution } from '../workspace/setups/discovery';
import { importSetup } from '../workspace/setups/imported-setup';
import { filesOf, NO_SETUP, type Setup } from '../workspace/setups/setup';
import { reportMisreadings } from './misreadings';
import { checkOneStdin, withOptions, type DecodingOptions } from './options';
import { progressOf, type Reporter } from './reporter';
import { requireSound } from './strict-input';

// The way from an operation's options to a decoder.

/** Stands for any file of the current folder. */
const NO_INPUT = 'this folder';

/** The setup that serves an input, as in the editor. Standard input counts as a file of the current folder. */
async function discoveredSetup(input: string, reporter: Reporter): Promise<Setup> {
  const { found, configProblems } = await resolveOnDisk(input);
  requireSound(configProblems, reporter);
  if (found) return found.setup;
  // No pattern of `inputs` can name standard input.
  const { setups } = await new SetupFinder(readWhole).configFor(
    input === STDIN || input === NO_INPUT ? resolve('.') : undefined,
  );
  if (setups.length === 1) return setups[0].setup;
  throw new UsageError(
    `No grammar was found for ${displayName(input)}. Name a grammar with -g FILE, or a treeloom.json with --config FILE.`,
  );
}

export function reportLoad({ errors, errorCount, notices }: Remarks, reporter: Reporter): void {
  for (const error of errors) reporter.diagnostic(error);
  const more = errorCount > errors.length ? ' Run "treeloom check" to see more.' : '';
  if (errorCount > 0) reporter.notice(`${plural(errorCount, 'error')}; those lines are left out.${more}`);
  for (const notice of notices) reporter.notice(notice);
}

export async function configuredSetup(
  file: string,
  { setup: name, weights }: DecodingOptions,
  input: string,
  reporter: Reporter,
): Promise<Setup> {
  const bytes = await readWhole(file);
  const imported = await importSetup(file, bytes, weights);
  if (imported) {
    reportLoad(imported, reporter);
    return { ...imported.setup, hasErrors: imported.errorCount > 0 };
  }
  const config = parseConfig(file, bytes);
  requireSound(config.problems, reporter);
  const { setups } = config;
  const served =
    setups.find((entry) => entry.lists(resolve(input)))?.setup ??
    setups.find(({ setup }) => filesOf(setup).some((part) => isSameFile(resolve(part), resolve(input))))?.setup ??
    setups.find(({ inputs }) => inputs.length === 0 || setups.length === 1)?.setup;
  const setup = name === undefined ? served : setups.find((entry) => entry.setup.name === name)?.setup;
  if (setup) return setup;
  if (setups.length === 0) throw new UsageError(`${file} has no setups.`);
  const problem = name === undefined ? 'serves this input' : `is called ${name}`;
  throw new UsageError(
    `No setup in ${file} ${problem}. Give --setup ${listOf(
      setups.map((entry) => entry.setup.name),
      20,
      'or',
    )}.`,
  );
}

/** How the editor would find the grammar of a file. */
export function resolveOnDisk(file: string, finder = new SetupFinder(readWhole)): Promise<Resolution> {
  return finder.resolve({ file: resolve(file), isGrammar: kindOfName(file) === 'rules' });
}

/** `input` picks among the setups of a configuration. */
export async function setupFrom(options: DecodingOptions, input: string, reporter: Reporter): Promise<Setup> {
  const { grammar = [], config } = options;
  if (config === undefined && options.setup !== undefined) throw new UsageError('--setup needs --config.');
  checkOneStdin([input, config, options.weights]);
  let base = NO_SETUP;
  if (config !== undefined) base = await configuredSetup(config, options, input, reporter);
  else if (grammar.length === 0) base = await discoveredSetup(input, reporter);
  const setup = withOptions(base, options);
  checkOneStdin([input, ...filesOf(setup)]);
  return setup;
}

/** For an operation that needs no input: the setup that is named, or else that of the current folder. */
export function setupOfFolder(options: DecodingOptions, reporter: Reporter): Promise<Setup> {
  return setupFrom(options, NO_INPUT, reporter);
}

/** What a table may be filtered to: the words of an input's text, read in either way. */
export function demandFor({ bytes }: SourceText, { tableMemory }: DecodingOptions, { search }: Setup): Demand {
  function* words(): Generator<string> {
    for (const kind of INPUT_KINDS)
      for (const input of readInputs(bytes, kind, () => undefined)) {
        const plain = readMarkup(bytes, input, conventionsOf(search));
        if (typeof plain !== 'string') yield* wordsOfInput(plain);
      }
  }
  return { words, mostBytes: tableMemory && tableMemory * 2 ** 20 };
}

/** The severities that hold for a setup's files: those of its `treeloom.json`, or of the one above its first grammar. */
export async function levelsOf({ config, grammars }: Setup): Promise<CheckLevels> {
  const file = config ?? (await nearestConfig(dirname(resolve(grammars.at(0)?.file ?? STDIN))));
  return file === undefined || (await isStream(file)) ? {} : (await loadConfig(file, readWhole)).checks;
}

/** Loads the setup, and tells the user of its errors and of how it was understood. */
export async function loadDecoder(
  setup: Setup,
  reporter: Reporter,
  demand: Demand = {},
  grammarCache = new GrammarCache(progressOf(reporter)),
): Promise<{ decoder: Decoder; hasErrors: boolean; levels: CheckLevels; isFiltered: boolean }> {
  const loaded = await grammarCache.load(setup, demand);
  reportLoad(loaded, reporter);
  const levels = await levelsOf(setup);
  await reportMisreadings(setup, loaded, levels, reporter);
  const decoder = decoderOf(loaded, setup);
  for (const notice of noticesAbout(decoder)) reporter.notice(notice);
  return {
    decoder,
    hasErrors: loaded.errorCount > 0 || setup.hasErrors === true,
    levels,
    isFiltered: loaded.isFiltered,
  };
}
