import { LimitError, type Work } from '../../base/cancellation';
import { Heap } from '../../base/heap';
import { limits } from '../../base/limits';
import { CauseWriter } from '../causes/cause-writer';
import type { Evidence } from '../causes/evidence';
import { COST, SlipCosts } from '../causes/slip-costs';
import { inPlaceOfBroken } from './error-edits';
import type { Finding, InputCorrection, Proposal, Situation } from './proposal';
import { afterPassing, editsOfOutput, firstEdits } from './proposals';
import { placeOfAmendment, type Revision } from './revision';
import { RuleText } from './rule-text';
import { sourceEdits } from './source-edits';
import { judge, type Case, type Effect, type Suite, type Verdict } from './suite';
import { weightsOfNewRules } from './weight-edits';

// Best-first search over edits. Each is compiled and tried on the failing example, and if that passes, on the others.

/** A revision with which an example passes. */
export interface Repair {
  revision: Revision;
  /** By `placeOfAmendment`. */
  findings: ReadonlyMap<string, Finding>;
  input?: InputCorrection;
  cost: number;
  effect: Effect;
}

type Trial = Omit<Repair, 'effect'> & { depth: number };

/** An edit to try on top of a trial; or with no edit, a trial to go on from. */
interface Task {
  priority: number;
  order: number;
  trial: Trial;
  proposal?: Proposal;
  verdict?: Verdict;
}

const MOST = { trials: 160, expansions: 30, depth: 8, equals: 3 };
/** In runs of one example: what it takes to propose edits, and how many rules can be packed in one. */
const STEPS = { proposing: 12, packedRules: 150 };
/** How much more than a repair that breaks nothing another may cost, and still be tried; less, if the first mends all. */
const MARGIN = { usual: 1.5, afterPerfect: 0.3 };

/** A passing example is worth more than a failing one, since its author has seen it pass. */
function gainOf(mends: number, breaks: number): number {
  return mends - 2 * breaks;
}

export function compareEffects({ effect: a }: Repair, { effect: b }: Repair): number {
  return gainOf(b.mended.size, b.breaks) - gainOf(a.mended.size, a.breaks) || a.breaks - b.breaks;
}

export function compareRepairs(a: Repair, b: Repair): number {
  return compareEffects(a, b) || a.cost - b.cost;
}

function keyOf({ amendments }: Revision): string {
  return Array.from(amendments.values(), (amendment) => {
    const place = amendment.isNew ? '' : placeOfAmendment(amendment);
    return `${place} ${amendment instanceof RuleText ? amendment.text : amendment.cells.join('\t')}`;
  })
    .sort()
    .join('\n');
}

export class RepairSearch {
  /** Edges built and rules packed. */
  effort = 0;
  /** The same work, in runs of one example. */
  steps = 0;
  private readonly repairs: Repair[] = [];
  private readonly queue = new Heap<Task>((a, b) => (a.priority - b.priority || a.order - b.order) < 0);
  private readonly tried = new Set<string>();
  private readonly counts = { tasks: 0, trials: 0, expansions: 0 };

  constructor(
    private readonly base: Revision,
    private readonly suite: Suite,
    private readonly example: Case,
    private readonly evidence: Evidence,
  ) {}

  /** Best first. Until it has found any, it may take twice `mostSteps`. */
  *run(first: Verdict, mostSteps: number): Work<Repair[]> {
    const { base, queue, counts } = this;
    this.propose({ revision: base, findings: new Map(), cost: 0, depth: 0 }, first, firstEdits);
    for (let task = queue.pop(); task && task.priority <= this.bound(); task = queue.pop()) {
      if (counts.trials >= MOST.trials || this.effort > limits.repairEffort) break;
      if (this.steps > (this.repairs.length > 0 ? mostSteps : 2 * mostSteps)) break;
      yield;
      const { trial, proposal, verdict } = task;
      if (proposal) yield* this.attempt(trial, proposal);
      else if (verdict && !this.suite.breaksItsUsers(trial.revision) && counts.expansions++ < MOST.expansions) {
        // A line that had an error may hide another mistake.
        const wasBroken = [...trial.findings.values()].every(({ code }) => code === 'rule-has-error');
        this.propose(trial, verdict, (situation) => [
          ...editsOfOutput(situation),
          ...(wasBroken ? sourceEdits(situation) : []),
        ]);
      }
    }
    return this.repairs.sort(compareRepairs);
  }

  private bound(): number {
    const { repairs, suite } = this;
    // A word that is replaced may be right as it is, beside a new one. So the user gets that choice too.
    const lacksAddition = !repairs.some(({ revision }) => [...revision.amendments.values()].some(({ isNew }) => isNew));
    const replacesWord = ({ input, findings }: Repair): boolean =>
      input !== undefined ||
      [...findings.values()].some(({ code }) => code === 'word-differs' || code === 'missing-target-word');
    const marginOf = (repair: Repair): number =>
      repair.effect.mended.size >= suite.failing.length && !(lacksAddition && replacesWord(repair))
        ? MARGIN.afterPerfect
        : MARGIN.usual;
    return Math.min(...repairs.map((repair) => (repair.effect.breaks > 0 ? Infinity : repair.cost + marginOf(repair))));
  }

