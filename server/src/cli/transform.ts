import { Option, type Command } from 'commander';
import { BINARIZATIONS, TRANSFORM_ACTIONS, transformTrees, USUAL_LEARNING, type TransformOptions } from '../index';
import { exitBy } from './exit';
import { encodingOption, firstPositionOption, outputOption, wholeNumber } from './options';
import { terminal } from './terminal';

export function registerTransform(program: Command): void {
  const command = program.command('transform');
  command
    .description('reshape trees so that they are consistent with their word links')
    .addArgument(command.createArgument('<action>', 'what to do').choices(Object.keys(TRANSFORM_ACTIONS)))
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
    .action(async (action: keyof typeof TRANSFORM_ACTIONS, options: TransformOptions) => {
      exitBy(await transformTrees(action, options, terminal));
    });
}
