import { TO_THE_END, type Attempt, type Work } from '../base/cancellation';
import { wordsOfText } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { WorkingRules, type Evidence } from './causes/evidence';
import { examineExpectation } from './expectation';
import { diagnose } from './forest-analysis';
import { withPicture } from './picture';
import type { Explanation } from './report';
import { describeResult, translateInput, type Decoded } from './translate';

/** How long to go on with each input, and with each neighbour. An input that is given up leaves a hole among the results. */
export interface TimeLimits {
  input?: Attempt;
  neighbour?: Attempt;
}

interface ExplainOptions {
  timeLimits?: TimeLimits;
  /** Other inputs of the same file. A rule that works for one of them is less likely to be at fault. */
  neighbours?: Iterable<PlacedInput>;
  picture?: boolean;
}

/** Decodes inputs, and learns from each which rules work. A failure is best explained once all have been seen. */
export class Explainer {
  private readonly working = new WorkingRules();

  constructor(
    readonly decoder: Decoder,
    private readonly timeLimits: TimeLimits = {},
  ) {}

  /** Judges the inputs that have a translation as they come, and the others last. */
  *each<Verdict>(
    inputs: PlacedInput[],
    neighbours: Iterable<PlacedInput>,
    judge: (index: number, decoded: Decoded) => Verdict,
  ): Work<Verdict[]> {
    const verdicts = new Array<Verdict>(inputs.length);
    const { input: attempt = TO_THE_END, neighbour = TO_THE_END } = this.timeLimits;
    const failed: number[] = [];
    for (const [index, placed] of inputs.entries()) {
      attempt(() => {
        const decoded = this.decode(placed);
        if (decoded.failure) failed.push(index);
        else verdicts[index] = judge(index, decoded);
      });
      yield;
    }
    for (const placed of failed.length > 0 ? neighbours : []) yield void neighbour(() => this.decode(placed));
    // Decoded again rather than kept: the forests of a whole file could fill the memory.
    for (const index of failed) {
      attempt(() => (verdicts[index] = judge(index, this.decode(inputs[index]))));
      yield;
    }
    return verdicts;
  }

  evidenceFor({ input: { expected } }: PlacedInput): Evidence {
    return { working: this.working, expected: expected === undefined ? undefined : wordsOfText(expected) };
  }

  explain(placed: PlacedInput, decoded: Decoded, picture = false): Explanation {
    const { decoder } = this;
    const { input, text } = placed;
    const { forest, failure } = decoded;
    let result = describeResult(decoder, decoded, text);
    if (failure)
      result.failure = {
        ...failure,
        causes: diagnose(decoder, decoded, failure, text, this.evidenceFor(placed)).causes,
      };
    else if (forest && input.expected !== undefined)
      result.expected = examineExpectation(decoder, forest, text, input.expected);
    if (forest && picture) result = withPicture(decoder, forest, text, result);
    return { translated: !failure, causes: result.failure?.causes ?? result.expected?.causes ?? [], ...result };
  }

  private decode({ input, text }: PlacedInput): Decoded {
    const decoded = translateInput(this.decoder, input, text);
    if (decoded.forest) this.working.note(decoded.forest);
    return decoded;
  }
}

export function explainInputs(
  decoder: Decoder,
  inputs: PlacedInput[],
  { neighbours = [], picture, timeLimits }: ExplainOptions = {},
): Work<Explanation[]> {
  const explainer = new Explainer(decoder, timeLimits);
  return explainer.each(inputs, neighbours, (index, decoded) => explainer.explain(inputs[index], decoded, picture));
}
