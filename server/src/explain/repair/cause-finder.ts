import type { Attempt, Work } from '../../base/cancellation';
import { limits } from '../../base/limits';
import type { Decoder } from '../../decode/decoder';
import { valueOf } from '../../model/grammar/rule';
import { wordsOfInput, type PlacedClaim } from '../../syntax/inputs/inputs';
import type { Evidence } from '../causes/evidence';
import { ExpectedText } from '../causes/expected-text';
import type { Cause } from '../report';
import { errorOfDirective } from './error-edits';
import { causesOfRepair } from './repair-causes';
import { compareEffects, compareRepairs, RepairSearch, type Repair } from './repair-search';
import { Revision } from './revision';
import { judge, Suite, type Case } from './suite';

// Finds the repairs for the failing examples of a run, and lets each profit from those of the others.

const MOST_REPAIRS = 4;
/** A failure's search may cost so many runs of all the examples, counted as at least so many. */
const BUDGET = { runs: 4, examples: 200 };
/** Other failures that are searched, in case their repairs mend more. */
const MOST_RELATED = 2;
/** Repairs with the same effect whose costs differ by less are equally good. */
const TIE = 0.05;
/** These causes lie in the setup, and no edit of a rule is their remedy. */
const OF_SETUP: Cause['code'][] = ['needs-binarization', 'span-limit', 'target-label', 'unusable-input', 'pruned'];

function liesInSetup({ code, skeletons }: Cause): boolean {
  return OF_SETUP.includes(code) || skeletons?.at(0)?.kind === 'directive';
}

/** Repairs of the same lines are one cause, and so are all new rules. */
function blameOf({ revision, input }: Repair): string {
  const places = Array.from(revision.amendments, ([place, { isNew }]) => (isNew ? 'new' : place));
  return input ? JSON.stringify(input.edit) : [...new Set(places)].sort().join();
}

export class CauseFinder {
  private readonly base: Revision;
  private readonly suite: Suite;
  private readonly repairs: Repair[] = [];
  private readonly searched = new Set<Case>();
  private effort = 0;
  private steps = 0;

  constructor(decoder: Decoder) {
    this.base = Revision.of(decoder.varied({ k: 1 }));
    this.suite = new Suite(this.base.decoder);
  }

  /** Edits are tried on these. */
  *study(examples: Iterable<Case>, attempt: Attempt): Work<void> {
    if (this.base.files.size > 0) for (const example of examples) yield void attempt(() => this.suite.add(example));
  }

  evidenceFor(example: Case, failed?: PlacedClaim): Evidence {
    const claims = failed && failed.kind !== 'forbidden' ? [failed] : example.claims;
    const wanted = claims.find(({ kind }) => kind !== 'forbidden');
    return {
      isUsed: this.suite.hasPassing ? (rule) => this.suite.isUsed(rule) : undefined,
      isHeard: this.suite.hasPassing
        ? (word) => this.suite.isHeard(this.base.decoder.grammar.symbols.text(valueOf(word)))
        : undefined,
      expected: wanted && new ExpectedText(this.base.decoder.grammar, wanted.text),
    };
  }

  /** Searches for the repairs of some failing examples, unless one that was found for another mends them. */
  *search(examples: Case[]): Work<void> {
    const { failing } = this.suite;
    const isMended = (example: Case): boolean =>
      this.repairs.some(
        ({ effect, revision }) => effect.mended.has(example) && effect.breaks === 0 && revision.amendments.size === 1,
      );
    const isOpen = (example: Case): boolean => !isMended(example) && !this.searched.has(example);
    // What a grammar lets through says least about its mistake.
    const forbids = ({ claims }: Case): number =>
      Number(claims.length > 0 && claims.every(({ kind }) => kind === 'forbidden'));
    const own = examples.filter((example) => failing.includes(example)).sort((a, b) => forbids(a) - forbids(b));
    const budget = BUDGET.runs * Math.max(BUDGET.examples, this.suite.size);
    for (const example of own) if (isOpen(example)) yield* this.searchFor(example, budget);
    let related = 0;
    for (const example of own.length > 0 ? failing : [])
      if (
        isOpen(example) &&
        own.some((other) => this.suite.areRelated(example, other)) &&
        related++ < MOST_RELATED &&
        this.steps < budget / 2
      )
        yield* this.searchFor(example, budget / 4);
  }

