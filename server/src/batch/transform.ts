import { finish } from '../base/cancellation';
import { displayName, UsageError } from '../base/errors';
import { plural, withLines } from '../base/wording';
import { binarize, type Binarization } from '../model/tree/binarize';
import { transformed, type Transformation } from '../model/tree/transformation';
import { withoutBareWrapper } from '../model/tree/tree';
import { writeTransformation } from '../syntax/transforms-file';
import { FAILED_PARSE, writeTree } from '../syntax/trees/tree-writer';
import {
  addConsistency,
  consistencyOf,
  NO_CONSISTENCY,
  type AlignedSentence,
  type Consistency,
} from '../training/transform/alignment-consistency';
import { learnTransformations, USUAL_LEARNING, writeSteps, type LearningLimits } from '../training/transform/learner';
import { host } from '../workspace/host';
import { readCorpus, StreamRun } from './corpus';
import { checkOneStdin } from './options';
import type { Reporter } from './reporter';
import { readTransformsFile, type TransformsFile } from './strict-input';

export interface TransformOptions extends Partial<LearningLimits> {
  trees: string;
  align?: string;
  rules?: string;
  binarize?: Binarization;
  devTrees?: string;
  devAlign?: string;
  each?: boolean;
  json?: boolean;
  output?: string;
  encoding?: string;
  firstPosition?: number;
}

function readSentences(
  { trees, align, encoding, firstPosition, binarize: direction = 'none' }: TransformOptions,
  list: Transformation[],
  reporter: Reporter,
  visit: (sentence: AlignedSentence) => void,
): Promise<boolean> {
  if (align === undefined) throw new UsageError('Give the word links with --align FILE.');
  return readCorpus(
    'Reading',
    { source: trees, align },
    { encoding, firstPosition },
    reporter,
    ({ sourceTree, alignment }) => {
      if (!sourceTree) throw new UsageError(`${displayName(trees)} has sentences, not trees.`);
      visit({ tree: binarize(transformed(sourceTree, list), direction), alignment });
    },
  );
}

async function score(
  options: TransformOptions,
  { transformations: all }: TransformsFile,
  reporter: Reporter,
): Promise<boolean> {
  const each: Consistency[] = [];
  let [total, trees] = [NO_CONSISTENCY, 0];
  const isFine = await readSentences(options, all.slice(0, options.max), reporter, (sentence) => {
    const own = consistencyOf(sentence);
    [total, trees] = [addConsistency(total, own), trees + 1];
    if (options.each) each.push(own);
  });
  const { spans, extractable, agreement } = total;
  const summary = `${plural(trees, 'tree')}, ${plural(spans, 'span')}, ${extractable.toLocaleString('en-US')} extractable: agreement ${agreement.toLocaleString('en-US')}, or ${(agreement / trees).toFixed(2)} a tree.`;
  const json = JSON.stringify({ trees, ...total, each: options.each ? each : undefined }, undefined, 2);
  await host.writeOutput(
    options.output,
    options.json ? [`${json}\n`] : [...each.map((own) => `${Object.values(own).join('\t')}\n`), `${summary}\n`],
  );
  return isFine;
}

async function learn(
  options: TransformOptions,
  { transformations: given, text: old }: TransformsFile,
  reporter: Reporter,
): Promise<boolean> {
  const { devTrees, devAlign, max = USUAL_LEARNING.max, minGain = USUAL_LEARNING.minGain } = options;
  if ((devTrees === undefined) !== (devAlign === undefined))
    throw new UsageError('--dev-trees and --dev-align go together.');
  if (options.binarize)
    throw new UsageError('Transformations are learnt before binarizing, so --binarize means nothing here.');
  const [corpus, dev] = [new Array<AlignedSentence>(), new Array<AlignedSentence>()];
  const results = [await readSentences(options, given, reporter, (sentence) => corpus.push(sentence))];
  if (devTrees !== undefined)
    results.push(
      await readSentences({ ...options, trees: devTrees, align: devAlign }, given, reporter, (sentence) =>
        dev.push(sentence),
      ),
    );

  const work = learnTransformations(corpus, { max, minGain }, dev.length > 0 ? dev : undefined, (done) =>
    reporter.progress('Learning', done),
  );
  const { steps, devGain } = finish(work);
  reporter.progress('Learning');
  const gain = steps.reduce((sum, step) => sum + step.gain, 0);
  const listed = steps.map((step) => ({ text: writeTransformation(step.transformation), gain: step.gain }));
  const text = withLines(old, writeSteps(steps));
  if (options.json)
    await reporter.print(`${JSON.stringify({ transformations: listed, gain, devGain }, undefined, 2)}\n`);
  if (!options.json || options.output !== undefined) await host.writeOutput(options.output, [text]);
  const onDev = devGain === undefined ? '' : `, and by ${(devGain / dev.length).toFixed(2)} on the dev set`;
  reporter.notice(
    `Learnt ${plural(steps.length, 'transformation')}. Alignment consistency rises by ${(gain / corpus.length).toFixed(2)} a tree${onDev}.`,
  );
  return results.every(Boolean);
}

async function apply(
  options: TransformOptions,
  { transformations: all }: TransformsFile,
  reporter: Reporter,
): Promise<boolean> {
  const { trees, encoding, binarize: direction = 'none' } = options;
  if (options.rules === undefined) throw new UsageError('Give the transformations with --rules FILE.');
  const [list, run] = [all.slice(0, options.max), await StreamRun.over('Transforming', trees, reporter)];
  async function* reshaped(): AsyncGenerator<string> {
    for await (const input of run.inputs({ kind: 'trees', encoding })) {
      // Binarizing would bury a wrapper's id among the words.
      const tree = input.tree && direction !== 'none' ? withoutBareWrapper(input.tree) : input.tree;
      yield `${tree ? writeTree(binarize(transformed(tree, list), direction)) : FAILED_PARSE}\n`;
    }
  }
  await host.writeOutput(options.output, reshaped());
  return run.isFine;
}

export const TRANSFORM_ACTIONS = { score, learn, apply };

export async function transformTrees(
  action: keyof typeof TRANSFORM_ACTIONS,
  options: TransformOptions,
  reporter: Reporter,
): Promise<boolean> {
  const { trees, align, rules, devTrees, devAlign } = options;
  checkOneStdin([trees, align, rules, devTrees, devAlign]);
  // Learning writes the given list again, and so may replace it.
  await host.checkOutput(options.output, [trees, align, devTrees, devAlign, action === 'learn' ? undefined : rules]);
  return TRANSFORM_ACTIONS[action](options, await readTransformsFile(rules, options.encoding, reporter), reporter);
}
