import type { Pattern } from './details';
import type { RuleAddress, RuleStore } from './rule-store';
import { NO_NODE, TRIE_ROOT, type Trie } from './source-trie';

/** What is left of a pattern: its items from `at` on, and then the rest of the pattern around it. */
interface Rest {
  pattern: Pattern;
  at: number;
  outer: Rest | undefined;
  /** Each is made once, so that ways which meet again can be told by identity. */
  next?: Rest;
  inner?: Rest[];
}

/** By rule: where its match can stand, and in how many ways it got there. */
type Matches = Map<RuleAddress, Map<Rest, number>>;

interface Node {
  /** Dropped once the node is split. */
  matches: Matches | undefined;
  children: Map<number, number>;
  rules: Int32Array;
  ways: number[];
}

const NO_RULES = new Int32Array(0);

/** Steps out of the alternatives that are finished. */
function settled(rest: Rest): Rest {
  return rest.at === rest.pattern.length && rest.outer ? rest.outer : rest;
}

function after(rest: Rest): Rest {
  return (rest.next ??= settled({ pattern: rest.pattern, at: rest.at + 1, outer: rest.outer }));
}

/** Enters choices, until each way stands before a token or at the end. Answers with those places. */
function opened(start: Map<Rest, number>): Map<Rest, number> {
  const order: Rest[] = [];
  const seen = new Set<Rest>();
  const pending = Array.from(start.keys(), (rest) => ({ rest, isLeaving: false }));
  for (let top = pending.pop(); top; top = pending.pop()) {
    const { rest, isLeaving } = top;
    if (isLeaving) order.push(rest);
    else if (seen.size < seen.add(rest).size) {
      pending.push({ rest, isLeaving: true });
      const item = rest.pattern.at(rest.at);
      if (Array.isArray(item)) rest.inner ??= item.map((pattern) => settled({ pattern, at: 0, outer: after(rest) }));
      for (const inner of rest.inner ?? []) pending.push({ rest: inner, isLeaving: false });
    }
  }
  const ways = new Map(start);
  // A choice comes before all that it leads to, so its count is complete when it is passed on.
  for (const rest of order.reverse()) {
    for (const inner of rest.inner ?? []) ways.set(inner, (ways.get(inner) ?? 0) + (ways.get(rest) ?? 0));
    if (rest.inner) ways.delete(rest);
  }
  return ways;
}

/** The trie of source sides that have choices. It too grows only where it is walked, so choices are never multiplied out. */
export class ChoiceTrie implements Trie {
  private readonly nodes: Node[] = [];

  constructor(store: RuleStore) {
    const matches: Matches = new Map();
    for (const address of store.addresses.view()) {
      const pattern = store.details.get(address)?.pattern ?? [...store.source(address)];
      matches.set(address, new Map([[{ pattern, at: 0, outer: undefined }, 1]]));
    }
    this.addNode(matches);
  }

  child(node: number, token: number): number {
    return this.split(node).children.get(token) ?? NO_NODE;
  }

  hasRules(node: number): boolean {
    return this.split(node).rules.length > 0;
  }

  rulesAt(node: number): Int32Array {
    return this.split(node).rules;
  }

  waysAt(node: number): number[] {
    return this.split(node).ways;
  }

  private addNode(matches: Matches): number {
    return this.nodes.push({ matches, children: new Map(), rules: NO_RULES, ways: [] }) - 1;
  }

  private split(index: number): Node {
    const node = this.nodes[index];
    if (!node.matches) return node;
    const ended: RuleAddress[] = [];
    for (const [address, places] of node.matches) {
      for (const [rest, ways] of opened(places)) {
        const token = rest.pattern.at(rest.at);
        if (typeof token === 'number') this.addWays(node, token, address, after(rest), ways);
        else {
          ended.push(address);
          node.ways.push(ways);
        }
      }
    }
    // No rule matches nothing at all.
    if (index !== TRIE_ROOT) node.rules = Int32Array.from(ended);
    node.matches = undefined;
    return node;
  }

  private addWays({ children }: Node, token: number, address: RuleAddress, rest: Rest, ways: number): void {
    const child = children.get(token) ?? this.addNode(new Map());
    children.set(token, child);
    const { matches } = this.nodes[child];
    const places = matches?.get(address) ?? new Map<Rest, number>();
    matches?.set(address, places.set(rest, (places.get(rest) ?? 0) + ways));
  }
}
