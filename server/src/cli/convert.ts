import { once } from 'node:events';
import { Option, type Command } from 'commander';
import { listOf } from '../base/wording';
import { reportLoad } from '../batch/setup';
import { convert } from '../convert/convert';
import { chooseDialect, DIALECT_NAMES, SAMPLE_BYTES, type DialectName } from '../syntax/dialects';
import { rewrittenAsScfg } from '../syntax/rules/foreign-grammars';
import { isStream, readStart, readWhole } from '../workspace/files/read';
import { GrammarCache } from '../workspace/loading/grammar-cache';
import type { GrammarSource, Setup } from '../workspace/setups/setup';
import { printable } from './caret';
import { Exit, tell } from './exit';
import { dialectOption, encodingOption, type ReadingOptions } from './options';
import { startBar } from './progress';

/** The text of a file in a notation that is read only to be converted. */
async function asScfg(source: GrammarSource, leftOut: number[]): Promise<string | undefined> {
  const { file } = source;
  if (await isStream(file)) return undefined;
  const { foreign } = chooseDialect(file, await readStart(file, SAMPLE_BYTES, source), source);
  return (
    foreign?.rewrite &&
    rewrittenAsScfg(foreign.rewrite, String(await readWhole(file, source)), (index) => (leftOut.push(index + 1), ''))
  );
}

async function convertFile(
  file: string,
  { to, dialect, encoding }: ReadingOptions & { to: DialectName },
): Promise<Exit> {
  const grammarCache = new GrammarCache(startBar);
  const setup: Setup = { name: '', grammars: [{ file, dialect, encoding }], search: {} };
  const leftOut: number[] = [];
  const rewritten = await asScfg(setup.grammars[0], leftOut);
  if (leftOut.length > 0)
    tell(
      `No SCFG rule says just what ${leftOut.length > 1 ? 'lines' : 'line'} ${listOf(leftOut.map(String), 20)} of ${file} may mean. Write ${leftOut.length > 1 ? 'them' : 'it'} by hand.`,
    );
  if (rewritten !== undefined) grammarCache.overlays.set(file, { stamp: '', bytes: Buffer.from(rewritten) });
  const loaded = await grammarCache.load(setup);
  reportLoad(loaded);
  let text = '';
  const work = convert(loaded.grammar, to, (line) => (text += `${line}\n`));
  for (;;) {
    const step = work.next();
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
    text = '';
    if (!step.done) continue;
    for (const notice of step.value.notices) tell(printable(notice));
    return step.value.lost + leftOut.length > 0 || loaded.errorCount > 0 ? Exit.Problems : Exit.Fine;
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
