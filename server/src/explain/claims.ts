import { LimitError } from '../base/cancellation';
import { isSameText } from '../base/escapes';
import { quote, shorten } from '../base/wording';
import { stepsOf, textOfDerivation, type Derivation } from '../decode/derivation';
import type { PlacedClaim } from '../syntax/inputs/inputs';
import { ruleOf } from './causes/candidate-rules';
import type { CauseWriter } from './causes/cause-writer';
import { distinctCauses } from './causes/diagnosis';
import { stepsOnlyIn } from './describe-derivation';
import { causesOfLack, derivationOf, examineExpectation } from './expectation';
import type { Cause, TestFailure } from './report';

// Says which of an example's claims do not hold, and why.

const CODE_OF_CLAIM = {
  best: 'wrong-translation',
  derivable: 'not-derivable',
  forbidden: 'forbidden-translation',
} as const;
const SHOWN_LENGTH = 200;
const MOST_RULES = 8;

/** Gives the causes of a failure, from a way to describe it. It gives none where the user is not to wait for them. */
export type CauseSource = (claim: PlacedClaim | undefined, describe: () => Cause[]) => Cause[];

/** The rules of a forbidden translation: first those that the best one, if it is allowed, does without. */
function rulesLettingThrough(writer: CauseWriter, unwanted: Derivation, best: Derivation): Cause[] {
  const steps = stepsOf(unwanted);
  const own = stepsOnlyIn(writer.forest.graph, unwanted, best).map((index) => steps[index]);
  const causes = [...own, ...steps.toReversed()]
    .filter(({ layer }) => layer.file !== undefined)
    .map((step) => {
      const [rule, place, text] = [
        ruleOf(step),
        writer.node(step.node),
        textOfDerivation(writer.decoder.grammar, step),
      ];
      return writer.cause(
        'lets-through',
        `${writer.ruleName(rule)} lets it through: it writes ${quote(text)} for ${writer.name(place)}.`,
        place,
        rule,
      );
    });
  return distinctCauses(causes).slice(0, MOST_RULES);
}

function failureOf(
  writer: CauseWriter,
  best: Derivation,
  claim: PlacedClaim,
  causesOf: CauseSource,
): Pick<TestFailure, 'message' | 'causes'> | undefined {
  const { given: decoder, forest, text } = writer;
  const actual = textOfDerivation(decoder.grammar, best);
  const isBest = isSameText(claim.text, actual);
  if (isBest && claim.kind !== 'forbidden') return undefined;
  const told = (lead: string, causes: Cause[]): Pick<TestFailure, 'message' | 'causes'> => ({
    message: causes.length > 0 ? `${lead}: ${causes[0].message}` : `${lead}.`,
    causes,
  });
  const derivation =
    isBest || (claim.text === '' && claim.kind === 'forbidden') ? best : derivationOf(decoder, forest, claim.text);
  if (claim.kind === 'best')
    return told(
      `The best translation is "${shorten(actual, SHOWN_LENGTH)}". ${derivation ? 'This one loses' : 'This one is not derivable'}`,
      causesOf(claim, () => examineExpectation(decoder, forest, text, claim.text).causes),
    );
  if (claim.kind === 'derivable')
    return derivation
      ? undefined
      : told(
          'Not derivable',
          causesOf(claim, () => causesOfLack(writer, forest, claim.text)),
        );
  if (!derivation) return undefined;
  const lead =
    claim.text === ''
      ? `The input has a translation, ${quote(actual)}`
      : `This translation is ${isBest ? 'the best' : 'derivable'}`;
  const rules = (): Cause[] => rulesLettingThrough(writer, derivation, best);
  const causes = causesOf(claim, rules);
  const others =
    causes.length > 0
      ? rules().filter(
          ({ rule }) => !causes.some((cause) => cause.rule?.line === rule?.line && cause.rule?.file === rule?.file),
        )
      : [];
  return told(lead, [...causes, ...others]);
}

/** For an input that has a translation. */
export function failedClaims(
  writer: CauseWriter,
  best: Derivation,
  claims: PlacedClaim[],
  causesOf: CauseSource,
): TestFailure[] {
  return claims.flatMap((claim) => {
    const { kind, text, range = writer.node(writer.forest.root).range } = claim;
    const own = { code: CODE_OF_CLAIM[kind], range, ...(kind === 'best' && { expected: text }) };
    try {
      const failure = failureOf(writer, best, claim, causesOf);
      return failure ? { ...own, ...failure } : [];
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      return { ...own, message: `This could not be checked. ${error.message}`, causes: [] };
    }
  });
}
