import type { Command } from 'commander';
import { limits } from '../base/limits';
import { listOf } from '../base/wording';
import { StreamRun } from '../batch/corpus';
import { withoutEmptyElements } from '../decode/tree/tree-fitting';
import { withoutBareWrapper } from '../model/tree/tree';
import { checkOutput, writeOutput } from '../node/output';
import { wordsOfInput } from '../syntax/inputs/inputs';
import { FALLBACK_DISCOUNTS, KneserNey } from '../training/kneser-ney';
import { displayName } from '../workspace/files/read';
import { tell, UsageError, type Exit } from './exit';
import { encodingOption, outputOption, wholeNumber } from './options';

interface LmOptions {
  order: number;
  output?: string;
  encoding?: string;
}

async function estimate(file: string, { order, output, encoding }: LmOptions): Promise<Exit> {
  await checkOutput(output, [file]);
  const [model, run] = [new KneserNey(order), await StreamRun.over('Counting', file)];
  for await (const input of run.inputs({ encoding })) {
    const tree = input.tree && withoutEmptyElements(withoutBareWrapper(input.tree));
    const words = wordsOfInput({ ...input, tree });
    if (words.length > 0) model.add(words);
  }
  if (model.sentences === 0) throw new UsageError(`${displayName(file)} has no sentence.`);
  await writeOutput(output, model.lines());
  if (model.unestimated.length > 0)
    tell(
      `There are too few ${listOf(model.unestimated.map((length) => `${length}-grams`))} to estimate discounts from, so theirs are ${listOf(FALLBACK_DISCOUNTS.slice(1).map(String))}.`,
    );
  return run.exit;
}

export function registerLm(program: Command): void {
  program
    .command('lm')
    .description('estimate a modified Kneser-Ney language model, and write it as ARPA')
    .argument('<file>', 'one tokenized sentence a line, or trees; - is standard input')
    .option('--order <number>', 'the longest n-grams', wholeNumber(limits.modelOrder), 3)
    .addOption(outputOption())
    .addOption(encodingOption())
    .action(async (file: string, options: LmOptions) => {
      process.exitCode = await estimate(file, options);
    });
}
