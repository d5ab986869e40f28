import type { Checkpoint } from '../../base/cancellation';
import { quote } from '../../base/wording';
import { decodeInput } from '../../decode/decode-input';
import { stepsOf, type Derivation } from '../../decode/derivation';
import type { Forest } from '../../decode/forest';
import { NONE } from '../../decode/hypergraph';
import { KBest } from '../../decode/k-best';
import { layerOf } from '../../model/grammar/layer';
import { monotoneRule, Rule } from '../../model/grammar/rule';
import type { Input } from '../../syntax/inputs/inputs';
import { variableNames } from '../../syntax/rules/rule-writer';
import { wordsIn } from '../fragments';
import type { Cause } from '../report';
import { ruleOf } from './candidate-rules';
import { CauseWriter } from './cause-writer';
import { distinctCauses, type Diagnosis, type Patch } from './diagnosis';
import { borrowTarget, changedSource, type NearMiss } from './difference';
import { newRuleCause } from './new-rule-cause';
import { addsRule, type Plan, type SourceChange } from './source-plans';

// Tells the cheapest plans as causes, where no edit has been proved: under a large table, or for the debugger.

/** How many other readings of a failure are listed after the best, and how much more they may cost. */
const ALTERNATIVES = { count: 3, excess: 0.7 };
const MOST_CULPRITS = 10;

function ruleOfChange(change: SourceChange): Rule {
  const { root, source } = 'rule' in change ? changedSource(change) : change;
  return monotoneRule(root, source);
}

/** The position in a mended source side that a near miss is about. Absent if it is about the whole. */
export function positionOf({ differences }: NearMiss): number | undefined {
  const { kind = 'root', at } = differences.at(0) ?? {};
  return kind === 'root' || kind === 'extra' ? undefined : at;
}

/** Whether or not its attributes agree. */
function anyDerivation({ graph, root, plain }: Forest, checkpoint: Checkpoint): Derivation | undefined {
  const top = graph.isDerivable(root) ? root : (plain?.root ?? NONE);
  return graph.isDerivable(top) ? new KBest(graph, checkpoint).list(top, 1)[0] : undefined;
}

function stuckVariable(writer: CauseWriter, caller: Derivation, step: Derivation): Cause {
  const [rule, place] = [ruleOf(caller), writer.node(step.node)];
  const name = variableNames(rule.store.unpack(rule.address, new Rule()), writer.decoder.grammar.symbols)[
    caller.children.indexOf(step)
  ];
  return writer.cause(
    'stuck-variable',
    `${writer.ruleName(rule)} matches, but its variable ${name}, ${writer.name(place)}, has no translation.`,
    place,
    rule,
  );
}

function patchesOf(writer: CauseWriter, input: Input, { changes, isGuess }: Plan): (Patch & { stuck?: Cause })[] {
  const layer = layerOf(changes.map((change) => writer.asWritten(ruleOfChange(change))));
  const decoder = writer.given.withLayer(layer);
  const { forest } = decodeInput(decoder, input, writer.text);
  const whole = forest && anyDerivation(forest, decoder.checkpoint);
  if (isGuess && !whole) return [];
  const mended = forest && new CauseWriter(decoder, forest, writer.text);
  const steps = whole ? stepsOf(whole).filter((step) => (step.layer.unflattened ?? step.layer) === layer) : [];
  return changes.slice(0, MOST_CULPRITS).map((change, index) => {
    const [step, skeleton] = [steps.find((each) => each.layer.store.line(each.rule) === index), ruleOfChange(change)];
    let cause = writer.cause(
      'no-rule',
      `There is no rule for ${quote(wordsIn(writer.forest, change.span))}.`,
      writer.words(change.span),
    );
    if ('rule' in change) {
      const { code, message } = writer.nearMiss(change);
      cause = writer.cause(
        code,
        message,
        mended && step ? mended.placeIn(step, positionOf(change)) : writer.words(change.span),
        change.rule,
      );
      borrowTarget(skeleton, change);
    } else if (mended && whole && step) cause = newRuleCause(mended, writer.decoder.grammar, whole, step);
    const caller =
      mended?.forest.tree && whole && step && stepsOf(whole).find(({ children }) => children.includes(step));
    return {
      stuck: caller && caller.layer.file !== undefined ? stuckVariable(mended, caller, step) : undefined,
      rule: ruleOfChange(change),
      cause: { ...cause, skeletons: writer.skeletons(skeleton) },
    };
  });
}

/** Empty if there is no plan. */
export function diagnosePlans(writer: CauseWriter, input: Input, plans: Plan[]): Diagnosis {
  let [at, patches] = [0, new Array<Patch & { stuck?: Cause }>()];
  while (at < plans.length && patches.length === 0) patches = patchesOf(writer, input, plans[at++]);
  if (patches.length === 0) return { causes: [], patches };
  const [best, others] = [plans[at - 1], plans.slice(at)];
  const alternatives = others
    .filter(
      (plan) =>
        plan.cost + plan.remainder <= best.cost + best.remainder + ALTERNATIVES.excess &&
        !(addsRule(plan) && addsRule(best)),
    )
    .filter((plan, at, all) => !addsRule(plan) || at === all.findIndex(addsRule))
    .slice(0, ALTERNATIVES.count)
    .flatMap((plan) => patchesOf(writer, input, plan));
  return {
    causes: distinctCauses([
      ...[...patches, ...alternatives].map(({ cause }) => cause),
      ...(patches[0].stuck ? [patches[0].stuck] : []),
    ]),
    patches,
  };
}