  /** The proved causes, best first; or if there is none, the `described` ones. */
  causesOf(example: Case, described: () => Cause[]): Cause[] {
    const all = this.repairs
      .filter(({ effect }) => effect.mended.has(example) && effect.breaks <= effect.mended.size)
      .sort(compareRepairs);
    const [best] = all;
    const others = described();
    // A new rule would only stand in for those that the error keeps from being read.
    const isHidden = all.length === 0 || [...best.revision.amendments.values()].some(({ isNew }) => isNew);
    const hiding = isHidden && others.length > 0 ? errorOfDirective(this.base, others[0]) : undefined;
    if (hiding) return [hiding, ...others];
    if (all.length === 0 || (others.length > 0 && liesInSetup(others[0]))) return others;
    const blames = all.map(blameOf);
    // A repair that takes a better one in has nothing to add.
    const isPadded = (blame: string, at: number): boolean =>
      blames.slice(0, at).some((other) => `,${blame},`.includes(`,${other},`));
    const shown = all
      .filter((repair, at) => !isPadded(blames[at], at) && (at === 0 || repair.effect.breaks <= best.effect.breaks))
      .slice(0, MOST_REPAIRS);
    const tied = shown.filter((repair) => compareEffects(repair, best) === 0 && repair.cost < best.cost + TIE);
    const causes = shown.flatMap((repair) =>
      causesOfRepair(this.base, example, repair, others).map((cause, at) =>
        at === 0 && tied.length > 1 && tied.includes(repair) ? { ...cause, isTied: true as const } : cause,
      ),
    );
    // The input may be right after all.
    if (best.input && others.at(0)?.code === causes[0].code) causes[0].skeletons ??= others[0].skeletons;
    if (tied.length > 1)
      causes[0].message += ` ${tied.length === 2 ? 'Another edit is' : `${tied.length - 1} other edits are`} equally good.`;
    if (best.effect.breaks === best.effect.mended.size && example.claims.length > 0 && others.length > 0) {
      const doubt = 'Each edit that was found for it breaks a passing example, so the expectation may be wrong.';
      const isSame = others[0].code === causes[0].code && others[0].rule?.line === causes[0].rule?.line;
      const [first, ...rest] = isSame ? causes : [others[0], ...causes];
      return [{ ...first, message: `${first.message} ${doubt}` }, ...rest];
    }
    // With no expectation, an edit that gets rid of a clash says little about which side is wrong.
    const isGuess =
      example.claims.length === 0 &&
      !best.input &&
      best.effect.mended.size === 1 &&
      causes[0].code === 'attribute-clash';
    if (isGuess) return [...others.slice(0, 1), ...causes];
    // A new rule has no line, so the rule that waits for it is where to look.
    return causes[0].rule ? causes : [...causes, ...others.filter(({ code }) => code === 'stuck-variable').slice(0, 1)];
  }

  private *searchFor(example: Case, mostSteps: number): Work<void> {
    const isSpent = this.searched.size >= limits.repairedFailures || this.effort > 5 * limits.repairEffort;
    if (isSpent || wordsOfInput(example.input).length > limits.repairedWords) return;
    this.searched.add(example);
    const verdict = judge(this.base.decoder, example);
    const search = new RepairSearch(this.base, this.suite, example, this.evidenceFor(example, verdict.claim));
    this.repairs.push(...(yield* search.run(verdict, mostSteps)));
    this.effort += search.effort;
    this.steps += search.steps;
  }
}

/** Whether any of the grammar's files can be edited. */
export function canBeRepaired(decoder: Decoder): boolean {
  return Revision.of(decoder).files.size > 0;
}
