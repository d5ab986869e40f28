import { Option, type Command } from 'commander';
import { convertFile, DIALECT_NAMES, type DialectName, type ReadingOptions } from '../index';
import { exitBy } from './exit';
import { dialectOption, encodingOption } from './options';
import { terminal } from './terminal';

export function registerConvert(program: Command): void {
  program
    .command('convert')
    .description("write a grammar's rules in another dialect, and say what it cannot express")
    .argument('<file>', 'a grammar; - is standard input')
    .addOption(new Option('--to <dialect>', 'the dialect to write').choices(DIALECT_NAMES).makeOptionMandatory())
    .addOption(dialectOption())
    .addOption(encodingOption())
    .action(async (file: string, options: ReadingOptions & { to: DialectName }) =>
      exitBy(await convertFile(file, options, terminal)),
    );
}
