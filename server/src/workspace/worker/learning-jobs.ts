import type { Work } from '../../base/cancellation';
import { UserError } from '../../base/errors';
import { SourceText, type Excerpt } from '../../base/source-text';
import { sentenceOf } from '../../documents/aligned-example';
import { describeAlignment } from '../../explain/example-rules';
import { missingRules } from '../../explain/missing-rules';
import type { AlignmentReport, Skeleton } from '../../explain/report';
import { readExamples, type Example } from '../../syntax/inputs/examples';
import { devSentencesOf } from '../../testing/references';
import { learnTransformations, USUAL_LEARNING, type Step } from '../../training/transform/learner';
import { tune, USUAL_TUNING, type Tuned, type TuningSettings } from '../../training/tune/tune';
import { basename } from '../files/paths';
import type { JobContext } from './job-context';

export function examplesOf({ text: content, origin }: Excerpt): { examples: Example[]; text: SourceText } {
  const text = new SourceText(content, origin);
  return { examples: readExamples(text.bytes).examples, text };
}

async function withProgress<Result>(
  { pace, startProgress }: JobContext,
  title: string,
  work: (report: (fraction: number) => void) => Work<Result>,
): Promise<Result> {
  const progress = startProgress(title);
  try {
    return await pace(work((fraction) => progress.report(fraction)));
  } finally {
    progress.done();
  }
}

/** The worker's jobs that learn from the examples in an excerpt. */
export const learningJobs = {
  alignment({ decoder }: JobContext, excerpt: Excerpt): AlignmentReport | undefined {
    const { examples, text } = examplesOf(excerpt);
    return examples.length > 0 ? describeAlignment(decoder, examples[0], text) : undefined;
  },

  missingRules: ({ decoder }: JobContext, excerpt: Excerpt): Skeleton[] =>
    examplesOf(excerpt).examples.flatMap((example) => missingRules(decoder, example)),

  tune(context: JobContext, { method, ...excerpt }: Excerpt & Pick<TuningSettings, 'method'>): Promise<Tuned> {
    const { examples, text } = examplesOf(excerpt);
    return withProgress(context, 'Tuning', (progress) =>
      tune(context.decoder, devSentencesOf(examples, text), { ...USUAL_TUNING, method }, { progress }),
    );
  },

  async learnTransformations(context: JobContext, excerpts: Excerpt[]): Promise<{ steps: Step[]; sentences: number }> {
    const broken = context.errors.find(({ code }) => code === 'bad-transformation');
    if (broken) throw new UserError(`Mend line ${broken.range.start.line + 1} of ${basename(broken.file)} first.`);
    const given = context.models.transformations ?? [];
    const corpus = excerpts.flatMap((excerpt) =>
      examplesOf(excerpt).examples.flatMap((example) => sentenceOf(example, given) ?? []),
    );
    // Every example of a small setup is meant, so a gain in one is reason enough.
    const settings = { ...USUAL_LEARNING, minGain: corpus.length < 100 ? 1 : USUAL_LEARNING.minGain };
    const { steps } = await withProgress(context, 'Learning transformations', (progress) =>
      learnTransformations(corpus, settings, undefined, progress),
    );
    return { steps, sentences: corpus.length };
  },
};
