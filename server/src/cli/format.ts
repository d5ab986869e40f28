import { Option, type Command } from 'commander';
import { formatFiles, STYLES, type FormatOptions } from '../index';
import { exitBy } from './exit';
import { dialectOption, encodingOption } from './options';
import { terminal } from './terminal';

export function registerFormat(program: Command): void {
  program
    .command('format')
    .description('lay out grammars, treebanks and examples in place; lines with errors are left alone')
    .argument('<file...>', 'files to format; - is standard input, and goes to standard output')
    .option('--check', 'change nothing, and list the files that are not formatted')
    .addOption(
      new Option('--style <name>', 'the layout of each rule or tree; with keep, what is on one line stays on one')
        .choices(STYLES)
        .default('keep'),
    )
    .addOption(dialectOption())
    .addOption(encodingOption())
    .action(async (files: string[], options: FormatOptions) => {
      const { isFine, unusable } = await formatFiles(files, options, terminal);
      exitBy(isFine, unusable);
    });
}
