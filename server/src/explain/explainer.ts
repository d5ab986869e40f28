import { TO_THE_END, type Attempt, type Work } from '../base/cancellation';
import { limits } from '../base/limits';
import type { Decoder } from '../decode/decoder';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { CauseWriter } from './causes/cause-writer';
import type { Evidence } from './causes/evidence';
import { failedClaims, type CauseSource } from './claims';
import { examineExpectation } from './expectation';
import { diagnose } from './forest-analysis';
import { partingsOf } from './parting';
import { withPicture } from './picture';
import { CauseFinder } from './repair/cause-finder';
import { caseOf, judge, type Case, type Verdict } from './repair/suite';
import type { Cause, Explanation, Failure, TestFailure } from './report';
import { describeResult, translateInput, type Decoded } from './translate';

/** How long to go on with each input, and with each neighbour. An input that is given up leaves a hole among the results. */
export interface TimeLimits {
  input?: Attempt;
  neighbour?: Attempt;
}

export interface ExplainOptions {
  timeLimits?: TimeLimits;
  /** Other inputs of the setup. An edit is tried on them too. */
  neighbours?: Iterable<PlacedInput>;
  picture?: boolean;
  /** Leaves the causes out, so that the translations do not wait for them. */
  isQuick?: boolean;
}

/** An input that has been decoded, and checked against what is expected of it. */
export interface Examined {
  example: Case;
  decoded: Decoded;
  verdict: Verdict;
  evidence: Evidence;
  causesOf: CauseSource;
}

function keyOf({ input, text }: PlacedInput): string {
  return `${text.positionAt(input.start).line} ${text.slice(input)}`;
}

/** Reports on the inputs that are as expected as they come, and on the others once their causes have been sought. */
export function* examine<Report>(
  decoder: Decoder,
  inputs: PlacedInput[],
  { neighbours = [], timeLimits = {}, isQuick }: ExplainOptions,
  report: (index: number, examined: Examined) => Report,
  seeksRepairs = true,
): Work<Report[]> {
  const { input: attempt = TO_THE_END, neighbour = TO_THE_END } = timeLimits;
  const [reports, cases, failed] = [new Array<Report>(inputs.length), inputs.map(caseOf), new Array<number>()];
  const run = (example: Case): Examined => {
    const decoded = translateInput(decoder, example.input, example.text);
    return { example, decoded, verdict: judge(decoder, example, decoded), evidence: {}, causesOf: () => [] };
  };
  for (const [index, example] of cases.entries())
    yield void attempt(() => {
      const examined = run(example);
      if (examined.verdict.passes || isQuick) reports[index] = report(index, examined);
      else failed.push(index);
    });
  if (failed.length === 0) return reports;

  const [finder, own] = [new CauseFinder(decoder), new Set(inputs.map(keyOf))];
  const others = Array.from(neighbours, caseOf).filter((other) => !own.has(keyOf(other)));
  const failing = failed.map((index) => cases[index]);
  yield* finder.study([...new Set([...failing, ...cases, ...others])].slice(0, limits.setupInputs), neighbour);
  if (seeksRepairs) yield* finder.search(failing);
  // Decoded again rather than kept: the forests of a whole file could fill the memory.
  for (const index of failed)
    yield void attempt(() => {
      const [example, examined] = [cases[index], run(cases[index])];
      const causesOf: CauseSource = (claim, describe) =>
        !claim || claim === examined.verdict.claim ? finder.causesOf(example, describe) : describe();
      reports[index] = report(index, { ...examined, evidence: finder.evidenceFor(example), causesOf });
    });
  return reports;
}

export function causesOfFailure(
  decoder: Decoder,
  { example, decoded, evidence, causesOf }: Examined,
  failure: Failure,
): Cause[] {
  return causesOf(undefined, () => diagnose(decoder, decoded, failure, example.text, evidence).causes);
}

function explanationOf(decoder: Decoder, examined: Examined, picture: boolean, isQuick: boolean): Explanation {
  const { example, decoded, verdict, causesOf } = examined;
  const [{ input, text, claims }, { forest, failure, derivations }] = [example, decoded];
  let result = describeResult(decoder, decoded, text);
  let failures: TestFailure[] = [];
  if (failure) {
    // An input that must have no translation is still told why it has none.
    const own =
      verdict.passes && !isQuick
        ? { ...examined, causesOf: ((_, describe) => describe()) satisfies CauseSource }
        : examined;
    result.failure = { ...failure, causes: causesOfFailure(decoder, own, failure) };
  } else if (forest) {
    const [asked, writer] = [input.expected, new CauseWriter(decoder, forest, text)];
    const expected = asked === undefined ? undefined : examineExpectation(decoder, forest, text, asked);
    const isFailed = expected && verdict.claim?.kind !== 'forbidden' && expected.text === verdict.claim?.text;
    result.expected = isFailed ? { ...expected, causes: causesOf(verdict.claim, () => expected.causes) } : expected;
    const others = claims.filter(
      ({ kind, text: words }) => kind === 'forbidden' || (kind === 'derivable' && words !== expected?.text),
    );
    failures = verdict.passes ? [] : failedClaims(writer, derivations[0], others, causesOf);
  }
  if (forest && picture) result = withPicture(decoder, forest, text, result);
  const isAmbiguous = forest && derivations.length > 0 && result.derivations !== '1';
  const partings = isAmbiguous ? partingsOf(decoder, forest, derivations) : [];
  const causes =
    [result.failure?.causes, result.expected?.causes, failures.at(0)?.causes].find((some) => some?.length) ?? [];
  return {
    translated: !failure,
    causes,
    ...result,
    ...(partings.length > 0 && { partings }),
    ...(failures.length > 0 && { failures }),
  };
}

export function explainInputs(
  decoder: Decoder,
  inputs: PlacedInput[],
  options: ExplainOptions = {},
): Work<Explanation[]> {
  return examine(decoder, inputs, options, (_, examined) =>
    explanationOf(decoder, examined, options.picture === true, options.isQuick === true),
  );
}
