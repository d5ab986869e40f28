import { Option, type Command } from 'commander';
import {
  ATTACHMENTS,
  BINARIZATIONS,
  DIALECT_NAMES,
  extractRules,
  METHODS,
  SCORINGS,
  type ExtractOptions,
} from '../index';
import { exitBy } from './exit';
import { encodingOption, firstPositionOption, outputOption, wholeNumber } from './options';
import { terminal } from './terminal';

export function registerExtract(program: Command): void {
  const count = wholeNumber();
  program
    .command('extract')
    .description('learn rules from a word-aligned corpus')
    .addOption(new Option('--method <name>', 'which rules').choices(Object.keys(METHODS)).makeOptionMandatory())
    .requiredOption('--source <file>', 'trees, or one sentence a line')
    .option('--target <file>', 'one translation a line; without it, each line of --source is "source ||| target"')
    .requiredOption('--align <file>', 'one line of links for each pair, such as 0-1 1-0')
    .addOption(firstPositionOption())
    .option('--source-trees <file>', "the source's trees; they give labels to hiero and phrases")
    .option('--target-trees <file>', "hiero, phrases: take labels from the target's trees")
    .option('--transforms <file>', 'reshape the source trees with these transformations')
    .addOption(new Option('--binarize <direction>', 'then binarize them (default: none)').choices(BINARIZATIONS))
    .option('--compose <number>', 'ghkm: the most minimal rules in one rule (default: 1)', count)
    .option('--height <number>', 'the most levels of labels (default: 3 for tat)', count)
    .option('--children <number>', 'the most children of a node (default: 5 for tat)', count)
    .option('--max-variables <number>', 'the most variables in a rule (default: 2 for hiero)', wholeNumber(Infinity, 0))
    .option('--max-words <number>', 'the most source words in a rule (default: 5 for hiero, with its variables)', count)
    .option('--max-length <number>', 'the most words in a phrase (default: 10 for hiero, 7 for phrases)', count)
    .addOption(
      new Option('--attach <rule>', 'ghkm: which rule takes an unlinked target word (default: highest)').choices(
        ATTACHMENTS,
      ),
    )
    .addOption(new Option('--score <kind>', 'the features to write').choices(SCORINGS).default('liu'))
    .addOption(new Option('--counts', 'the same as --score counts').implies({ score: 'counts' }))
    .option('--top <number>', 'keep only the most frequent rules of each source side', count)
    .option('--min-count <number>', 'keep only the rules that occur this often', count)
    .addOption(
      new Option(
        '--to <dialect>',
        'the dialect to write (default: by the name of the output, else xrs or cdec)',
      ).choices(DIALECT_NAMES),
    )
    .option('--memory <MiB>', 'above this size, rules are sorted on disk', wholeNumber(2048), 256)
    .addOption(outputOption())
    .addOption(encodingOption())
    .action(async (options: ExtractOptions) => exitBy(await extractRules(options, terminal)));
}
