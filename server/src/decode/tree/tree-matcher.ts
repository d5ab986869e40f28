import { NO_GROUPS, type Grammar, type RuleGroup } from '../../model/grammar/grammar';
import type { Layer } from '../../model/grammar/layer';
import { Kind, kindOf, token, valueOf } from '../../model/grammar/rule';
import { NO_NODE, TRIE_ROOT } from '../../model/grammar/source-trie';
import { isWord, type Tree } from '../../model/tree/tree';
import { NONE } from '../hypergraph';

export interface IndexedNode {
  tree: Tree;
  /** The positions of its `Open` token, and after its `Close`. */
  from: number;
  to: number;
  firstWord: number;
  endWord: number;
  /** Its children that are not words. */
  children: number[];
  parent: number;
}

/** `tails` are the nodes that the rules' variables bind. The array is reused. */
export type MatchVisitor = (group: RuleGroup, tails: readonly number[]) => void;

/** The rules of a phrase table serve at any node that has just their words (Liu, Liu and Lin, 5.4). */
export function phraseRulesOver(
  grammar: Grammar,
  layer: Layer,
  words: readonly number[],
  start: number,
  end: number,
): readonly RuleGroup[] {
  let state = layer.stringRules > 0 ? TRIE_ROOT : NO_NODE;
  for (let at = start; at < end && state !== NO_NODE; at++) state = layer.trie.child(state, words[at]);
  return state === NO_NODE ? NO_GROUPS : grammar.groupsAt(layer, state);
}

/** Spells a tree with the tokens that rules are made of, so that matching is a walk down the trie. */
export class TreeMatcher {
  /** In preorder, without words. */
  readonly nodes: IndexedNode[] = [];
  readonly words: Tree[] = [];
  readonly tokens: number[] = [];
  private readonly wordTokens: number[] = [];
  /** By token position: the node that opens there. */
  readonly opened: number[] = [];

  constructor(
    private readonly grammar: Grammar,
    private readonly layers: readonly Layer[],
    root: Tree,
  ) {
    const { nodes, words } = this;
    const pending: (Tree | undefined)[] = [root];
    for (let parent = NONE; pending.length > 0;) {
      const tree = pending.pop();
      if (!tree) {
        this.addToken(Kind.Close, 0, NONE);
        nodes[parent].to = this.tokens.length;
        nodes[parent].endWord = words.length;
        parent = nodes[parent].parent;
      } else if (isWord(tree)) {
        this.addToken(Kind.Word, grammar.symbols.intern(tree.label), NONE);
        words.push(tree);
        this.wordTokens.push(this.tokens[this.tokens.length - 1]);
      } else {
        if (parent !== NONE) nodes[parent].children.push(nodes.length);
        nodes.push({
          tree,
          from: this.tokens.length,
          to: 0,
          firstWord: words.length,
          endWord: 0,
          children: [],
          parent,
        });
        parent = nodes.length - 1;
        this.addToken(Kind.Open, grammar.symbols.intern(tree.label), parent);
        pending.push(undefined);
        for (let i = tree.children.length - 1; i >= 0; i--) pending.push(tree.children[i]);
      }
    }
  }

  /**
   * Visits the rules whose source side matches at the node, whether or not their variables can be translated.
   * `opening` stands in for the node's own label.
   */
  match(node: number, visit: MatchVisitor, opening = this.tokens[this.nodes[node].from]): void {
    const { firstWord, endWord } = this.nodes[node];
    for (const layer of this.layers) {
      if (layer.treeRules > 0) this.matchLayer(layer, this.nodes[node], opening, visit);
      for (const group of phraseRulesOver(this.grammar, layer, this.wordTokens, firstWord, endWord)) visit(group, []);
    }
  }

  private matchLayer(layer: Layer, { from, to }: IndexedNode, opening: number, visit: MatchVisitor): void {
    const { trie } = layer;
    const tails: number[] = [];
    /** Triples of a trie node, the tree node that its variable binds, and the number of tails before that one. */
    const branches: number[] = [];
    let state = trie.child(TRIE_ROOT, opening);
    let at = from + 1;
    for (;;) {
      for (; state !== NO_NODE && at < to; at++) {
        const code = this.tokens[at];
        const bound = kindOf(code) === Kind.Open ? trie.child(state, token(Kind.Variable, valueOf(code))) : NO_NODE;
        if (bound !== NO_NODE) branches.push(bound, this.opened[at], tails.length);
        state = trie.child(state, code);
      }
      if (state !== NO_NODE) for (const group of this.grammar.groupsAt(layer, state)) visit(group, tails);
      if (branches.length === 0) return;

      const top = branches.length - 3;
      state = branches[top];
      at = this.nodes[branches[top + 1]].to;
      tails.length = branches[top + 2];
      tails.push(branches[top + 1]);
      branches.length = top;
    }
  }

  private addToken(kind: Kind, symbol: number, opened: number): void {
    this.tokens.push(token(kind, symbol));
    this.opened.push(opened);
  }
}
