import { once } from 'node:events';
import { Option, type Command } from 'commander';
import { convert } from '../analysis/convert';
import { DIALECT_NAMES, type DialectName } from '../formats/dialects';
import { Library } from '../project/library';
import { printable } from './caret';
import { reportLoad } from './decoding';
import { Exit, tell } from './exit';
import { dialectOption, encodingOption, type ReadingOptions } from './options';
import { startBar } from './progress';

async function convertFile(
  file: string,
  { to, dialect, encoding }: ReadingOptions & { to: DialectName },
): Promise<Exit> {
  const loaded = await new Library(startBar).load({
    name: '',
    grammars: [{ file, dialect, encoding }],
    search: {},
  });
  reportLoad(loaded);
  let text = '';
  const work = convert(loaded.grammar, to, (line) => (text += `${line}\n`));
  for (;;) {
    const step = work.next();
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
    text = '';
    if (!step.done) continue;
    for (const notice of step.value.notices) tell(printable(notice));
    return step.value.lost > 0 || loaded.errorCount > 0 ? Exit.Problems : Exit.Fine;
  }
}

export function registerConvert(program: Command): void {
  program
    .command('convert')
    .description("write a grammar's rules in another dialect, and say what it cannot express")
    .argument('<file>', 'a grammar; - is standard input')
    .addOption(new Option('--to <dialect>', 'the dialect to write').choices(DIALECT_NAMES).makeOptionMandatory())
    .addOption(dialectOption())
    .addOption(encodingOption())
    .action(async (file: string, options: ReadingOptions & { to: DialectName }) => {
      process.exitCode = await convertFile(file, options);
    });
}
