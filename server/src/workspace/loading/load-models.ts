import { FileError } from '../../base/errors';
import { limits } from '../../base/limits';
import type { SourceText } from '../../base/source-text';
import type { ErrorLog } from '../../compile/error-log';
import { withoutEmptyElements } from '../../decode/tree/tree-fitting';
import { NgramBuilder } from '../../lm/ngram-builder';
import type { NgramModel } from '../../lm/ngram-model';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { Pcfg } from '../../model/tree/pcfg';
import { ArpaReader } from '../../syntax/arpa';
import { kindOfName } from '../../syntax/file-kinds';
import { readInputs } from '../../syntax/inputs/input-kinds';
import { PcfgEstimator } from '../../training/estimate-pcfg';

export async function loadNgrams(
  file: string,
  chunks: AsyncIterable<Buffer>,
  symbols: SymbolTable,
  log: ErrorLog,
): Promise<NgramModel> {
  const builder = new NgramBuilder(symbols);
  const reader = new ArpaReader(symbols, builder, (problem, text) => log.note(problem, text));
  for await (const chunk of chunks) {
    reader.push(chunk);
    if (reader.total > limits.ngrams)
      throw new FileError(file, `it has more than the limit of ${limits.ngrams.toLocaleString('en-US')} n-grams`);
  }
  reader.finish();
  if (!reader.hasBegun)
    throw new FileError(file, 'it is not an ARPA language model, which has \\data\\, its counts, and then \\1-grams:');
  return builder.finish();
}

export function estimatePcfg(file: string, text: SourceText, log: ErrorLog): Pcfg {
  const estimator = new PcfgEstimator();
  const kind = kindOfName(file) === 'examples' ? 'examples' : 'trees';
  for (const { tree, problems } of readInputs(text.bytes, kind, (problem) => log.note(problem, text))) {
    for (const problem of problems) log.note(problem, text);
    const spoken = tree && withoutEmptyElements(tree);
    if (spoken) estimator.add(spoken);
  }
  const first = log.errors.at(0);
  const why = first ? `. Line ${first.range.start.line + 1}: ${first.message.replace(/\.$/, '')}` : '';
  if (estimator.trees === 0) throw new FileError(file, `it has no tree to learn parsing from${why}`);
  return estimator.finish();
}
