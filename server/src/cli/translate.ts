import { Option, type Command } from 'commander';
import { limits, outputFormats, STDIN, translateFile, type TranslateFileOptions } from '../index';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { inputKindOption, wholeNumber } from './options';
import { terminal } from './terminal';

export function registerTranslate(program: Command): void {
  const command = program
    .command('translate')
    .description('translate trees, forests or sentences')
    .argument('[input]', 'trees, forests, examples, or one sentence a line; - is standard input', STDIN)
    .option('-k <number>', 'how many distinct translations to find (default: 1)', wholeNumber(limits.k))
    .addOption(new Option('--format <name>', 'what to print').choices(Object.keys(outputFormats)).default('text'))
    .option('--threads <number>', 'how many inputs to translate at once', wholeNumber(limits.threads), 1)
    .addOption(inputKindOption());
  addDecodingOptions(command).action(async (file: string, options: TranslateFileOptions) =>
    exitBy(await translateFile(file, options, terminal)),
  );
}
