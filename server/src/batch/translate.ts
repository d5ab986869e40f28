import { displayName } from '../base/errors';
import { plural } from '../base/wording';
import { GENERAL_FAILURES } from '../decode/decode-input';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { loadForInput } from './input-file';
import type { DecodingOptions } from './options';
import { outputFormats, printTranslation, type FormatName, type OutputFormat } from './output-formats';
import type { Reporter } from './reporter';
import { setupFrom } from './setup';
import { Threads } from './translator-threads';

export interface TranslateFileOptions extends DecodingOptions {
  format: FormatName;
  threads: number;
  input?: InputKind;
}

export async function translateFile(file: string, options: TranslateFileOptions, reporter: Reporter): Promise<boolean> {
  const setup = await setupFrom(options, file, reporter);
  const format: OutputFormat = outputFormats[options.format];
  if (!format.listsAll) {
    if ((options.k ?? 1) > 1)
      reporter.notice(
        `--format ${options.format} prints the best translation only. Use --format nbest to see ${options.k}.`,
      );
    setup.search.k = 1;
  }
  const { decoder, source } = await loadForInput(file, setup, options, reporter);
  const { text } = source;
  const kind = source.kindFor(decoder, options.input);
  const threads =
    options.threads > 1 ? new Threads(options.threads, decoder, text.bytes, kind, options.format) : undefined;

  const told = new Set<string>();
  let [count, failures] = [0, 0];
  await reporter.print(format.before ?? '');
  try {
    for (const input of source.inputsFor(decoder, options.input)) {
      const id = count++;
      const printed = (await threads?.take(id)) ?? printTranslation(decoder, options.format, input, id, text);
      await reporter.print(printed.output);
      reporter.progress('Translating', input.end / text.bytes.length);
      if (!printed.failure) continue;
      failures++;
      // What is wrong with the grammar, or with the kind of input, is so for each line.
      const { place, reason } = printed.failure;
      if (GENERAL_FAILURES.includes(reason) && told.size === told.add(reason).size) continue;
      if (input.tree ?? input.words) reporter.line(`${displayName(file)}:${place}: no translation: ${reason}`);
    }
  } finally {
    reporter.progress('Translating');
    await threads?.stop();
  }
  await reporter.print(format.after ?? '');
  if (failures > 0 && count > 1)
    reporter.notice(
      `${failures} of ${plural(count, 'input')} ${failures === 1 ? 'has' : 'have'} no translation. "treeloom explain" says why.`,
    );
  return failures === 0 && source.isFine;
}