  private push(task: Omit<Task, 'order'>): void {
    this.queue.push({ ...task, order: this.counts.tasks++ });
  }

  private propose(trial: Trial, verdict: Verdict, source: (situation: Situation) => Proposal[]): void {
    const [{ revision, findings }, { forest }, { example }] = [trial, verdict.decoded, this];
    if (!forest) return;
    this.steps += STEPS.proposing;
    const writer = new CauseWriter(revision.decoder, forest, example.text);
    const costs = new SlipCosts(writer.decoder, this.evidence, forest.tree !== undefined);
    try {
      const proposals = source({ revision, example, verdict, forest, writer, costs, findings });
      for (const proposal of proposals)
        this.push({ priority: trial.cost + proposal.cost + (proposal.remainder ?? 0), trial, proposal });
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }

  private *attempt(from: Trial, { corrections, input, cost }: Proposal): Work<void> {
    const revision = input ? from.revision : from.revision.with(corrections.map(({ amendment }) => amendment));
    if (!revision || (!input && this.tried.size === this.tried.add(keyOf(revision)).size)) return;
    const findings = new Map(from.findings);
    for (const [at, place] of (input ? [] : revision.latest).entries()) {
      const [{ finding }, earlier] = [corrections[at], findings.get(place)];
      findings.set(
        place,
        earlier ? { ...earlier, action: '', isSettled: earlier.isSettled ?? finding.isSettled } : finding,
      );
    }
    const isAnother = (place: string, at: number): boolean => {
      const [earlier, { isNew }] = [from.findings.get(place), corrections[at].amendment];
      if (earlier) return !isNew && !earlier.isOpen;
      return from.findings.size + at > 0 && [...revision.amendments.values()].some((other) => !other.isNew);
    };
    const own = cost + COST.another * (input ? 0 : revision.latest.filter(isAnother).length);
    const trial = { revision, findings, input, cost: from.cost + own, depth: from.depth + 1 };
    const verdict = judge(revision.decoder, input?.corrected ?? this.example);
    this.counts.trials++;
    this.effort += revision.effort;
    this.steps += revision.effort / STEPS.packedRules;
    this.spend(verdict);
    if (verdict.passes) yield* this.accept(trial, verdict);
    else if (!input && trial.depth < MOST.depth && this.mayGoOn(trial, verdict)) {
      const isOpen = [...revision.amendments].some(
        ([place, { isNew }]) => isNew === true || findings.get(place)?.isOpen,
      );
      this.push({ priority: trial.cost + (isOpen ? 0 : 2 * COST.another), trial, verdict });
    }
  }

  private mayGoOn({ findings, depth }: Trial, { decoded: { forest } }: Verdict): boolean {
    if (depth === 1 && [...findings.values()].every(({ code }) => code === 'rule-has-error')) return true;
    return forest?.graph.isDerivable(forest.plain?.root ?? forest.root) === true;
  }

  private *accept(trial: Trial, verdict: Verdict): Work<void> {
    const { revision, input, findings } = trial;
    if (input) return void this.repairs.push({ ...trial, effect: { mended: new Set([this.example]), breaks: 0 } });
    this.propose(trial, verdict, afterPassing);
    const corrections = Array.from(revision.amendments, ([place, amendment]) => ({
      inPlace: amendment instanceof RuleText && amendment.isNew ? inPlaceOfBroken(this.base, amendment) : undefined,
      amendment,
      finding: findings.get(place),
    }));
    if (corrections.some(({ inPlace }) => inPlace)) {
      const all = corrections.flatMap(
        ({ inPlace, amendment, finding }) => inPlace ?? (finding ? { amendment, finding } : []),
      );
      const start = { revision: this.base, findings: new Map<string, Finding>(), cost: 0, depth: trial.depth };
      yield* this.attempt(start, { corrections: all, cost: trial.cost - COST.newRule });
    }
    const gains = this.repairs.map(({ effect }) => gainOf(effect.mended.size, effect.breaks));
    const most = Math.max(...gains);
    // Once there are enough to choose from, only a better one is of use.
    const best =
      most +
      Number(this.repairs.filter(({ cost }, at) => gains[at] === most && cost <= trial.cost).length >= MOST.equals);
    let breaks = 0;
    const effect = yield* this.suite.effectOf(
      revision,
      (mends, broken) => gainOf(mends, (breaks = broken)) < best,
      (other) => this.spend(other),
    );
    if (effect) this.repairs.push({ ...trial, effect });
    if (breaks > 0) this.propose(trial, verdict, weightsOfNewRules);
  }

  private spend({ decoded: { forest } }: Verdict): void {
    this.steps++;
    this.effort += forest?.graph.edgeCount ?? 0;
  }
}
