import { Option, type Command } from 'commander';
import { finish } from '../base/cancellation';
import { plural, withLines } from '../base/wording';
import { firstPositionOption, readCorpus, StreamRun } from '../batch/corpus';
import { readTransformsFile, type TransformsFile } from '../batch/strict-input';
import { BINARIZATIONS, binarize, type Binarization } from '../model/tree/binarize';
import { transformed, type Transformation } from '../model/tree/transformation';
import { withoutBareWrapper } from '../model/tree/tree';
import { checkOutput, writeOutput } from '../node/output';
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
import { displayName } from '../workspace/files/read';
import { printJson, tell, UsageError, type Exit } from './exit';
import { checkOneStdin, encodingOption, outputOption, wholeNumber } from './options';
import { RunOutput } from './progress';
import { lines } from './report-text';

interface TransformOptions extends Partial<LearningLimits> {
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
  visit: (sentence: AlignedSentence) => void,
): Promise<Exit> {
  if (align === undefined) throw new UsageError('Give the word links with --align FILE.');
  return readCorpus('Reading', { source: trees, align }, { encoding, firstPosition }, ({ sourceTree, alignment }) => {
    if (!sourceTree) throw new UsageError(`${displayName(trees)} has sentences, not trees.`);
    visit({ tree: binarize(transformed(sourceTree, list), direction), alignment });
  });
}

async function score(options: TransformOptions, { transformations: all }: TransformsFile): Promise<Exit> {
  const each: Consistency[] = [];
  let [total, trees] = [NO_CONSISTENCY, 0];
  const exit = await readSentences(options, all.slice(0, options.max), (sentence) => {
    const own = consistencyOf(sentence);
    [total, trees] = [addConsistency(total, own), trees + 1];
    if (options.each) each.push(own);
  });
  const { spans, extractable, agreement } = total;
  const summary = `${plural(trees, 'tree')}, ${plural(spans, 'span')}, ${extractable.toLocaleString('en-US')} extractable: agreement ${agreement.toLocaleString('en-US')}, or ${(agreement / trees).toFixed(2)} a tree.`;
  const json = JSON.stringify({ trees, ...total, each: options.each ? each : undefined }, undefined, 2);
  await writeOutput(
    options.output,
    options.json ? [`${json}\n`] : [...each.map((own) => `${Object.values(own).join('\t')}\n`), lines(summary)],
  );
  return exit;
}

async function learn(options: TransformOptions, { transformations: given, text: old }: TransformsFile): Promise<Exit> {
  const { devTrees, devAlign, max = USUAL_LEARNING.max, minGain = USUAL_LEARNING.minGain } = options;
  if ((devTrees === undefined) !== (devAlign === undefined))
    throw new UsageError('--dev-trees and --dev-align go together.');
  if (options.binarize)
    throw new UsageError('Transformations are learnt before binarizing, so --binarize means nothing here.');
  const [corpus, dev] = [new Array<AlignedSentence>(), new Array<AlignedSentence>()];
  const exits = [await readSentences(options, given, (sentence) => corpus.push(sentence))];
  if (devTrees !== undefined)
    exits.push(
      await readSentences({ ...options, trees: devTrees, align: devAlign }, given, (sentence) => dev.push(sentence)),
    );

  const output = new RunOutput('Learning', 1);
  const work = learnTransformations(corpus, { max, minGain }, dev.length > 0 ? dev : undefined, (done) =>
    output.advance(done),
  );
  const { steps, devGain } = finish(work);
  output.clear();
  const gain = steps.reduce((sum, step) => sum + step.gain, 0);
  const listed = steps.map((step) => ({ text: writeTransformation(step.transformation), gain: step.gain }));
  const text = withLines(old, writeSteps(steps));
  if (options.json) printJson({ transformations: listed, gain, devGain });
  if (!options.json || options.output !== undefined) await writeOutput(options.output, [text]);
  const onDev = devGain === undefined ? '' : `, and by ${(devGain / dev.length).toFixed(2)} on the dev set`;
  tell(
    `Learnt ${plural(steps.length, 'transformation')}. Alignment consistency rises by ${(gain / corpus.length).toFixed(2)} a tree${onDev}.`,
  );
  return Math.max(...exits);
}

async function apply(options: TransformOptions, { transformations: all }: TransformsFile): Promise<Exit> {
  const { trees, encoding, binarize: direction = 'none' } = options;
  if (options.rules === undefined) throw new UsageError('Give the transformations with --rules FILE.');
  const [list, run] = [all.slice(0, options.max), await StreamRun.over('Transforming', trees)];
  async function* reshaped(): AsyncGenerator<string> {
    for await (const input of run.inputs({ kind: 'trees', encoding })) {
      // Binarizing would bury a wrapper's id among the words.
      const tree = input.tree && direction !== 'none' ? withoutBareWrapper(input.tree) : input.tree;
      yield `${tree ? writeTree(binarize(transformed(tree, list), direction)) : FAILED_PARSE}\n`;
    }
  }
  await writeOutput(options.output, reshaped());
  return run.exit;
}

const ACTIONS = { score, learn, apply };

export function registerTransform(program: Command): void {
  const command = program.command('transform');
  command
    .description('reshape trees so that they are consistent with their word links')
    .addArgument(command.createArgument('<action>', 'what to do').choices(Object.keys(ACTIONS)))
    .requiredOption('--trees <file>', 'a treebank; - is standard input')
    .option('--align <file>', 'score, learn: one line of links for each tree')
    .option('--rules <file>', 'transformations to apply first')
    .option(
      '--max <number>',
      `the most transformations to learn (default: ${USUAL_LEARNING.max}) or to apply`,
      wholeNumber(Infinity, 0),
    )
    .option(
      '--min-gain <number>',
      `learn: the least that one must add to the alignment consistency (default: ${USUAL_LEARNING.minGain})`,
      wholeNumber(),
    )
    .option('--dev-trees <file>', 'learn: stop where the consistency of these trees is highest')
    .option('--dev-align <file>', 'their links')
    .addOption(new Option('--binarize <direction>', 'score, apply: binarize afterwards').choices(BINARIZATIONS))
    .option('--each', "score: print each tree's spans, extractable spans and agreement too")
    .option('--json', 'score, learn: print JSON')
    .addOption(outputOption())
    .addOption(firstPositionOption())
    .addOption(encodingOption())
    .action(async (action: keyof typeof ACTIONS, options: TransformOptions) => {
      const { trees, align, rules, devTrees, devAlign } = options;
      checkOneStdin([trees, align, rules, devTrees, devAlign]);
      // Learning writes the given list again, and so may replace it.
      await checkOutput(options.output, [trees, align, devTrees, devAlign, action === 'learn' ? undefined : rules]);
      process.exitCode = await ACTIONS[action](options, await readTransformsFile(rules, options.encoding));
    });
}
