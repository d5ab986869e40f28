import { LimitError, type Checkpoint } from '../../base/cancellation';
import { limits } from '../../base/limits';
import { plural } from '../../base/wording';
import type { RuleGroup } from '../../model/grammar/grammar';
import { isWord, preorder, type Tree } from '../../model/tree/tree';
import type { BuiltInRules } from '../built-in-rules';
import { Hypergraph, NONE } from '../hypergraph';
import { KBest } from '../k-best';
import type { StateRules } from './state-rules';

interface Application {
  group: RuleGroup;
  tails: number[];
}

/** A node or word in a state. */
interface Item {
  tree: Tree;
  state: number;
  /** The rules that match, whether or not their parts can be translated. */
  applications: Application[];
}

/** A small cycle is followed further than the k best need, so that an expectation can go round it too. */
const SMALL_CYCLE_EDGES = 1000;
/** An item or a rule that matches, and a translation in a k-best list, take the memory of about so many edges. */
const ITEM_COST = 4;
const ENTRY_COST = 10;
const DECIMALS = 9;

/**
 * Builds the hypergraph of a tree under a transducer. Items are found from the start state down, have the numbers of
 * the first nodes, and get their edges from the words up.
 */
export class StateSearch {
  readonly graph = new Hypergraph();
  readonly items: Item[] = [];
  readonly words: Tree[];
  private readonly spans = new Map<Tree, [start: number, end: number]>();
  /** By state. */
  private readonly known = new Map<Tree, Map<number, number>>();
  /** Whether the graph has only some of the derivations, since they can go round a cycle of states. */
  isUnrolled = false;
  private search: KBest | undefined;
  private steps = 0;

  /** The graph holds the `k` best translations, however often they go round a cycle of states. */
  constructor(
    readonly rules: StateRules,
    root: Tree,
    private readonly fallback: BuiltInRules | undefined,
    private readonly k: number,
    private readonly checkpoint: Checkpoint,
  ) {
    const nodes = preorder(root);
    this.words = nodes.filter(isWord);
    let position = this.words.length;
    for (const node of nodes.reverse()) {
      const end = isWord(node) ? position-- : this.spanOf(node.children[node.children.length - 1])[1];
      this.spans.set(node, [position, end]);
    }

    this.nodeFor(root, rules.start);
    for (const item of this.items) {
      item.applications = this.applicationsAt(item);
      this.spend(ITEM_COST * (1 + item.applications.length));
    }
    for (const node of nodes) for (const component of this.componentsAt(node)) this.complete(component);
  }

  private spanOf(tree: Tree): [start: number, end: number] {
    return this.spans.get(tree) ?? [0, 0];
  }

  private spend(steps: number): void {
    if (this.steps >> 12 !== (this.steps += steps) >> 12) this.checkpoint();
    if (this.steps > limits.stateSteps)
      throw new LimitError(
        `The rules and states take more than the limit of ${plural(limits.stateSteps, 'step')} on this tree. Ask for fewer translations, or break a cycle of rules that only change state.`,
      );
  }

  private nodeFor(tree: Tree, state: number): number {
    const ofTree = this.known.get(tree) ?? new Map<number, number>();
    if (!ofTree.has(state)) {
      this.known.set(tree, ofTree.set(state, this.graph.addNode(state, ...this.spanOf(tree))));
      this.items.push({ tree, state, applications: [] });
    }
    return ofTree.get(state) ?? 0;
  }

  private applicationsAt({ tree, state }: Item): Application[] {
    const matches = [...this.rules.matches(state, tree)];
    if (matches.length === 0 && this.fallback) {
      const tails = tree.children.filter((child) => !isWord(child)).map((child) => this.nodeFor(child, state));
      return [{ group: this.fallback.keepOrder(isWord(tree) ? { ...tree, children: [tree] } : tree), tails }];
    }
    return matches.map(({ layer, address, bound }) => {
      const calls = layer.store.calls.get(address) ?? [];
      const tails = Array.from({ length: calls.length / 2 }, (_, i) =>
        this.nodeFor(bound[calls[2 * i]], calls[2 * i + 1]),
      );
      return { group: this.rules.groupOf(layer, address), tails };
    });
  }

  /** The items of a node, grouped by the cycle of states that they may lie on. A group calls only earlier ones. */
  private componentsAt(tree: Tree): number[][] {
    const byOrder = new Map<number, number[]>();
    for (const [state, node] of this.known.get(tree) ?? []) {
      const order = this.rules.components.get(state)?.order ?? Number.MAX_VALUE;
      if (!byOrder.get(order)?.push(node)) byOrder.set(order, [node]);
    }
    return [...byOrder].sort(([a], [b]) => b - a).map(([, nodes]) => nodes);
  }

  private complete(component: number[]): void {
    const own = new Set(component);
    const isCyclic = component.some((node) =>
      this.items[node].applications.some(({ tails }) => tails.some((tail) => own.has(tail))),
    );
    const below = isCyclic ? this.unroll(component) : new Map<number, number>();
    for (const node of component) this.addEdges(node, node, below);
  }

  /**
   * A hypergraph has no cycles, so each item gets a node for the derivations that change state at most once, twice, and
   * so on, until one more change improves no list of k best. Answers with the last node of each.
   */
  private unroll(component: number[]): Map<number, number> {
    const { graph, items } = this;
    this.isUnrolled = true;
    const search = (this.search ??= new KBest(graph, this.checkpoint));
    const edges = component.reduce((sum, node) => sum + items[node].applications.length, 0);
    const least = Math.min(limits.cycleTurns, SMALL_CYCLE_EDGES / edges);
    let below = new Map(component.map((node) => [node, NONE]));
    for (let height = 1, earlier = ''; ; height++) {
      const level = new Map<number, number>();
      for (const item of component) {
        const node = graph.addNode(graph.label(item), graph.start(item), graph.end(item), item);
        this.addEdges(item, node, below);
        level.set(item, node);
        const best = below.get(item) ?? NONE;
        if (
          height > component.length &&
          best !== NONE &&
          graph.bestScore(node) > graph.bestScore(best) + 10 ** -DECIMALS
        )
          throw new LimitError(
            `The rules that lead from the state ${this.rules.grammar.symbols.text(items[item].state)} back to it raise the score each time, so no translation is the best. Lower one of their weights.`,
          );
      }
      below = level;
      this.spend(edges);
      const scores = Array.from(level.values(), (node) => {
        const list = search.list(node, this.k);
        this.spend(ENTRY_COST * list.length);
        return list.map(({ score }) => score.toFixed(DECIMALS)).join();
      }).join(';');
      if (scores === earlier && height >= least) return below;
      earlier = scores;
    }
  }

  /** Gives `node` the edges of an item. `below` has the nodes that stand in for the items of its own cycle. */
  private addEdges(item: number, node: number, below: Map<number, number>): void {
    const { graph } = this;
    const { applications } = this.items[item];
    let best = -1;
    applications.forEach(({ group, tails }, index) => {
      const bound = below.size === 0 ? tails : tails.map((tail) => below.get(tail) ?? tail);
      if (!bound.every((tail) => graph.isDerivable(tail))) return;
      graph.addEdge(node, group, bound);
      if (graph.bestEdge(node) === graph.edgeCount - 1) best = index;
    });
    // The first edge wins a tie, and that must not be one more turn of the cycle.
    if (node !== item && best > 0) applications.unshift(...applications.splice(best, 1));
  }
}
