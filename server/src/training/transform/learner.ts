import type { Work } from '../../base/cancellation';
import { reshape, triggeredBy, type Transformation } from '../../model/tree/transformation';
import { copyOf } from '../../model/tree/tree';
import { writeTransformation } from '../../syntax/transforms-file';
import { consistencyOf, type AlignedSentence } from './alignment-consistency';

export interface LearningLimits {
  max: number;
  /** The least that a transformation must add to the consistency of the whole corpus. */
  minGain: number;
}

export const USUAL_LEARNING: LearningLimits = { max: 200, minGain: 2 };

export interface Step {
  transformation: Transformation;
  gain: number;
}

interface Learned {
  steps: Step[];
  /** With a dev set: what the steps add to its consistency. They end where that is highest. */
  devGain?: number;
}

interface Candidate extends Step {
  /** Ties go to the first in the order of these. */
  text: string;
  /** The sentences that it has applied to at some time. */
  sentences: number[];
}

/** What a transformation would add to a sentence's consistency. */
export function gainOf(
  sentence: AlignedSentence,
  transformation: Transformation,
  before = consistencyOf(sentence).agreement,
): number {
  const tree = copyOf(sentence.tree);
  return reshape(tree, transformation) ? consistencyOf({ ...sentence, tree }).agreement - before : 0;
}

/** Keeps the gain of every transformation that the corpus triggers. A step scores again only the trees that it changed. */
class Learner {
  private readonly candidates = new Map<string, Candidate>();
  /** By sentence: what each of its candidates would gain there. */
  private readonly gains: Map<Candidate, number>[] = [];

  constructor(private readonly sentences: AlignedSentence[]) {}

  get best(): Candidate | undefined {
    let best: Candidate | undefined;
    for (const candidate of this.candidates.values())
      if (!best || candidate.gain > best.gain || (candidate.gain === best.gain && candidate.text < best.text))
        best = candidate;
    return best;
  }

  score(index: number): void {
    const [sentence, old, fresh] = [this.sentences[index], this.gains.at(index), new Map<Candidate, number>()];
    for (const [candidate, gain] of old ?? []) candidate.gain -= gain;
    const before = consistencyOf(sentence).agreement;
    for (const transformation of triggeredBy(sentence.tree)) {
      const candidate = this.candidateFor(transformation);
      if (fresh.has(candidate)) continue;
      const gain = gainOf(sentence, transformation, before);
      fresh.set(candidate, gain);
      candidate.gain += gain;
      if (!old?.has(candidate)) candidate.sentences.push(index);
    }
    this.gains[index] = fresh;
  }

  *apply(candidate: Candidate): Work<void> {
    for (const index of new Set(candidate.sentences)) {
      if (reshape(this.sentences[index].tree, candidate.transformation)) this.score(index);
      yield;
    }
  }

  private candidateFor(transformation: Transformation): Candidate {
    const { kind, labels, direction = '' } = transformation;
    const key = `${kind} ${direction} ${labels.join(' ')}`;
    let candidate = this.candidates.get(key);
    if (!candidate) {
      candidate = { transformation, text: writeTransformation(transformation), gain: 0, sentences: [] };
      this.candidates.set(key, candidate);
    }
    return candidate;
  }
}

function copies(sentences: readonly AlignedSentence[]): AlignedSentence[] {
  return sentences.map((sentence) => ({ ...sentence, tree: copyOf(sentence.tree) }));
}

/** Cuts the steps where the consistency of other sentences is highest. */
function* cutOff(steps: Step[], dev: AlignedSentence[]): Work<Learned> {
  const best = { count: 0, gain: 0 };
  let gain = 0;
  for (const [index, { transformation }] of steps.entries()) {
    for (const sentence of dev) {
      const before = consistencyOf(sentence).agreement;
      if (reshape(sentence.tree, transformation)) gain += consistencyOf(sentence).agreement - before;
    }
    if (gain > best.gain) Object.assign(best, { count: index + 1, gain });
    yield;
  }
  return { steps: steps.slice(0, best.count), devGain: best.gain };
}

/** Transformation-based learning (Burkett and Klein, section 3): again and again, the one that gains most. */
export function* learnTransformations(
  corpus: readonly AlignedSentence[],
  { max, minGain }: LearningLimits,
  dev?: readonly AlignedSentence[],
  progress?: (fraction: number) => void,
): Work<Learned> {
  const learner = new Learner(copies(corpus));
  // The first pass takes about a third of the time.
  for (let index = 0; index < corpus.length; index++) {
    learner.score(index);
    yield progress?.(index / corpus.length / 3);
  }
  const steps: Step[] = [];
  for (let best = learner.best; best && best.gain >= minGain && steps.length < max; best = learner.best) {
    steps.push({ transformation: best.transformation, gain: best.gain });
    yield* learner.apply(best);
    progress?.((1 + 2 * Math.sqrt(steps.length / max)) / 3);
  }
  return dev ? yield* cutOff(steps, copies(dev)) : { steps };
}

export function writeSteps(steps: readonly Step[]): string {
  return steps.map(({ transformation, gain }) => `${writeTransformation(transformation)} % +${gain}\n`).join('');
}
