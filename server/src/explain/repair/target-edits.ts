import { differingCodePoints, slipBetween } from '../../base/spelling';
import { quote } from '../../base/wording';
import type { Decoder } from '../../decode/decoder';
import { stepsOf, type Derivation } from '../../decode/derivation';
import { NONE } from '../../decode/hypergraph';
import { variantsOf } from '../../model/grammar/details';
import { JOIN, Kind, kindOf, monotoneRule, Rule, valueOf } from '../../model/grammar/rule';
import { variableNames } from '../../syntax/rules/rule-writer';
import { ruleOf, writtenRules } from '../causes/candidate-rules';
import type { CauseWriter } from '../causes/cause-writer';
import { wordTokens } from '../causes/difference';
import { editDistance, type ExpectedText } from '../causes/expected-text';
import { COST, ofBalance, ownProbability } from '../causes/slip-costs';
import { newLine } from './new-rules';
import type { Finding, Proposal, Situation } from './proposal';
import { RuleEditor } from './rule-editor';
import { placesOfRule } from './suite';
import { isSameRule, nearestDerivations, type Slot, type TargetSolver } from './target-sides';

// Proposes other target sides for the rules that come nearest to an expected translation, and new rules beside them.

/** A side that differs by more is another rule's, and no slip. */
const MOST_COST = 3;
const MOST = { exact: 12, nearer: 6, newRules: 3, variants: 64 };
/** What each word that is still wrong will cost, at a guess. */
const WORD_TO_COME = 0.5;

function isSameBag(a: number[], b: number[]): boolean {
  return a.toSorted().join() === b.toSorted().join();
}

function findingOf({ writer }: Situation, step: Derivation, old: number[], side: number[]): Omit<Finding, 'rule'> {
  const [{ symbols }, rule] = [writer.decoder.grammar, ruleOf(step)];
  const names = variableNames(writer.asWritten(rule.store.unpack(rule.address, new Rule())), symbols);
  const spelled = (codes: number[]): string =>
    quote(
      codes.map((code) => (kindOf(code) === Kind.Word ? symbols.text(valueOf(code)) : names[valueOf(code)])).join(' '),
    );
  const lacking = (some: number[], others: number[]): number[] =>
    some.filter(
      (code, at) =>
        some.slice(0, at + 1).filter((each) => each === code).length > others.filter((each) => each === code).length,
    );
  const [gone, added, name] = [lacking(old, side), lacking(side, old), writer.ruleName(rule)];
  const should = `${name} writes ${old.length > 0 ? spelled(old) : 'nothing'}, but should write ${spelled(side)}`;
  if (gone.length + added.length === 0)
    return { code: 'target-order', message: `${should}.`, action: `Change ${spelled(old)} to ${spelled(side)}` };
  if (gone.length === 0)
    return { code: 'missing-target-word', message: `${should}.`, action: `Insert ${spelled(added)}` };
  if (added.length === 0)
    return {
      code: 'unwanted-target-word',
      message: `${name} writes ${spelled(gone)}, which the expected translation lacks there.`,
      action: `Delete ${spelled(gone)}`,
    };
  const [a, b] = [gone, added].map(([code]) => symbols.text(valueOf(code)));
  const slip =
    gone.length + added.length === 2 &&
    [gone[0], added[0]].every((code) => kindOf(code) === Kind.Word) &&
    slipBetween(a, b);
  const note = !slip
    ? ''
    : `: they differ in ${slip}${slip === 'Unicode form' ? ` (${differingCodePoints(a, b)})` : ''}`;
  return {
    code: 'missing-target-word',
    message: `${name} writes ${spelled(gone)} where ${spelled(added)} is expected${note}.`,
    action: `Change ${spelled(gone)} to ${spelled(added)}`,
  };
}

function sourceWords({ layer, rule }: Derivation): number[] {
  return wordTokens([...layer.store.source(rule)]).filter((code) => code !== JOIN);
}

