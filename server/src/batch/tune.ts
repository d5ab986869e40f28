import { finish } from '../base/cancellation';
import { UsageError } from '../base/errors';
import { plural } from '../base/wording';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { writeWeights } from '../syntax/weights-file';
import { devSentencesOf } from '../testing/references';
import { tune, type DevSentence, type TuningSettings } from '../training/tune/tune';
import { isStream, readWhole } from '../workspace/files/read';
import { host } from '../workspace/host';
import { filesOf } from '../workspace/setups/setup';
import { loadForInput, type InputFile } from './input-file';
import { checkOneStdin, type DecodingOptions } from './options';
import type { Reporter } from './reporter';
import { setupFrom } from './setup';
import { inStep, readSentencesFile } from './strict-input';

export interface TuneOptions extends Omit<DecodingOptions, 'k'>, TuningSettings {
  ref?: string[];
  input?: InputKind;
  output?: string;
}

async function devSet(source: InputFile, kind: InputKind, { ref = [], encoding }: TuneOptions): Promise<DevSentence[]> {
  const { file, text, reporter } = source;
  if (ref.length === 0 && kind === 'examples') return devSentencesOf(source.examples(), text);
  if (ref.length === 0)
    throw new UsageError(
      'Give the reference translations with --ref FILE, or tune on an .examples file. For examples from standard input, give --input examples.',
    );
  const inputs = [...source.inputs(kind)];
  const all = await Promise.all(
    ref.map(async (name) =>
      inStep(name, await readSentencesFile(name, encoding, reporter), { file, count: inputs.length }),
    ),
  );
  return inputs.map((input, at) => ({ input, text, references: all.map((sentences) => sentences[at]) }));
}

export async function tuneWeights(file: string, options: TuneOptions, reporter: Reporter): Promise<boolean> {
  const setup = await setupFrom(options, file, reporter);
  const { ref = [], config } = options;
  // A decoder's configuration has taken in --weights, and is not among the files of its setup.
  const weightsFile = options.weights ?? setup.weights;
  checkOneStdin([file, ...ref, ...filesOf(setup)]);
  // The weights that it starts from may be replaced.
  await host.checkOutput(options.output, [file, ...ref, config, ...filesOf({ ...setup, weights: undefined })]);
  const { decoder, source } = await loadForInput(file, setup, options, reporter);
  const dev = await devSet(source, source.kindFor(decoder, options.input), options);

  const { weights, before, after, untranslated } = finish(
    tune(decoder, dev, options, {
      progress: (fraction) => reporter.progress('Tuning', fraction),
      round: (number, bleu) => reporter.line(`Round ${number}: BLEU ${bleu.toFixed(2)}`),
    }),
  );
  reporter.progress('Tuning');
  const old =
    typeof weightsFile === 'string' && !(await isStream(weightsFile)) ? String(await readWhole(weightsFile)) : '';
  await host.writeOutput(options.output, [writeWeights(weights, old)]);
  if (untranslated > 0)
    reporter.notice(`${plural(untranslated, 'input')} had no translation, which counted as an empty one.`);
  reporter.notice(`BLEU went from ${before.toFixed(2)} to ${after.toFixed(2)}.`);
  return source.isFine;
}
