import { Option, type Command } from 'commander';
import { finish } from '../base/cancellation';
import { limits } from '../base/limits';
import { plural } from '../base/wording';
import { InputFile, inputKindOption } from '../batch/input-file';
import { demandFor, loadDecoder, setupFrom } from '../batch/setup';
import { inStep, readSentencesFile } from '../batch/strict-input';
import { checkOutput, writeOutput } from '../node/output';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { writeWeights } from '../syntax/weights-file';
import { devSentencesOf } from '../testing/references';
import { tune, TUNING_METHODS, USUAL_TUNING, type DevSentence, type TuningSettings } from '../training/tune/tune';
import { isStream, readWhole } from '../workspace/files/read';
import { filesOf } from '../workspace/setups/setup';
import { addDecodingOptions, type DecodingOptions } from './decoding-options';
import { Exit, tell, UsageError } from './exit';
import { addMetricOptions, checkOneStdin, collect, outputOption, seedOption, wholeNumber } from './options';
import { RunOutput } from './progress';

interface TuneOptions extends Omit<DecodingOptions, 'k'>, TuningSettings {
  ref?: string[];
  input?: InputKind;
  output?: string;
}

async function devSet(source: InputFile, kind: InputKind, { ref = [], encoding }: TuneOptions): Promise<DevSentence[]> {
  const { file, text } = source;
  if (ref.length === 0 && kind === 'examples') return devSentencesOf(source.examples(), text);
  if (ref.length === 0)
    throw new UsageError('Give the reference translations with --ref FILE, or tune on an .examples file.');
  const inputs = [...source.inputs(kind)];
  const all = await Promise.all(
    ref.map(async (name) => inStep(name, await readSentencesFile(name, encoding), { file, count: inputs.length })),
  );
  return inputs.map((input, at) => ({ input, text, references: all.map((sentences) => sentences[at]) }));
}

async function tuneWeights(file: string, options: TuneOptions): Promise<Exit> {
  const setup = await setupFrom(options, file, true);
  const { ref = [], config } = options;
  // A decoder's configuration has taken in --weights, and is not among the files of its setup.
  const weightsFile = options.weights ?? setup.weights;
  checkOneStdin([file, ...ref, ...filesOf(setup)]);
  // The weights that it starts from may be replaced.
  await checkOutput(options.output, [file, ...ref, config, ...filesOf({ ...setup, weights: undefined })]);
  const text = await InputFile.read(file, options.encoding);
  const { decoder, hasErrors, levels } = await loadDecoder(setup, demandFor(text, options, setup));
  const source = new InputFile(file, text, levels);
  const dev = await devSet(source, source.kindFor(decoder, options.input), options);

  const output = new RunOutput('Tuning', 1);
  const { weights, before, after, untranslated } = finish(
    tune(decoder, dev, options, {
      progress: (fraction) => output.advance(fraction),
      round: (number, bleu) => output.warn(`Round ${number}: BLEU ${bleu.toFixed(2)}\n`),
    }),
  );
  output.clear();
  const old =
    typeof weightsFile === 'string' && !(await isStream(weightsFile)) ? String(await readWhole(weightsFile)) : '';
  await writeOutput(options.output, [writeWeights(weights, old)]);
  if (untranslated > 0) tell(`With no translation, and counted as empty: ${plural(untranslated, 'input')}.`);
  tell(`BLEU went from ${before.toFixed(2)} to ${after.toFixed(2)}.`);
  return hasErrors || source.hasErrors ? Exit.Problems : Exit.Fine;
}

export function registerTune(program: Command): void {
  const command = program
    .command('tune')
    .description('find the weights that give the best BLEU')
    .argument('<input>', 'trees, forests, examples, or one sentence a line; - is standard input')
    .option('--ref <file>', 'reference translations; repeat it for several (default: the => of examples)', collect)
    .addOption(
      new Option('--method <name>', "mert tunes every weight; grid, the model's and the length bonus")
        .choices(TUNING_METHODS)
        .default(USUAL_TUNING.method),
    )
    .option('--rounds <number>', 'mert: the most rounds of decoding and optimizing', wholeNumber(), USUAL_TUNING.rounds)
    .option('-k <number>', 'mert: the translations of an input in each round', wholeNumber(limits.k), USUAL_TUNING.k)
    .option(
      '--restarts <number>',
      'mert: the random starts in each round',
      wholeNumber(Infinity, 0),
      USUAL_TUNING.restarts,
    )
    .addOption(seedOption())
    .addOption(inputKindOption())
    .addOption(outputOption());
  addDecodingOptions(addMetricOptions(command)).action(async (file: string, options: TuneOptions) => {
    process.exitCode = await tuneWeights(file, options);
  });
}
