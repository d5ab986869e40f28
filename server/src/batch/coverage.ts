import { finish } from '../base/cancellation';
import type { CoverageReport } from '../explain/report';
import { inputKindOf, type InputKind } from '../syntax/inputs/input-kinds';
import { corpusCoverage, homeOfMissingRules } from '../testing/corpus-coverage';
import { inputsOfCorpus, openCorpus, type CorpusOptions } from './corpus-inputs';
import type { InputFile } from './input-file';
import type { Reporter } from './reporter';
import { loadDecoder } from './setup';

export async function coverageOfFiles(
  paths: string[],
  options: CorpusOptions,
  reporter: Reporter,
): Promise<{ report: CoverageReport; isFine: boolean }> {
  const corpus = await openCorpus(paths, options, reporter);
  const { decoder, hasErrors } = await loadDecoder(corpus.setup, reporter, corpus.demand);
  const home = homeOfMissingRules(decoder).dialect;
  const kindOf = ({ file, text }: InputFile): InputKind =>
    options.input ?? inputKindOf(file, text.bytes, decoder.takesSentences || !home.hasTrees);
  const report = finish(corpusCoverage(decoder, home, inputsOfCorpus(corpus, kindOf, decoder, 'Translating')));
  return { report, isFine: !hasErrors && corpus.sources.every(({ isFine }) => isFine) };
}
