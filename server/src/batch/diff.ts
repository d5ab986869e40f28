import { finish } from '../base/cancellation';
import { plural, quote } from '../base/wording';
import type { DiffReport } from '../explain/report';
import { kindOfName } from '../syntax/file-kinds';
import { translationDiff } from '../testing/translation-diff';
import { exists } from '../workspace/files/read';
import { host } from '../workspace/host';
import { decoderOf, GrammarCache } from '../workspace/loading/grammar-cache';
import { textsAtRevision } from '../workspace/setups/revisions';
import { inputsOfCorpus, openCorpus, type CorpusOptions } from './corpus-inputs';
import { progressOf, type Reporter } from './reporter';
import { loadDecoder, setupFrom } from './setup';

/** `against` is a file if there is one of that name, and else a git revision. */
export async function diffOfFiles(
  paths: string[],
  options: CorpusOptions & { against: string },
  reporter: Reporter,
): Promise<DiffReport> {
  const [corpus, { against }] = [await openCorpus(paths, options, reporter), options];
  const [{ setup, demand }, grammarCache] = [corpus, new GrammarCache(progressOf(reporter))];
  const isFile = (await exists(against)) && (await host.stat(against)).kind !== 'folder';
  const texts = isFile
    ? new Map<string, Buffer>()
    : await textsAtRevision(setup, against, `${quote(against)} is no file, and`);
  const { decoder } = await loadDecoder(setup, reporter, demand, grammarCache);
  let other = setup;
  if (isFile && kindOfName(against) === 'config')
    other = await setupFrom({ ...options, grammar: undefined, config: against }, corpus.sources[0].file, reporter);
  else if (isFile)
    other = { ...setup, grammars: [{ file: against, dialect: options.dialect, encoding: options.encoding }] };
  const old = await grammarCache.withTexts(texts).load(other, demand);
  if (old.errorCount > 0)
    reporter.notice(`${against} has ${plural(old.errorCount, 'error')}; those lines are left out.`);
  const inputs = inputsOfCorpus(corpus, (source) => source.kindFor(decoder, options.input), decoder, 'Comparing');
  return finish(translationDiff(decoderOf(old, other), decoder, inputs));
}