function costOf(
  { costs, findings, writer, verdict, revision }: Situation,
  editor: RuleEditor,
  step: Derivation,
  old: number[],
  side: number[],
): number {
  const balance = ofBalance(
    sourceWords(step).length - wordTokens(old).length,
    wordTokens(old).length - wordTokens(side).length,
  );
  // Of several new rules, one is unlikely to write nothing while another writes its word.
  const isSilenced = side.length === 0 && revision.amendments.size > 1;
  if (editor.isNew) return COST.newToken * wordTokens(side).length + balance + (isSilenced ? COST.newRule : 0);
  const replacing = (a: number, b: number): number =>
    kindOf(a) === Kind.Word && kindOf(b) === Kind.Word ? costs.ofReplacing(a, b) : 2;
  // A join comes and goes with its word.
  const [before, after] = [old, side].map((codes) => codes.filter((code) => code !== JOIN));
  const cost = isSameBag(before, after) ? 1 : editDistance(before, after, replacing);
  const earlier = placesOfRule(ruleOf(step)).flatMap((place) => findings.get(place) ?? []);
  if (earlier.some(({ isOpen }) => isOpen)) return isSameBag(old, side) ? 0 : cost * COST.stray;
  if (cost > MOST_COST) return cost;
  const added = wordTokens(side).filter((code) => !old.includes(code));
  // A word is likelier to be lost from a rule whose kin write it too, than from the edge of a rule for another word.
  const isUsual =
    side.length > old.length &&
    added.length > 0 &&
    [...writtenRules(writer.decoder.grammar, step.layer.store.root(step.rule))].some(({ store, address }) =>
      store.target(address).includes(added[0]),
    );
  const isAtEdge =
    step.children.length === 0 &&
    old.length > 0 &&
    side.length > old.length &&
    (side[0] !== old[0] || side.at(-1) !== old.at(-1));
  const isEmpty = old.length === 0 && step.children.length === 0;
  // Two rules for one source side are there to differ.
  const source = step.layer.store.source(step.rule).join();
  const isTwin = [...writtenRules(writer.decoder.grammar)].some(
    ({ store, address }) =>
      store.sourceToken(address, 1) === step.layer.store.sourceToken(step.rule, 1) &&
      store.target(address).join() === side.join() &&
      store.source(address).join() === source,
  );
  const prior =
    balance +
    (isAtEdge ? COST.newToken / 2 : 0) -
    (isUsual || isEmpty ? COST.newToken : 0) +
    (isTwin && cost >= 1 ? COST.another : 0);
  // A rule of low probability with no rival has lost one, and a `~>` asks for one more.
  const [own, sum = 1] = [
    ownProbability(ruleOf(step)),
    costs.probabilityOf(step.layer.store.root(step.rule), step.layer.store.source(step.rule)),
  ];
  const wantsRival =
    (own < 0.5 && sum < 0.95) ||
    (verdict.claim?.kind === 'derivable' &&
      verdict.decoded.derivations.flatMap(stepsOf).some((other) => isSameRule(other, step)));
  return cost + prior + (wantsRival ? 2 * COST.stray : 0) + (earlier.length > 0 ? 0 : costs.ofTouching(ruleOf(step)));
}

function keepsCapital({ grammar }: Decoder, step: Derivation): boolean {
  return sourceWords(step).some((code) => /^\p{Lu}./u.test(grammar.symbols.text(valueOf(code))));
}

function editsIn(
  situation: Situation,
  solver: TargetSolver,
  steps: Derivation[],
  slotsOf: (step: Derivation) => Slot[],
): Proposal[] {
  return steps.flatMap((step) => {
    const editor = RuleEditor.of(situation.revision, ruleOf(step));
    const old = step.layer.store.target(step.rule);
    const sides = editor
      ? slotsOf(step).flatMap((slot) =>
          solver.sidesFor(slot, step.children, old, keepsCapital(situation.writer.decoder, step)),
        )
      : [];
    return [...new Map(sides.map((side) => [side.join(), side])).values()].flatMap((side) => {
      const cost = editor ? costOf(situation, editor, step, old, side) : Infinity;
      const distance = cost <= MOST_COST ? solver.distanceWith(step, side) : Infinity;
      if (!editor || distance >= solver.distance) return [];
      return editor.proposals(
        editor.target(side),
        cost,
        findingOf(situation, step, old, side),
        distance * WORD_TO_COME,
      );
    });
  });
}

/** Of a rule with choices, the source side that the input has. */
function sourceAt(
  { forest: { graph, words, tree }, decoder }: CauseWriter,
  { layer, rule, node, children }: Derivation,
): Iterable<number> {
  const pattern = layer.store.details.get(rule)?.pattern;
  const own = words.slice(graph.start(node), graph.end(node)).map(({ label }) => label.toLowerCase());
  const length = children.reduce((left, child) => left - graph.end(child.node) + graph.start(child.node), own.length);
  const fits = (source: number[]): boolean =>
    wordTokens(source).length === length &&
    wordTokens(source).every((code) => own.includes(decoder.grammar.symbols.text(valueOf(code)).toLowerCase())) &&
    source
      .filter((code) => kindOf(code) === Kind.Variable)
      .every((code, at) => !tree || valueOf(code) === graph.label(children[at].node));
  return (pattern && variantsOf(pattern, MOST.variants).find(fits)) ?? layer.store.source(rule);
}

