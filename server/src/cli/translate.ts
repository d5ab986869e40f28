import { once } from 'node:events';
import { Option, type Command } from 'commander';
import { translateInput } from '../analysis/translate';
import type { InputKind } from '../formats/input-kinds';
import { displayName, readWhole, STDIN } from '../project/files';
import { limits } from '../text/limits';
import { SourceText } from '../text/source-text';
import { plural } from '../text/wording';
import { printable } from './caret';
import { demandFor, loadDecoder, setupFrom } from './decoding';
import { addDecodingOptions, type DecodingOptions } from './decoding-options';
import { Exit, tell } from './exit';
import { InputFile, inputKindOption } from './input-file';
import { wholeNumber } from './options';
import { outputFormats, type OutputFormat } from './output-formats';

interface TranslateOptions extends DecodingOptions {
  format: keyof typeof outputFormats;
  input?: InputKind;
}

async function translate(file: string, options: TranslateOptions): Promise<Exit> {
  const setup = await setupFrom(options, file);
  if (options.format === 'text' || options.format === 'tree') {
    if ((options.k ?? 1) > 1)
      tell(`--format ${options.format} prints the best translation only. Use --format nbest to see ${options.k}.`);
    setup.search.k = 1;
  }
  const text = new SourceText(await readWhole(file, { encoding: options.encoding }));
  const { decoder, hasErrors } = await loadDecoder(setup, demandFor(text, options));
  const source = new InputFile(file, text);
  const format: OutputFormat = outputFormats[options.format];

  let [count, failures] = [0, 0];
  process.stdout.write(format.before ?? '');
  for (const input of source.inputs(source.kindFor(decoder, options.input))) {
    const decoded = translateInput(decoder, input, text);
    if (!process.stdout.write(format.write(decoder, decoded, count++, text))) await once(process.stdout, 'drain');
    if (!decoded.failure) continue;
    failures++;
    if (input.problems.length > 0) continue;
    const { line, character } = decoded.failure.blocked.at(0)?.range.start ?? text.positionAt(input.start);
    process.stderr.write(
      `${displayName(file)}:${line + 1}:${character + 1}: no translation: ${printable(decoded.failure.message)}\n`,
    );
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
    .description('translate trees or sentences')
    .argument('[input]', 'a treebank, or one sentence a line; - is standard input', STDIN)
    .option('-k <number>', 'how many distinct translations to find (default: 1)', wholeNumber(limits.k))
    .addOption(new Option('--format <name>', 'what to print').choices(Object.keys(outputFormats)).default('text'))
    .addOption(inputKindOption());
  addDecodingOptions(command).action(async (file: string, options: TranslateOptions) => {
    process.exitCode = await translate(file, options);
  });
}
