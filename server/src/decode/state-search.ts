import type { Grammar, RuleGroup } from '../model/grammar';
import type { Layer, UnaryStep } from '../model/layer';
import { Kind, kindOf, token, valueOf } from '../model/rule';
import type { RuleAddress } from '../model/rule-store';
import { KnownSymbol } from '../model/symbols';
import { isWord, preorder, type Tree } from '../model/tree';
import { unaryComponents, type Component } from '../model/unary-graph';
import { limits } from '../text/limits';
import type { BuiltInRules } from './built-in-rules';
import { Hypergraph } from './hypergraph';
import { LimitError, type Checkpoint } from './interruption';

const ANY_NODE = token(Kind.Variable, KnownSymbol.Empty);

/** A transducer's rules by state and first token. */
export class StateRules {
  readonly start: number;
  /** Of the rules that change state and consume nothing. */
  readonly components: Map<number, Component>;
  private readonly index = new Map<string, [Layer, RuleAddress][]>();

  constructor(readonly grammar: Grammar) {
    const changes: UnaryStep[] = [];
    let start: number | undefined;
    for (const layer of grammar.layers) {
      for (const [address, calls] of layer.store.calls) {
        const [state, first] = [layer.store.root(address), layer.store.sourceToken(address, 0)];
        const key = `${state} ${first}`;
        const alike = this.index.get(key);
        if (alike) alike.push([layer, address]);
        else this.index.set(key, [[layer, address]]);
        if (start === undefined || state === KnownSymbol.Empty) start = state;
        for (let i = 1; kindOf(first) === Kind.Variable && i < calls.length; i += 2)
          changes.push({ from: state, to: calls[i] });
      }
    }
    this.start = start ?? KnownSymbol.Empty;
    this.components = unaryComponents(changes);
  }

  /** The rules of a state that match at a node or word, each with what its variables bind. */
  *matches(state: number, tree: Tree): Generator<{ layer: Layer; address: RuleAddress; bound: Tree[] }> {
    const heads = this.spellings(tree).flatMap((symbol) => [
      token(isWord(tree) ? Kind.Word : Kind.Open, symbol),
      token(Kind.Variable, symbol),
    ]);
    for (const head of new Set([...heads, ANY_NODE])) {
      for (const [layer, address] of this.index.get(`${state} ${head}`) ?? []) {
        const bound = this.bind(layer.store.source(address), tree);
        if (bound) yield { layer, address, bound };
      }
    }
  }

  /** Quotes are part of a transducer's symbol, and are taken off a word of an input. So the word answers to both. */
  private spellings({ label }: Tree): number[] {
    return [label, `"${label}"`].map((text) => this.grammar.symbols.intern(text));
  }

  private bind(source: Int32Array, root: Tree): Tree[] | undefined {
    const bound: Tree[] = [];
    const pending: (Tree | undefined)[] = [root];
    for (const code of source) {
      const [kind, tree] = [kindOf(code), pending.pop()];
      if (!tree || kind === Kind.Close) {
        if (tree || kind !== Kind.Close) return undefined;
        continue;
      }
      if (code !== ANY_NODE && !this.spellings(tree).includes(valueOf(code))) return undefined;
      if (kind === Kind.Variable) bound.push(tree);
      else if (isWord(tree) !== (kind === Kind.Word)) return undefined;
      else if (kind === Kind.Open) pending.push(undefined, ...tree.children.toReversed());
    }
    return bound;
  }
}

interface Application {
  group: RuleGroup;
  tails: number[];
}

/** A node or word in a state. `visited` are the states of the same cycle that it has been in on the way. */
export interface Item {
  tree: Tree;
  state: number;
  visited: number[];
  /** The rules that match, whether or not their parts can be translated. Absent until the item is reached. */
  applications?: Application[];
}

/** Builds the hypergraph of a tree under a transducer, from the start state down. Items have the numbers of its nodes. */
export class StateSearch {
  readonly graph = new Hypergraph();
  readonly items: Item[] = [];
  readonly words: Tree[];
  private readonly spans = new Map<Tree, [start: number, end: number]>();
  private readonly known = new Map<Tree, Map<string, number>>();

  constructor(
    readonly rules: StateRules,
    root: Tree,
    private readonly fallback: BuiltInRules | undefined,
    checkpoint: Checkpoint,
  ) {
    const nodes = preorder(root);
    this.words = nodes.filter(isWord);
    let position = this.words.length;
    for (const node of nodes.reverse()) {
      const end = isWord(node) ? position-- : this.spanOf(node.children[node.children.length - 1])[1];
      this.spans.set(node, [position, end]);
    }

    // A node's complement marks the way back up, when its tails are complete.
    const pending = [this.nodeFor(root, rules.start, [])];
    for (let node = pending.pop(), steps = 0; node !== undefined; node = pending.pop()) {
      if ((++steps & 0xff) === 0) checkpoint();
      if (this.items.length > limits.stateItems)
        throw new LimitError(
          'The states of the grammar multiply too fast on this tree. Break a cycle of rules that only change state.',
        );
      if (node < 0) this.complete(~node);
      else if (!this.items[node].applications) {
        pending.push(~node);
        for (const { tails } of (this.items[node].applications = this.applicationsAt(this.items[node])))
          for (const tail of tails) pending.push(tail);
      }
    }
  }

  private spanOf(tree: Tree): [start: number, end: number] {
    return this.spans.get(tree) ?? [0, 0];
  }

  private nodeFor(tree: Tree, state: number, visited: number[]): number {
    const ofTree = this.known.get(tree) ?? new Map<string, number>();
    const key = [state, ...visited].join();
    if (!ofTree.has(key)) {
      this.known.set(tree, ofTree.set(key, this.graph.addNode(state, ...this.spanOf(tree))));
      this.items.push({ tree, state, visited });
    }
    return ofTree.get(key) ?? 0;
  }

  private applicationsAt({ tree, state, visited }: Item): Application[] {
    const { grammar, components } = this.rules;
    const matches = [...this.rules.matches(state, tree)];
    if (matches.length === 0 && this.fallback) {
      const tails = tree.children.filter((child) => !isWord(child)).map((child) => this.nodeFor(child, state, []));
      return [{ group: this.fallback.keepOrder(isWord(tree) ? { ...tree, children: [tree] } : tree), tails }];
    }
    const path = [...visited, state].sort((a, b) => a - b);
    return matches.flatMap(({ layer, address, bound }) => {
      const calls = layer.store.calls.get(address) ?? [];
      const parts = Array.from({ length: calls.length / 2 }, (_, i) => ({
        part: bound[calls[2 * i]],
        next: calls[2 * i + 1],
      }));
      // At one node a derivation never returns to a state, so cycles end.
      if (parts.some(({ part, next }) => part === tree && path.includes(next))) return [];
      const tails = parts.map(({ part, next }) =>
        this.nodeFor(part, next, part === tree && components.get(next) === components.get(state) ? path : []),
      );
      return [{ group: grammar.group(layer, [address])[0], tails }];
    });
  }

  private complete(node: number): void {
    for (const { group, tails } of this.items[node].applications ?? [])
      if (tails.every((tail) => this.graph.isDerivable(tail))) this.graph.addEdge(node, group, tails);
  }
}
