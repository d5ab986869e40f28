import type { CoverageReport, DiffReport } from '../../explain/report';
import { inputsOf, type InputText } from '../../explain/setup-inputs';
import { corpusCoverage, homeOfMissingRules } from '../../testing/corpus-coverage';
import { translationDiff } from '../../testing/translation-diff';
import type { JobContext, Trial } from './job-context';

/** The worker's jobs on all the inputs of a setup. */
export const corpusJobs = {
  async diff(
    { decoder, decoderAfter, pace }: JobContext,
    { old, inputs }: { old: Trial; inputs: InputText[] },
  ): Promise<DiffReport> {
    return pace(translationDiff(await decoderAfter(old), decoder, inputsOf(decoder, inputs)));
  },

  /** `file` is where the rules would go. */
  async coverage(
    { decoder, pace }: JobContext,
    inputs: InputText[],
  ): Promise<{ report: CoverageReport; file?: string }> {
    const { dialect, file } = homeOfMissingRules(decoder);
    const placed = inputsOf(decoder, inputs, undefined, decoder.takesSentences || !dialect.hasTrees);
    return { report: await pace(corpusCoverage(decoder, dialect, placed)), file };
  },
};
