import { LimitError, type Work } from '../base/cancellation';
import { isSameText } from '../base/escapes';
import type { SourceText } from '../base/source-text';
import { quote, shorten } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation, type Derivation } from '../decode/derivation';
import type { Forest } from '../decode/forest';
import { CauseWriter } from '../explain/causes/cause-writer';
import { causesOfLack, derivationOf, examineExpectation } from '../explain/expectation';
import { Explainer, type TimeLimits } from '../explain/explainer';
import type { TestFailure, TestOutcome } from '../explain/report';
import type { Decoded } from '../explain/translate';
import { SCORE_TOLERANCE } from '../model/grammar/scorer';
import { expectedBest, type Claim, type Example } from '../syntax/inputs/examples';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { wordsOfInput } from '../syntax/inputs/inputs';
import type { Coverage } from './coverage';

const NAME_LENGTH = 200;
const CODE_OF_CLAIM = {
  best: 'wrong-translation',
  derivable: 'not-derivable',
  forbidden: 'forbidden-translation',
} as const;

export function nameOf({ input }: Example, text: SourceText): string {
  return shorten(wordsOfInput(input).join(' ') || text.slice(input).replace(/\s+/g, ' '), NAME_LENGTH);
}

function forbidsAll({ kind, text }: Claim): boolean {
  return kind === 'forbidden' && text === '';
}

class ExampleRun {
  readonly explainer: Explainer;

  constructor(
    private readonly decoder: Decoder,
    private readonly text: SourceText,
    private readonly coverage: Coverage | undefined,
    timeLimits: TimeLimits | undefined,
  ) {
    // A tie needs the runner-up. An exact search of a plain grammar can be asked for it later, where it matters.
    this.explainer = new Explainer(
      decoder.varied({ k: decoder.output || decoder.grammar.hasStateRules ? 2 : 1 }),
      timeLimits,
    );
  }

  placed(example: Example): PlacedInput {
    return { input: { ...example.input, expected: expectedBest(example)?.text }, text: this.text };
  }

  outcome(example: Example, decoded: Decoded): TestOutcome {
    const { forest, derivations } = decoded;
    const actual = derivations.length > 0 ? textOfDerivation(this.decoder.grammar, derivations[0]) : undefined;
    if (actual !== undefined) this.coverage?.count(derivations[0]);
    const failures =
      forest && actual !== undefined
        ? example.claims.flatMap((claim) => this.checkWithinLimits(claim, forest, actual) ?? [])
        : this.untranslated(example, decoded);
    const [range, reference] = [this.text.rangeOf(example.input), expectedBest(example)?.text];
    const rival = actual !== undefined && isSameText(reference, actual) ? this.runnerUp(decoded) : undefined;
    const isTied = rival && rival.score >= derivations[0].score - SCORE_TOLERANCE;
    return {
      name: nameOf(example, this.text),
      range,
      passed: failures.length === 0,
      actual,
      reference,
      tie: isTied ? textOfDerivation(this.decoder.grammar, rival) : undefined,
      failures,
    };
  }

  private runnerUp({ forest, derivations }: Decoded): Derivation | undefined {
    const { decoder } = this.explainer;
    return (forest && decoder.settings.k === 1 ? decoder.rank(forest, 2)(2) : derivations).at(1);
  }

  private checkWithinLimits(claim: Claim, forest: Forest, actual: string): TestFailure | undefined {
    try {
      return this.check(claim, forest, actual);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const code = CODE_OF_CLAIM[claim.kind];
      return {
        code,
        message: `This could not be checked. ${error.message}`,
        range: this.text.rangeOf(claim),
        causes: [],
      };
    }
  }

  private untranslated(example: Example, decoded: Decoded): TestFailure[] {
    const { input, claims } = example;
    // An input with nothing to translate, such as an annotation.
    if (!decoded.failure) return [];
    // Only a search that ran can show that there is no translation.
    if (decoded.forest && claims.length > 0 && claims.every(({ kind }) => kind === 'forbidden')) return [];
    const { causes } = this.explainer.explain(this.placed(example), decoded);
    const [{ message, range }] = causes;
    if (!input.tree && !input.words) return [{ code: 'unreadable-example', message, range, causes: [] }];
    return [
      {
        code: 'no-translation',
        message: `No translation: ${message}`,
        range,
        expected: expectedBest(example)?.text,
        causes,
      },
    ];
  }

  private check(claim: Claim, forest: Forest, actual: string): TestFailure | undefined {
    const { decoder, text } = this;
    const range = text.rangeOf(claim);
    const isBest = isSameText(claim.text, actual);
    if (claim.kind === 'best') {
      if (isBest) return undefined;
      const { derivable, causes } = examineExpectation(decoder, forest, text, claim.text);
      const message = `The best translation is "${shorten(actual, NAME_LENGTH)}". ${derivable ? 'This one loses' : 'This one is not derivable'}: ${causes[0].message}`;
      return { code: 'wrong-translation', message, range, expected: claim.text, causes };
    }
    if (forbidsAll(claim))
      return {
        code: 'forbidden-translation',
        message: `The input has a translation: ${quote(actual)}.`,
        range,
        causes: [],
      };

    if (isBest && claim.kind === 'derivable') return undefined;
    if (isBest)
      return {
        code: 'forbidden-translation',
        message: 'This translation is derivable. It is the best.',
        range,
        causes: [],
      };
    const derivation = derivationOf(decoder, forest, claim.text);
    if (claim.kind === 'forbidden') {
      if (!derivation) return undefined;
      const { causes } = examineExpectation(decoder, forest, text, claim.text);
      const message = `This translation is derivable. ${causes[0].message}`;
      return { code: 'forbidden-translation', message, range, causes };
    }
    if (derivation) return void this.coverage?.count(derivation);
    const causes = causesOfLack(new CauseWriter(decoder, forest, text), forest, claim.text);
    return { code: 'not-derivable', message: `Not derivable: ${causes[0].message}`, range, causes };
  }
}

/** `others` are the examples of the same file that are not to be run. */
export function* runExamples(
  decoder: Decoder,
  text: SourceText,
  examples: Example[],
  { coverage, others = [], timeLimits }: { coverage?: Coverage; others?: Example[]; timeLimits?: TimeLimits } = {},
): Work<TestOutcome[]> {
  const run = new ExampleRun(decoder, text, coverage, timeLimits);
  const inputs = examples.map((example) => run.placed(example));
  const neighbours = others.map((example) => run.placed(example));
  return yield* run.explainer.each(inputs, neighbours, (index, decoded) => run.outcome(examples[index], decoded));
}
