import type { Work } from '../base/cancellation';
import { formatNumber, listOf, quote } from '../base/wording';
import { decodeInput } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { stepsOf, textOfDerivation, type Derivation } from '../decode/derivation';
import type { Forest } from '../decode/forest';
import { KBest } from '../decode/k-best';
import { bestUnder, Outside } from '../decode/outside';
import type { Layer } from '../model/grammar/layer';
import type { RuleAddress } from '../model/grammar/rule-store';
import { SCORE_TOLERANCE } from '../model/grammar/scorer';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import type { RuleFinding } from './causes/analysis';
import { ruleOf, type WrittenRule } from './causes/candidate-rules';
import { CauseWriter } from './causes/cause-writer';
import { referTo, stepsOnlyIn } from './describe-derivation';
import { withOutputScore } from './expectation';
import { analysisOf } from './forest-analysis';
import { wordsIn } from './fragments';
import type { RuleReport } from './report';

const SHOWN_OF_EACH = 25;
const RIVALS_SHOWN = 3;

/** Whether a step applies the written rule: for any row, word of a class, or way to read the input. */
function isOf({ layer, store, address }: WrittenRule, other: Layer, rule: RuleAddress): boolean {
  return other.file === layer.file && other.store.line(rule) === store.line(address);
}

/** At each node where the rule applies, the best derivation that starts with it. */
function applications({ graph }: Forest, search: KBest, rule: WrittenRule): Derivation[] {
  const found: Derivation[] = [];
  for (let node = 0; node < graph.nodeCount; node++) {
    if (!rule.layer.declarations && graph.label(node) !== rule.store.root(rule.address)) continue;
    const parts = graph.edgesInto(node).flatMap((edge) => {
      const { layer, rules } = graph.group(edge);
      const rank = layer.file === rule.layer.file ? rules.findIndex((address) => isOf(rule, layer, address)) : -1;
      return rank < 0 ? [] : [bestUnder(graph, search, node, edge, rank)];
    });
    if (parts.length > 0) found.push(parts.reduce((best, other) => (other.score > best.score ? other : best)));
  }
  return found;
}

function* contests(forest: Forest, writer: CauseWriter, rule: WrittenRule): Generator<RuleFinding> {
  const { grammar, checkpoint } = writer.decoder;
  const { graph, root } = forest;
  const search = new KBest(graph, checkpoint);
  const parts = applications(forest, search, rule);
  if (parts.length === 0) return;
  const outside = new Outside(graph, search, root);
  const plainNodes = new Set(forest.plain ? graph.nodesBelow(forest.plain.root) : []);
  const winner = writer.decoder.rank(forest, 1)(1).at(0);
  const steps = winner ? stepsOf(winner) : [];
  const names = (rivals: Derivation[]): string =>
    listOf([...new Set(rivals.map((step) => writer.ruleName(ruleOf(step))))]);

  // Target labels split a node into several, and the best of those speaks for it.
  const wholes = new Map<number, { whole?: Derivation }>();
  for (const part of parts) {
    const [whole, known] = [outside.complete(part), wholes.get(graph.origin(part.node))];
    if (!known || (whole && whole.score > (known.whole?.score ?? -Infinity)))
      wholes.set(graph.origin(part.node), { whole });
  }

  for (const [node, { whole: byRules }] of wholes) {
    const place = writer.node(node);
    const [start, end] = place.span;
    const whole = byRules && withOutputScore(writer.decoder, byRules);
    const own = steps.find((step) => graph.origin(step.node) === node && isOf(rule, step.layer, step.rule));
    if (own) yield { outcome: 'used', place, message: `It writes ${quote(textOfDerivation(grammar, own))}.` };
    else if (winner && whole) {
      const rivals = stepsOnlyIn(graph, winner, whole)
        .slice(0, RIVALS_SHOWN)
        .map((index) => steps[index]);
      const gap = winner.score - whole.score;
      const [best, its] = [winner, whole].map((derivation) => textOfDerivation(grammar, derivation));
      const margin =
        gap > SCORE_TOLERANCE ? `by ${formatNumber(gap, 4)}` : gap < -SCORE_TOLERANCE ? 'through pruning' : 'on a tie';
      const effect =
        best === its ? 'The translation would be the same.' : `With it, the translation would be "${its}".`;
      yield {
        outcome: 'beaten',
        place,
        rivals,
        message: `It loses ${margin} to ${names(rivals) || 'a derivation without it'}. ${effect}`,
      };
    } else if (forest.plain && plainNodes.has(node)) {
      yield {
        outcome: 'bypassed',
        place,
        message: 'It applies, but its attributes do not agree with those of the rules around it.',
      };
    } else {
      const rivals = steps.filter(({ node }) => graph.start(node) <= start && end <= graph.end(node)).slice(-1);
      const message = winner
        ? `It applies, but no rule that leads to a translation takes ${place.label} here. The words are covered by ${names(rivals)}.`
        : 'It applies, but the input has no translation.';
      yield { outcome: 'bypassed', place, rivals, message };
    }
  }
}

/** Where a rule applies in the inputs, where it nearly does, and what beat it. */
export function* followRule(
  decoder: Decoder,
  rule: WrittenRule,
  inputs: Iterable<PlacedInput & { file: string }>,
): Work<RuleReport> {
  const { grammar } = decoder;
  const counts = { used: 0, beaten: 0, bypassed: 0, stuck: 0, near: 0 };
  const { text, file, line, score, filled: ofRow } = referTo(grammar, rule.layer, rule.address);
  const report: RuleReport = { rule: { text, file, line, score }, inputs: 0, counts, fates: [] };
  for (const { input, text, file } of inputs) {
    const { forest } = decodeInput(decoder, input, text);
    yield;
    if (!forest) continue;
    report.inputs++;
    const writer = new CauseWriter(decoder, forest, text);
    const findings = [...contests(forest, writer, rule)];
    for (const { outcome, message, place, rivals = [] } of [
      ...findings,
      // One row of a template is not near what another row would match.
      ...(ofRow === undefined ? analysisOf(writer).nearMisses(rule, findings.length > 0) : []),
    ]) {
      if (counts[outcome]++ >= SHOWN_OF_EACH) continue;
      const references = rivals.map((step) => referTo(grammar, step.layer, step.rule));
      report.fates.push({ outcome, message, file, ...place, text: wordsIn(forest, place.span), rivals: references });
    }
  }
  return report;
}

/** The rule on a line, counted from 1, or a sentence that says why there is none. */
export function ruleOnLine(
  { grammar }: Decoder,
  isFile: (file: string) => boolean,
  line: number,
): WrittenRule | string {
  const layers = grammar.layers.filter(({ file }) => file !== undefined && isFile(file));
  if (layers.length === 0) return 'That file is not part of the grammar.';
  for (const layer of layers) {
    const rule = layer.ruleOn(line - 1);
    if (rule !== undefined) return ruleOf({ layer, rule });
  }
  const error = layers
    .flatMap(({ leftOut: { store, errors } }) => [...errors].filter(([address]) => store.line(address) === line - 1))
    .at(0)?.[1];
  return error === undefined
    ? `There is no usable rule on line ${line}.`
    : `The rule on line ${line} is left out for an error: ${error}`;
}
