import { listOf } from '../base/wording';
import type { GrammarSource } from '../compile/compile-layer';
import { convert } from '../convert/convert';
import { chooseDialect, SAMPLE_BYTES, type DialectName } from '../syntax/dialects';
import { rewrittenAsScfg } from '../syntax/rules/foreign-grammars';
import { isStream, readStart, readWhole } from '../workspace/files/read';
import { GrammarCache } from '../workspace/loading/grammar-cache';
import type { Setup } from '../workspace/setups/setup';
import type { ReadingOptions } from './options';
import { progressOf, type Reporter } from './reporter';
import { reportLoad } from './setup';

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

export async function convertFile(
  file: string,
  { to, dialect, encoding }: ReadingOptions & { to: DialectName },
  reporter: Reporter,
): Promise<boolean> {
  const grammarCache = new GrammarCache(progressOf(reporter));
  const setup: Setup = { name: '', grammars: [{ file, dialect, encoding }], search: {} };
  const leftOut: number[] = [];
  const rewritten = await asScfg(setup.grammars[0], leftOut);
  if (leftOut.length > 0)
    reporter.notice(
      `The meaning of ${leftOut.length > 1 ? 'lines' : 'line'} ${listOf(leftOut.map(String), 20)} of ${file} is not clear enough to convert. Write those rules by hand.`,
    );
  if (rewritten !== undefined) grammarCache.overlays.set(file, { stamp: '', bytes: Buffer.from(rewritten) });
  const loaded = await grammarCache.load(setup);
  reportLoad(loaded, reporter);
  let text = '';
  const work = convert(loaded.grammar, to, (line) => (text += `${line}\n`));
  for (;;) {
    const step = work.next();
    await reporter.print(text);
    text = '';
    if (!step.done) continue;
    for (const notice of step.value.notices) reporter.notice(notice);
    return step.value.lost + leftOut.length + loaded.errorCount === 0;
  }
}
