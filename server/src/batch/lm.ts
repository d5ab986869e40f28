import { displayName, UsageError } from '../base/errors';
import { listOf } from '../base/wording';
import { withoutEmptyElements } from '../decode/tree/tree-fitting';
import { withoutBareWrapper } from '../model/tree/tree';
import { wordsOfInput } from '../syntax/inputs/inputs';
import { FALLBACK_DISCOUNTS, KneserNey } from '../training/kneser-ney';
import { host } from '../workspace/host';
import { StreamRun } from './corpus';
import type { Reporter } from './reporter';

export interface LmOptions {
  order: number;
  output?: string;
  encoding?: string;
}

export async function estimateModel(
  file: string,
  { order, output, encoding }: LmOptions,
  reporter: Reporter,
): Promise<boolean> {
  await host.checkOutput(output, [file]);
  const [model, run] = [new KneserNey(order), await StreamRun.over('Counting', file, reporter)];
  for await (const input of run.inputs({ encoding })) {
    const tree = input.tree && withoutEmptyElements(withoutBareWrapper(input.tree));
    const words = wordsOfInput({ ...input, tree });
    if (words.length > 0) model.add(words);
  }
  if (model.sentences === 0) throw new UsageError(`${displayName(file)} has no sentence.`);
  await host.writeOutput(output, model.lines());
  if (model.unestimated.length > 0)
    reporter.notice(
      `There are too few ${listOf(model.unestimated.map((length) => `${length}-grams`))} to estimate discounts from, so their discounts are set to ${listOf(FALLBACK_DISCOUNTS.slice(1).map(String))}.`,
    );
  return run.isFine;
}
