import { Option, type Command } from 'commander';
import { parseFile, STDIN, type ParseOptions } from '../index';
import { forestMarginOption } from './decoding-options';
import { exitBy } from './exit';
import { encodingOption } from './options';
import { terminal } from './terminal';

export function registerParse(program: Command): void {
  program
    .command('parse')
    .description('parse sentences under the PCFG of a treebank')
    .argument('[input]', 'one sentence a line; - is standard input', STDIN)
    .requiredOption('--treebank <file>', 'the trees to estimate the grammar from')
    .addOption(
      new Option('--format <name>', 'the best tree, or a forest of the best')
        .choices(['tree', 'egret'])
        .default('tree'),
    )
    .addOption(forestMarginOption())
    .addOption(encodingOption())
    .action(async (file: string, options: ParseOptions) => exitBy(await parseFile(file, options, terminal)));
}
