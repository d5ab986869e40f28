import type { Grammar, RuleGroup } from '../model/grammar';
import { Layer } from '../model/layer';
import { Kind, monotoneRule, token, type Rule } from '../model/rule';
import { isWord, type Tree } from '../model/tree';
import { GLUE, PASS_THROUGH, PHRASE_PENALTY, UNKNOWN } from '../model/weights';

/** The label of copied words, and the one that glue joins. */
export const DEFAULT_LABEL = 'X';

export type Part = [kind: Kind, text: string];

export function copyFeatureOf({ layers }: Grammar): [name: string, value: number] {
  return layers.find(({ dialect }) => dialect?.copyFeature)?.dialect?.copyFeature ?? [PASS_THROUGH, 1];
}

/** Glue and fallback are ordinary rules in layers of their own, so that search and display need no special cases. */
export class BuiltInRules {
  private readonly fallbacks = new Layer();
  private readonly copies = new Map<string, RuleGroup>();
  private readonly orders = new Map<string, RuleGroup>();

  constructor(private readonly grammar: Grammar) {}

  /** `goal -> X` and `goal -> goal X`. */
  glue(goal: string): Layer {
    const layer = new Layer();
    layer.add(this.monotone(goal, [[Kind.Variable, DEFAULT_LABEL]]), 0);
    const parts: Part[] = [
      [Kind.Variable, goal],
      [Kind.Variable, DEFAULT_LABEL],
    ];
    layer.add(this.monotone(goal, parts, GLUE), 0);
    return layer;
  }

  copyWord(word: string): RuleGroup {
    let group = this.copies.get(word);
    if (!group) {
      group = this.groupOf(this.monotone(DEFAULT_LABEL, [[Kind.Word, word]], ...copyFeatureOf(this.grammar)));
      this.copies.set(word, group);
    }
    return group;
  }

  /** Translates the node's children in order, and copies its words. */
  keepOrder(node: Tree): RuleGroup {
    const children = node.children.map((child): Part => [isWord(child) ? Kind.Word : Kind.Variable, child.label]);
    return this.keepOrderOf(node.label, children, UNKNOWN);
  }

  /** With no feature it is free, as a wrapper is. */
  keepOrderOf(label: string, children: Part[], feature?: string): RuleGroup {
    const key = JSON.stringify([label, children, feature]);
    let group = this.orders.get(key);
    if (!group) {
      group = this.groupOf(this.monotone(label, [[Kind.Open, label], ...children, [Kind.Close, '']], feature));
      this.orders.set(key, group);
    }
    return group;
  }

  private groupOf(rule: Rule): RuleGroup {
    return this.grammar.group(this.fallbacks, [this.fallbacks.add(rule, 0)])[0];
  }

  private monotone(root: string, source: Part[], feature?: string, value = 1): Rule {
    const { symbols } = this.grammar;
    const codes = source.map(([kind, text]) => token(kind, kind === Kind.Close ? 0 : symbols.intern(text)));
    const rule = monotoneRule(symbols.intern(root), codes);
    if (feature) rule.addFeature(symbols.intern(feature), value);
    // Moses counts phrases, and this glue stands in for its joining of them, which is no phrase.
    const isGlue = source.every(([kind]) => kind === Kind.Variable);
    if (isGlue && this.grammar.weights.given?.has(PHRASE_PENALTY)) rule.addFeature(symbols.intern(PHRASE_PENALTY), 0);
    return rule;
  }
}
