import { Option, type Command } from 'commander';
import { limits } from '../base/limits';
import { plural } from '../base/wording';
import { InputFile, inputKindOption } from '../batch/input-file';
import { outputFormats, type FormatName, type OutputFormat } from '../batch/output-formats';
import { printTranslation } from '../batch/printed-translation';
import { demandFor, loadDecoder, setupFrom } from '../batch/setup';
import { Threads } from '../batch/translator-threads';
import { GENERAL_FAILURES } from '../explain/translate';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { displayName, STDIN } from '../workspace/files/read';
import { addDecodingOptions, type DecodingOptions } from './decoding-options';
import { Exit, tell } from './exit';
import { wholeNumber } from './options';
import { RunOutput } from './progress';

interface TranslateOptions extends DecodingOptions {
  format: FormatName;
  threads: number;
  input?: InputKind;
}

async function translate(file: string, options: TranslateOptions): Promise<Exit> {
  const setup = await setupFrom(options, file);
  const format: OutputFormat = outputFormats[options.format];
  if (!format.listsAll) {
    if ((options.k ?? 1) > 1)
      tell(`--format ${options.format} prints the best translation only. Use --format nbest to see ${options.k}.`);
    setup.search.k = 1;
  }
  const text = await InputFile.read(file, options.encoding);
  const { decoder, hasErrors, levels } = await loadDecoder(setup, demandFor(text, options, setup));
  const output = new RunOutput('Translating', text.bytes.length);
  const source = new InputFile(file, text, levels, output);
  const kind = source.kindFor(decoder, options.input);
  const threads =
    options.threads > 1 ? new Threads(options.threads, decoder, text.bytes, kind, options.format) : undefined;

  const told = new Set<string>();
  let [count, failures] = [0, 0];
  process.stdout.write(format.before ?? '');
  try {
    for (const input of source.inputsFor(decoder, options.input)) {
      const id = count++;
      const printed = (await threads?.take(id)) ?? printTranslation(decoder, options.format, input, id, text);
      await output.print(printed.output, input.end);
      if (printed.failure === undefined) continue;
      failures++;
      // What is wrong with the grammar, or with the kind of input, is so for each line.
      const reason = printed.failure.replace(/^\d+:\d+: no translation: /, '');
      if (GENERAL_FAILURES.includes(reason) && told.size === told.add(reason).size) continue;
      if (input.tree ?? input.words) output.warn(`${displayName(file)}:${printed.failure}\n`);
    }
  } finally {
    output.clear();
    await threads?.stop();
  }
  process.stdout.write(format.after ?? '');
  if (failures > 0 && count > 1)
    tell(
      `${failures} of ${plural(count, 'input')} ${failures === 1 ? 'has' : 'have'} no translation. "treeloom explain" says why.`,
    );
  return failures > 0 || hasErrors || source.hasErrors ? Exit.Problems : Exit.Fine;
}

export function registerTranslate(program: Command): void {
  const command = program
    .command('translate')
    .description('translate trees, forests or sentences')
    .argument('[input]', 'trees, forests, examples, or one sentence a line; - is standard input', STDIN)
    .option('-k <number>', 'how many distinct translations to find (default: 1)', wholeNumber(limits.k))
    .addOption(new Option('--format <name>', 'what to print').choices(Object.keys(outputFormats)).default('text'))
    .option('--threads <number>', 'how many inputs to translate at once', wholeNumber(limits.threads), 1)
    .addOption(inputKindOption());
  addDecodingOptions(command).action(async (file: string, options: TranslateOptions) => {
    process.exitCode = await translate(file, options);
  });
}
