import type { Decoder, Forest } from '../decode/decoder';
import type { Work } from '../decode/interruption';
import { expectedBest, type Claim, type Example } from '../formats/examples';
import { wordsOfInput } from '../formats/inputs';
import type { PlacedInput } from '../formats/passage';
import type { SourceText } from '../text/source-text';
import { quote, shorten } from '../text/wording';
import { CauseWriter } from './causes/cause-writer';
import { whyUnderivable } from './causes/target-causes';
import type { Coverage } from './coverage';
import { textOfDerivation } from './describe-derivation';
import { examineExpectation, SCORE_TOLERANCE, searchFor } from './expectation';
import { Inquiry, type TimeLimits } from './explain';
import type { TestFailure, TestOutcome } from './report';
import type { Decoded } from './translate';

const NAME_LENGTH = 200;

export function nameOf({ input }: Example, text: SourceText): string {
  return shorten(wordsOfInput(input).join(' ') || text.slice(input).replace(/\s+/g, ' '), NAME_LENGTH);
}

function forbidsAll({ kind, text }: Claim): boolean {
  return kind === 'forbidden' && text === '';
}

class ExampleRun {
  readonly inquiry: Inquiry;

  constructor(
    private readonly decoder: Decoder,
    private readonly text: SourceText,
    private readonly coverage: Coverage | undefined,
    timeLimits: TimeLimits | undefined,
  ) {
    this.inquiry = new Inquiry(decoder.varied({ k: 2 }), timeLimits);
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
        ? example.claims.flatMap((claim) => this.check(claim, forest, actual) ?? [])
        : this.untranslated(example, decoded);
    const [range, reference] = [this.text.rangeOf(example.input), expectedBest(example)?.text];
    const isTied =
      reference === actual && derivations.length > 1 && derivations[1].score >= derivations[0].score - SCORE_TOLERANCE;
    return {
      name: nameOf(example, this.text),
      range,
      passed: failures.length === 0,
      actual,
      reference,
      tie: isTied ? textOfDerivation(this.decoder.grammar, derivations[1]) : undefined,
      failures,
    };
  }

  private untranslated(example: Example, decoded: Decoded): TestFailure[] {
    const { input, claims } = example;
    // Only a search that ran can show that there is no translation.
    if (decoded.forest && claims.length > 0 && claims.every(({ kind }) => kind === 'forbidden')) return [];
    const { causes } = this.inquiry.explain(this.placed(example), decoded);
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
    if (claim.kind === 'best') {
      if (claim.text === actual) return undefined;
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

    const search = searchFor(decoder, forest, claim.text);
    if (claim.kind === 'forbidden') {
      if (!search.best) return undefined;
      const { causes, rank } = examineExpectation(decoder, forest, text, claim.text);
      const message = `This translation is derivable. ${rank === 1 ? 'It is the best.' : causes[0].message}`;
      return { code: 'forbidden-translation', message, range, causes };
    }
    if (search.best) return void (claim.text !== actual && this.coverage?.count(search.best));
    const causes = whyUnderivable(search, new CauseWriter(decoder, forest, text));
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
  return yield* run.inquiry.each(inputs, neighbours, (index, decoded) => run.outcome(examples[index], decoded));
}