/** A step's rule, with the rules below it spelled out wherever their output is not wanted. `opened` is spelled out in any case. */
function composed(
  writer: CauseWriter,
  solver: TargetSolver,
  top: Derivation,
  slot: Slot,
  opened?: Derivation,
): { source: number[]; children: Derivation[]; bypassed: number } {
  const made = { source: new Array<number>(), children: new Array<Derivation>(), bypassed: 0 };
  const add = (step: Derivation): void => {
    const children = step.children.values();
    for (const code of sourceAt(writer, step)) {
      const child = kindOf(code) === Kind.Variable ? children.next().value : undefined;
      if (child && (child === opened || !solver.holds(slot, child))) {
        made.bypassed += Number(child.children.length === 0);
        add(child);
      } else made.source.push(code);
      if (child && child !== opened && solver.holds(slot, child)) made.children.push(child);
    }
  };
  add(top);
  return made;
}

/** Rules for the lowest places at which the expected text parts from the derivation. */
function newRulesIn(situation: Situation, solver: TargetSolver): Proposal[] {
  const places = solver.steps
    .toReversed()
    .filter(({ layer }) => !layer.isUnscored)
    .flatMap((step) =>
      solver
        .exactSlots(step)
        .slice(0, 1)
        .map((slot) => ({ step, slot })),
    )
    .sort((a, b) => a.slot.text.length - b.slot.text.length);
  return places.slice(0, MOST.newRules).flatMap(({ step, slot }, height) =>
    [undefined, ...step.children.filter(({ children }) => children.length === 0)].flatMap((opened) => {
      const { source, children, bypassed } = composed(situation.writer, solver, step, slot, opened);
      const rule = monotoneRule(step.layer.store.root(step.rule), source);
      const side = solver
        .sidesFor(slot, children, [...rule.target.view()], keepsCapital(situation.writer.decoder, step))
        .at(0);
      rule.target.length = 0;
      for (const code of side ?? []) rule.target.push(code);
      const line = side && newLine(situation, rule);
      const size =
        source.filter((code) => kindOf(code) <= Kind.Variable).length + wordTokens(side ?? []).length + 2 * bypassed;
      return line ? { corrections: [line], cost: COST.newRule + COST.newToken * size + height / 100 } : [];
    }),
  );
}

function cheapest(proposals: Proposal[], most: number): Proposal[] {
  const totalOf = ({ cost, remainder = 0 }: Proposal): number => cost + remainder;
  return proposals.sort((a, b) => totalOf(a) - totalOf(b)).slice(0, most);
}

export function targetEdits(situation: Situation, expected: ExpectedText): Proposal[] {
  const { forest, writer, revision, findings } = situation;
  const { graph, root, plain } = forest;
  const roots = [root, plain?.root ?? NONE].filter((node) => graph.isDerivable(node));
  return roots.flatMap((top) => {
    const solvers = nearestDerivations(writer.decoder, graph, top, expected);
    const stepsIn = (solver: TargetSolver): Derivation[] => {
      const steps = solver.steps
        .toReversed()
        .filter((step, at, all) => all.findIndex((other) => isSameRule(step, other)) === at);
      // A new rule's words are copies of the input's, and have to be settled first.
      const unsettled = steps.filter(
        (step) => expected.lacks(ruleOf(step)) > 0 && RuleEditor.of(revision, ruleOf(step))?.isNew,
      );
      return unsettled.length > 0 ? unsettled : steps;
    };
    const exact = solvers.flatMap((solver) =>
      editsIn(situation, solver, stepsIn(solver), (step) => solver.exactSlots(step)),
    );
    const isSolved = exact.some(({ cost, remainder }) => remainder === 0 && cost < 1 + 2 * COST.inUse);
    const nearer = solvers.slice(0, top === root ? 2 : 1).flatMap((solver) => {
      const isRepeated = (step: Derivation): boolean =>
        solver.steps.some((other) => other !== step && isSameRule(step, other));
      const steps = solver.distance > 1 ? stepsIn(solver).filter((step) => !isSolved || isRepeated(step)) : [];
      return editsIn(situation, solver, steps, (step) => solver.nearbySlots(step));
    });
    const added = findings.size === 0 ? solvers.slice(0, 2).flatMap((solver) => newRulesIn(situation, solver)) : [];
    return [...cheapest(exact, MOST.exact), ...cheapest(nearer, MOST.nearer), ...cheapest(added, 2 * MOST.newRules)];
  });
}
