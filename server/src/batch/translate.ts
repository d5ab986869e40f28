import { displayName, STDIN } from '../base/errors';
import { plural } from '../base/wording';
import { GENERAL_FAILURES } from '../decode/decode-input';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { decoderOf, GrammarCache } from '../workspace/loading/grammar-cache';
import { InputFile } from './input-file';
import type { DecodingOptions } from './options';
import { outputFormats, printTranslation, type FormatName, type OutputFormat } from './output-formats';
import { PipedInput } from './piped-input';
import { progressOf, type Reporter } from './reporter';
import { demandFor, loadDecoder, setupFrom } from './setup';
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
  // Threads share out a whole text.
  const pipe = file === STDIN && options.threads === 1 ? new PipedInput(options.encoding, reporter) : undefined;
  const [head, grammarCache] = [
    await (pipe?.start() ?? InputFile.read(file, options.encoding, reporter)),
    new GrammarCache(progressOf(reporter)),
  ];
  const loaded = await loadDecoder(setup, reporter, demandFor(head, options, setup), grammarCache);
  const source = Object.assign(new InputFile(file, head, loaded.levels, reporter), {
    hasSetupErrors: loaded.hasErrors,
  });
  let { decoder } = loaded;
  const kind = source.kindFor(decoder, options.input);
  const threads =
    options.threads > 1 ? new Threads(options.threads, decoder, head.bytes, kind, options.format) : undefined;
  const told = new Set<string>();
  let [count, failures] = [0, 0];
  await reporter.print(format.before ?? '');
  try {
    for (let text = pipe ? await pipe.next(kind) : head; text; text = await pipe?.next(kind)) {
      source.text = text;
      if (pipe && loaded.isFiltered)
        decoder = decoderOf(await grammarCache.load(setup, demandFor(text, options, setup)), setup);
      for (const input of source.inputsFor(decoder, options.input, kind)) {
        const id = count++;
        const printed = (await threads?.take(id)) ?? printTranslation(decoder, options.format, input, id, text);
        await reporter.print(printed.output);
        if (!pipe) reporter.progress('Translating', input.end / text.bytes.length);
        if (!printed.failure) continue;
        failures++;
        // What is wrong with the grammar, or with the kind of input, is so for each line.
        const { place, reason } = printed.failure;
        if (GENERAL_FAILURES.includes(reason) && told.size === told.add(reason).size) continue;
        if (input.tree ?? input.words) reporter.line(`${displayName(file)}:${place}: no translation: ${reason}`);
      }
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
