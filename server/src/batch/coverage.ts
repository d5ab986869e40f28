import { finish } from '../base/cancellation';
import { UsageError } from '../base/errors';
import type { CoverageReport } from '../explain/report';
import { homeFor } from '../explain/rule-home';
import { formOfLayer, formsOf } from '../syntax/dialects';
import { inputKindOf, type InputKind } from '../syntax/inputs/input-kinds';
import { corpusCoverage } from '../testing/corpus-coverage';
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
  const { grammar } = decoder;
  if (grammar.hasStateRules || decoder.settings.reverse)
    throw new UsageError('Missing rules are not sought for a transducer, or for a setup that runs backwards.');
  const own = grammar.layers
    .map(formOfLayer)
    .findLast((form) => form && (grammar.labels.length === 0 || form.hasTrees === grammar.hasTreeRules));
  const home = homeFor(grammar, own?.hasTrees ?? true)?.dialect ?? own ?? formsOf('xrs')[0];
  const kindOf = ({ file, text }: InputFile): InputKind =>
    options.input ?? inputKindOf(file, text.bytes, decoder.takesSentences || !home.hasTrees);
  const report = finish(corpusCoverage(decoder, home, inputsOfCorpus(corpus, kindOf, decoder, 'Translating')));
  return { report, isFine: !hasErrors && corpus.sources.every(({ isFine }) => isFine) };
}
