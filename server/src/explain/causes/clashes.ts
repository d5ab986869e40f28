import type { Checkpoint } from '../../base/cancellation';
import { quote } from '../../base/wording';
import { Agreement } from '../../decode/agreement';
import { stepsOf, textOfDerivation, type Derivation } from '../../decode/derivation';
import type { Forest } from '../../decode/forest';
import { Hypergraph, NONE } from '../../decode/hypergraph';
import { KBest } from '../../decode/k-best';
import { Assignment, type Clash } from '../assignment';
import { wordsIn } from '../fragments';
import type { Cause, WordSpan } from '../report';
import type { ForestAnalysis } from './analysis';
import { ruleOf } from './candidate-rules';
import type { CauseWriter } from './cause-writer';
import { distinctCauses } from './diagnosis';

// Says why the attributes of an input, or of an expected translation, cannot agree.

const MOST_CULPRITS = 5;
/** How many ways to fill a rule's variables are compared, to find the one that clashes least. */
const WAYS_COMPARED = 200;

/** The lowest nodes that have no agreeing derivation, along the derivation of `root` that has the fewest of them. */
function culpritsOf(graph: Hypergraph, agreement: Agreement, root: number): number[] {
  const plans = new Map<number, number[]>();
  for (const node of graph.nodesBelow(root)) {
    if (agreement.agrees(node)) continue;
    const options = graph.edgesInto(node).map((edge) => graph.tailsOf(edge).flatMap((tail) => plans.get(tail) ?? []));
    const fewest = options.reduce((best, other) => (other.length < best.length ? other : best));
    plans.set(node, fewest.length > 0 ? fewest.slice(0, MOST_CULPRITS) : [node]);
  }
  return plans.get(root) ?? [];
}

/** A rule at the node, over parts that each agree, with as few broken equations as there can be. */
function closestAt(
  graph: Hypergraph,
  agreement: Agreement,
  node: number,
  checkpoint: Checkpoint,
): Derivation | undefined {
  const { attributes } = agreement;
  let best: { edge: number; tails: number[]; count: number; score: number } | undefined;
  for (const edge of graph.edgesInto(node)) {
    const { constraint, scores } = graph.group(edge);
    if (!constraint) continue;
    let ways = [{ application: attributes.start(constraint), tails: new Array<number>() }];
    for (const [at, tail] of graph.tailsOf(edge).entries()) {
      const views = agreement.viewsOf(tail, ways.at(0)?.application.reads.at(at) ?? attributes.noReading);
      ways = ways
        .flatMap(({ application, tails }) =>
          views.map((view) => ({
            application: attributes.advance(application, view.state),
            tails: [...tails, view.node],
          })),
        )
        .slice(0, WAYS_COMPARED);
    }
    for (const { application, tails } of ways) {
      const [count, score] = [
        attributes.clashCount(application),
        tails.reduce((sum, tail) => sum + graph.bestScore(tail), scores[0]),
      ];
      if (!best || count < best.count || (count === best.count && score > best.score))
        best = { edge, tails, count, score };
    }
  }
  if (!best) return undefined;
  const [{ layer, rules }, search] = [graph.group(best.edge), new KBest(graph, checkpoint)];
  return {
    node,
    layer,
    rule: rules[0],
    children: best.tails.map((tail) => search.list(tail, 1)[0]),
    score: best.score,
    parse: 0,
  };
}

export function clashCause(writer: CauseWriter, graph: Hypergraph, { step, sides, isDemand }: Clash): Cause {
  const { grammar } = writer.decoder;
  const { attributes } = grammar;
  const spanOf = ({ node }: Derivation): WordSpan => [graph.start(node), graph.end(node)];
  const [one, other] = sides.map(({ attribute, values, step: from }) => {
    const source = wordsIn(writer.forest, spanOf(from));
    return {
      source: `${quote(source)} (${writer.originOf(ruleOf(from))})`,
      words: quote(textOfDerivation(grammar, from) || source),
      value: `${attributes.names[attribute]}=${attributes.valuesOf(attribute, values).join('|')}`,
    };
  });
  const rule = writer.lineOf(ruleOf(step));
  let message = `${one.words} is ${one.value}, but ${other.words} is ${other.value}; ${rule} needs them equal. They translate ${one.source} and ${other.source}.`;
  if (isDemand)
    message = `${one.words} is ${one.value}, but ${rule} needs ${other.value}. It translates ${one.source}.`;
  if (isDemand && (sides[1].values === 0n || sides[0].step === step))
    message = `${rule} asks for values of ${attributes.names[sides[0].attribute]} that exclude each other.`;
  return writer.cause('attribute-clash', message, writer.words(spanOf(step)), ruleOf(step));
}

function causesIn(writer: CauseWriter, graph: Hypergraph, agreement: Agreement, root: number): Cause[] {
  const { grammar, checkpoint } = writer.decoder;
  const causes = culpritsOf(graph, agreement, root).flatMap((node) => {
    const closest = closestAt(graph, agreement, node, checkpoint);
    return closest ? new Assignment(grammar, closest).clashes.map((clash) => clashCause(writer, graph, clash)) : [];
  });
  return distinctCauses(causes).slice(0, MOST_CULPRITS);
}

/** For a forest that has derivations, none of which agrees. */
export function clashAnalysis(
  writer: CauseWriter,
  plain: NonNullable<Forest['plain']>,
): Pick<ForestAnalysis, 'failure' | 'diagnose'> {
  const { graph, words } = writer.forest;
  const causes = (): Cause[] => {
    const found = causesIn(writer, graph, plain.agreement, plain.root);
    return found.length > 0
      ? found
      : [
          writer.cause(
            'attribute-clash',
            'The rules fit, but their attributes cannot agree.',
            writer.words([0, words.length]),
          ),
        ];
  };
  return {
    failure() {
      const [{ message, span, range }] = causes();
      return { message, blocked: [{ span, range }], parts: [] };
    },
    diagnose: () => ({ causes: causes(), patches: [] }),
  };
}

/** For a derivation that ignores attributes. Each of its rules may give way to another that writes the same. */
export function clashesOf(writer: CauseWriter, derivation: Derivation): Cause[] {
  const [{ graph: whole }, { grammar, checkpoint }] = [writer.forest, writer.decoder];
  const [graph, nodes] = [new Hypergraph(), new Map<Derivation, number>()];
  for (const step of stepsOf(derivation).reverse()) {
    const node = graph.addNode(whole.label(step.node), whole.start(step.node), whole.end(step.node));
    const [side, tails] = [step.layer.store.target(step.rule).join(), step.children.map((child) => child.node).join()];
    nodes.set(step, node);
    for (const edge of whole.edgesInto(step.node).filter((each) => whole.tailsOf(each).join() === tails)) {
      const group = whole.group(edge);
      const rank = group.rules.findIndex((rule) => group.layer.store.target(rule).join() === side);
      const below = step.children.map((child) => nodes.get(child) ?? NONE);
      if (rank >= 0) graph.addEdge(node, { ...group, rules: [group.rules[rank]], scores: [group.scores[rank]] }, below);
    }
  }
  const [agreement, root] = [new Agreement(graph, grammar.attributes, checkpoint), nodes.get(derivation) ?? NONE];
  agreement.nodeFor(root);
  return causesIn(writer, graph, agreement, root);
}
