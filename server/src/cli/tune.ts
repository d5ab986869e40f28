import { Option, type Command } from 'commander';
import { limits, tuneWeights, TUNING_METHODS, USUAL_TUNING, type TuneOptions } from '../index';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { addMetricOptions, collect, inputKindOption, outputOption, seedOption, wholeNumber } from './options';
import { terminal } from './terminal';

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
  addDecodingOptions(addMetricOptions(command)).action(async (file: string, options: TuneOptions) =>
    exitBy(await tuneWeights(file, options, terminal)),
  );
}
