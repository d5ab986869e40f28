import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { noticesAbout } from '../analysis/notices';
import { Decoder } from '../decode/decoder';
import { UNINTERRUPTED } from '../decode/interruption';
import { kindOfName } from '../formats/file-kinds';
import { BINARIZATIONS } from '../model/binarize';
import { searchSettings, type SearchSettings } from '../model/settings';
import { isSameFile, parseConfig, resolveSetup, setupServing, type Resolution } from '../project/discovery';
import { readWhole, STDIN } from '../project/files';
import { Library } from '../project/library';
import { filesOf, type Setup } from '../project/setup';
import { listOf, plural } from '../text/wording';
import { formatDiagnostic, printable } from './caret';
import { tell, UsageError } from './exit';
import { dialectOption, encodingOption, wholeNumber, type ReadingOptions } from './options';
import { startLoadBar } from './progress';

// What every command that decodes has in common: its options, and the way from them to a decoder.

export interface DecodingOptions extends ReadingOptions, Partial<SearchSettings> {
  grammar?: string[];
  config?: string;
  setup?: string;
  weights?: string;
}

export function addDecodingOptions(command: Command): Command {
  return command
    .option(
      '-g, --grammar <file>',
      'a grammar; repeat it to layer several',
      (file: string, files: string[] | undefined) => [...(files ?? []), file],
    )
    .option(
      '--config <file>',
      'take grammars and settings from a treeloom.json; other options add to it or overrule it',
    )
    .option('--setup <name>', 'which setup of --config (default: the one that serves the input)')
    .option('--weights <file>', 'feature weights, as "name value" or "name=value"')
    .option('--fallback', 'copy the words, and keep the order of the nodes, that no rule covers')
    .option('--no-fallback', 'turn off the fallback of --config')
    .addOption(new Option('--binarize <direction>', 'binarize input trees (default: none)').choices(BINARIZATIONS))
    .option('--span-limit <words>', 'the most words that an SCFG rule may cover (default: no limit)', wholeNumber())
    .option('--goal <label>', 'the label that an SCFG must derive (default: S)')
    .addOption(dialectOption())
    .addOption(encodingOption());
}

export async function configuredSetup(file: string, name: string | undefined, input: string): Promise<Setup> {
  const config = parseConfig(file, await readWhole(file));
  process.stderr.write(config.problems.map(formatDiagnostic).join(''));
  if (config.problems.length > 0) throw new UsageError(`Mend ${file} first.`);
  const { setups } = config;
  const served =
    setupServing(config, resolve(input)) ??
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
export function resolveOnDisk(file: string): Promise<Resolution> {
  return resolveSetup({ file: resolve(file), isGrammar: kindOfName(file) === 'rules', read: readWhole });
}

async function discoveredSetup(input: string): Promise<Setup> {
  const { found, configProblems } =
    input === STDIN ? { found: undefined, configProblems: [] } : await resolveOnDisk(input);
  process.stderr.write(configProblems.map(formatDiagnostic).join(''));
  if (configProblems.length > 0) throw new UsageError(`Mend ${configProblems[0].file} first.`);
  if (found) return found.setup;
  const subject = input === STDIN ? '' : `No grammar was found for ${input}. `;
  throw new UsageError(`${subject}Name a grammar with -g FILE, or a treeloom.json with --config FILE.`);
}

export function withOptions(base: Setup, options: DecodingOptions): Setup {
  const { grammar = [], dialect, encoding, k, fallback, binarize, spanLimit, goal } = options;
  const sources = [...base.grammars, ...grammar.map((file): Setup['grammars'][number] => ({ file }))];
  return {
    ...base,
    grammars: sources.map((source) => ({
      file: source.file,
      dialect: dialect ?? source.dialect,
      encoding: source.encoding ?? encoding,
    })),
    weights: options.weights ?? base.weights,
    search: searchSettings(base.search, { k, fallback, binarize, spanLimit, goal }),
  };
}

/** `input` picks among the setups of a configuration. With `discovers`, it needs no grammar named. */
export async function setupFrom(options: DecodingOptions, input: string, discovers = false): Promise<Setup> {
  const { grammar = [], config } = options;
  if (config === undefined && options.setup !== undefined) throw new UsageError('--setup needs --config.');
  let base: Setup = { name: '', grammars: [], search: {} };
  if (config !== undefined) base = await configuredSetup(config, options.setup, input);
  else if (grammar.length === 0) base = await discoveredSetup(discovers ? input : STDIN);
  const setup = withOptions(base, options);
  if ([input, ...filesOf(setup)].filter((file) => file === STDIN).length > 1)
    throw new UsageError('Only one file can come from standard input.');
  return setup;
}

/** Loads the setup, and tells the user of its errors and of how it was understood. */
export async function loadDecoder(
  setup: Setup,
  library = new Library(startLoadBar),
): Promise<{ decoder: Decoder; hasErrors: boolean }> {
  const { grammar, errors, errorCount } = await library.load(setup);
  process.stderr.write(errors.map(formatDiagnostic).join(''));
  if (errorCount > 0)
    tell(
      `${plural(errorCount, 'error')}; those lines are left out.${errorCount > errors.length ? ' Run "treeloom check" to see more.' : ''}`,
    );
  const decoder = new Decoder(grammar, searchSettings(setup.search), UNINTERRUPTED);
  for (const notice of noticesAbout(decoder)) tell(printable(notice));
  return { decoder, hasErrors: errorCount > 0 };
}
