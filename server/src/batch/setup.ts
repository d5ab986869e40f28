import { dirname, resolve } from 'node:path';
import { UNINTERRUPTED } from '../base/cancellation';
import type { CheckLevels } from '../base/codes';
import type { SourceText } from '../base/source-text';
import { listOf, plural } from '../base/wording';
import { formatDiagnostic, printable } from '../cli/caret';
import { searchOf, type DecodingOptions } from '../cli/decoding-options';
import { tell, UsageError } from '../cli/exit';
import { checkOneStdin } from '../cli/options';
import { startBar } from '../cli/progress';
import { shortPath } from '../cli/report-text';
import { Decoder } from '../decode/decoder';
import { noticesAbout } from '../explain/notices';
import { searchSettings } from '../model/settings';
import { conventionsOf } from '../syntax/dialects';
import { kindOfName } from '../syntax/file-kinds';
import { INPUT_KINDS, readInputs } from '../syntax/inputs/input-kinds';
import { readMarkup } from '../syntax/inputs/input-markup';
import { wordsOfInput } from '../syntax/inputs/inputs';
import { isSameFile } from '../workspace/files/file-identity';
import { isStream, readWhole, STDIN } from '../workspace/files/read';
import { GrammarCache, type Demand, type LoadedSetup, type Remarks } from '../workspace/loading/grammar-cache';
import { loadConfig, nearestConfig, parseConfig } from '../workspace/setups/config';
import { SetupFinder, type Resolution } from '../workspace/setups/discovery';
import { importSetup } from '../workspace/setups/imported-setup';
import { filesOf, NO_SETUP, type Setup } from '../workspace/setups/setup';
import { reportMisreadings } from './misreadings';
import { requireSound } from './strict-input';

// The way from a command's options to a decoder.

const NAME_A_GRAMMAR = 'Name a grammar with -g FILE, or a treeloom.json with --config FILE.';

export async function configuredSetup(
  file: string,
  { setup: name, weights }: DecodingOptions,
  input: string,
): Promise<Setup> {
  const bytes = await readWhole(file);
  const imported = await importSetup(file, bytes, weights);
  if (imported) {
    reportLoad(imported);
    return { ...imported.setup, hasErrors: imported.errorCount > 0 };
  }
  const config = parseConfig(file, bytes);
  requireSound(config.problems);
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

const finder = new SetupFinder(readWhole);

/** How the editor would find the grammar of a file. */
export function resolveOnDisk(file: string): Promise<Resolution> {
  return finder.resolve({ file: resolve(file), isGrammar: kindOfName(file) === 'rules' });
}

/** Without `discovers`, what is found is only suggested. */
async function discoveredSetup(input: string, discovers: boolean): Promise<Setup> {
  const { found, configProblems } =
    input === STDIN ? { found: undefined, configProblems: [] } : await resolveOnDisk(input);
  if (discovers) requireSound(configProblems);
  if (found && discovers) return found.setup;
  if (found) {
    const { config, grammars } = found.setup;
    const flag = config === undefined ? `-g ${shortPath(grammars[0].file)}` : `--config ${shortPath(config)}`;
    throw new UsageError(`${NAME_A_GRAMMAR} To translate ${input} as the editor does, give ${flag}.`);
  }
  const subject = input === STDIN ? '' : `No grammar was found for ${input}. `;
  throw new UsageError(subject + NAME_A_GRAMMAR);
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

/** `input` picks among the setups of a configuration. With `discovers`, it needs no grammar named. */
export async function setupFrom(options: DecodingOptions, input: string, discovers = false): Promise<Setup> {
  const { grammar = [], config } = options;
  if (config === undefined && options.setup !== undefined) throw new UsageError('--setup needs --config.');
  checkOneStdin([input, config, options.weights]);
  let base = NO_SETUP;
  if (config !== undefined) base = await configuredSetup(config, options, input);
  else if (grammar.length === 0) base = await discoveredSetup(input, discovers);
  const setup = withOptions(base, options);
  checkOneStdin([input, ...filesOf(setup)]);
  return setup;
}

export function reportLoad({ errors, errorCount, notices }: Remarks): void {
  process.stderr.write(errors.map(formatDiagnostic).join(''));
  if (errorCount > 0)
    tell(
      `${plural(errorCount, 'error')}; those lines are left out.${errorCount > errors.length ? ' Run "treeloom check" to see more.' : ''}`,
    );
  for (const notice of notices) tell(printable(notice));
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

export function decoderOf({ grammar, models }: LoadedSetup, { search }: Setup): Decoder {
  return new Decoder(grammar, searchSettings(search), UNINTERRUPTED, models);
}

/** The severities that hold for a setup's files: those of its `treeloom.json`, or of the one above its first grammar. */
export async function levelsOf({ config, grammars }: Setup): Promise<CheckLevels> {
  const file = config ?? nearestConfig(dirname(resolve(grammars.at(0)?.file ?? STDIN)));
  return file === undefined || (await isStream(file)) ? {} : (await loadConfig(file, readWhole)).checks;
}

/** Loads the setup, and tells the user of its errors and of how it was understood. */
export async function loadDecoder(
  setup: Setup,
  demand: Demand = {},
  grammarCache = new GrammarCache(startBar),
): Promise<{ decoder: Decoder; hasErrors: boolean; levels: CheckLevels }> {
  const loaded = await grammarCache.load(setup, demand);
  reportLoad(loaded);
  const levels = await levelsOf(setup);
  await reportMisreadings(setup, loaded, levels);
  const decoder = decoderOf(loaded, setup);
  for (const notice of noticesAbout(decoder)) tell(printable(notice));
  return { decoder, hasErrors: loaded.errorCount > 0 || setup.hasErrors === true, levels };
}
