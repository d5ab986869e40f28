import type { Command } from 'commander';
import { estimateModel, limits, type LmOptions } from '../index';
import { exitBy } from './exit';
import { encodingOption, outputOption, wholeNumber } from './options';
import { terminal } from './terminal';

export function registerLm(program: Command): void {
  program
    .command('lm')
    .description('estimate a modified Kneser-Ney language model, and write it as ARPA')
    .argument('<file>', 'one tokenized sentence a line, or trees; - is standard input')
    .option('--order <number>', 'the longest n-grams', wholeNumber(limits.modelOrder), 3)
    .addOption(outputOption())
    .addOption(encodingOption())
    .action(async (file: string, options: LmOptions) => exitBy(await estimateModel(file, options, terminal)));
}
