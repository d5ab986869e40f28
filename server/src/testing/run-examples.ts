import type { Work } from '../base/cancellation';
import { isSameText } from '../base/escapes';
import type { Range } from '../base/range';
import type { SourceText } from '../base/source-text';
import { shorten } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation, type Derivation } from '../decode/derivation';
import { CauseWriter } from '../explain/causes/cause-writer';
import { failedClaims } from '../explain/claims';
import { causesOfFailure, examine, type Examined, type ExplainOptions } from '../explain/explainer';
import type { CauseFix, TestFailure, TestOutcome } from '../explain/report';
import type { Decoded } from '../explain/translate';
import { SCORE_TOLERANCE } from '../model/grammar/scorer';
import { expectedBest, inputOfExample, type Example } from '../syntax/inputs/examples';
import { wordsOfInput } from '../syntax/inputs/inputs';
import type { Coverage } from './coverage';

const NAME_LENGTH = 200;

export function nameOf({ input }: Example, text: SourceText): string {
  return shorten(wordsOfInput(input).join(' ') || text.slice(input).replace(/\s+/g, ' '), NAME_LENGTH);
}

function runnerUp(decoder: Decoder, { forest, derivations }: Decoded): Derivation | undefined {
  return (forest && decoder.settings.k === 1 ? decoder.rank(forest, 2)(2) : derivations).at(1);
}

function failuresOf(decoder: Decoder, examined: Examined): TestFailure[] {
  const { example, decoded, verdict, causesOf } = examined;
  const [{ input, text, claims }, { forest, derivations, failure }] = [example, decoded];
  if (verdict.passes) return [];
  if (forest && derivations.length > 0)
    return failedClaims(new CauseWriter(decoder, forest, text), derivations[0], claims, causesOf);
  // An input with nothing to translate, such as an annotation.
  if (!failure) return [];
  const causes = causesOfFailure(decoder, examined, failure);
  const { message, range } = causes.at(0) ?? {
    message: failure.message,
    range: failure.blocked.at(0)?.range ?? text.rangeOf(input),
  };
  if (!input.tree && !input.words) return [{ code: 'unreadable-example', message, range, causes: [] }];
  return [{ code: 'no-translation', message: `No translation: ${message}`, range, expected: input.expected, causes }];
}

function outcomeOf(decoder: Decoder, example: Example, examined: Examined, coverage?: Coverage): TestOutcome {
  const [{ decoded, verdict }, { text }] = [examined, examined.example];
  const [best, reference] = [decoded.derivations.at(0), expectedBest(example)?.text];
  const [actual, failures] = [best && textOfDerivation(decoder.grammar, best), failuresOf(decoder, examined)];
  for (const derivation of best ? [best, ...verdict.derived] : []) coverage?.count(derivation);
  const rival = best && isSameText(reference, actual) ? runnerUp(decoder, decoded) : undefined;
  const isTied = best && rival && rival.score >= best.score - SCORE_TOLERANCE;
  return {
    name: nameOf(example, text),
    range: text.rangeOf(example.input),
    passed: failures.length === 0,
    actual,
    reference,
    tie: isTied ? textOfDerivation(decoder.grammar, rival) : undefined,
    failures,
  };
}

/** The fix of the first cause. */
export function fixOfOutcome({ failures }: TestOutcome): CauseFix | undefined {
  return failures.flatMap(({ causes }) => causes.at(0)?.fix ?? []).at(0);
}

function linkSameCauses(outcomes: TestOutcome[]): void {
  const firsts = new Map<string, Range>();
  outcomes.forEach((outcome) => {
    const key = JSON.stringify(fixOfOutcome(outcome)?.edits ?? outcome.range);
    if (firsts.has(key)) outcome.sameCauseAs = firsts.get(key);
    else firsts.set(key, outcome.range);
  });
}

export function* runExamples(
  given: Decoder,
  text: SourceText,
  examples: Example[],
  { coverage, ...options }: ExplainOptions & { coverage?: Coverage } = {},
): Work<TestOutcome[]> {
  // A tie needs the runner-up. An exact search of a plain grammar can be asked for it later, where it matters.
  const decoder = given.varied({ k: given.output || given.grammar.hasStateRules ? 2 : 1 });
  const inputs = examples.map((example) => ({ input: inputOfExample(example, text), text }));
  const outcomes = yield* examine(decoder, inputs, options, (index, examined) =>
    outcomeOf(decoder, examples[index], examined, coverage),
  );
  linkSameCauses(outcomes);
  return outcomes;
}
