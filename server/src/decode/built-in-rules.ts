import type { Conventions } from '../model/conventions';
import type { Grammar, RuleGroup } from '../model/grammar/grammar';
import { Layer } from '../model/grammar/layer';
import { Kind, monotoneRule, Rule, token } from '../model/grammar/rule';
import { KnownSymbol } from '../model/grammar/symbols';
import { PHRASE_PENALTY } from '../model/grammar/weights';
import { isWord, type Tree } from '../model/tree/tree';

export type Part = [kind: Kind, text: string];

/** Glue and fallback are ordinary rules in layers of their own, so that search and display need no special cases. */
export class BuiltInRules {
  readonly copyFeature: [name: string, value: number];
  private readonly fallbacks = new Layer();
  private readonly unscored = Object.assign(new Layer(), { isUnscored: true });
  private readonly groups = new Map<string, RuleGroup>();

  constructor(
    private readonly grammar: Grammar,
    readonly conventions: Conventions,
    private readonly defaultLabel: string,
  ) {
    this.copyFeature =
      grammar.layers.find(({ dialect }) => dialect?.copyFeature)?.dialect?.copyFeature ?? conventions.copyFeature;
  }

  /** `goal -> goal X`, with `goal -> X` or else the rules for the marks around a sentence. */
  glue(goal: string): Layer {
    const { feature, hasMarks } = this.conventions.glue;
    const [glued, next] = [goal, this.defaultLabel].map((label): Part => [Kind.Variable, label]);
    const layer = new Layer();
    layer.spanLimit = 'glue';
    const ends: Part[][] = hasMarks ? [[[Kind.Word, '<s>']], [glued, [Kind.Word, '</s>']]] : [[next]];
    for (const source of ends) {
      const rule = this.monotone(goal, source, []);
      // The marks are not output.
      if (hasMarks) rule.target.length--;
      layer.add(rule, 0);
    }
    layer.add(this.monotone(goal, [glued, next], [feature]), 0);
    return layer;
  }

  copyWord(word: string): RuleGroup {
    const [feature, value] = this.copyFeature;
    const features = this.grammar.weights.added.inactive?.includes(feature) ? [] : [feature];
    return this.groupOf(this.defaultLabel, [[Kind.Word, word]], features, value);
  }

  /** Translates the node's children in order, and copies its words. */
  keepOrder(node: Tree): RuleGroup {
    const children = node.children.map((child): Part => [isWord(child) ? Kind.Word : Kind.Variable, child.label]);
    return this.keepOrderOf(node.label, children);
  }

  /** A wrapper is free. */
  keepOrderOf(label: string, children: Part[], isFree = false): RuleGroup {
    const has = (wanted: Kind): boolean => children.some(([kind]) => kind === wanted);
    const features = isFree ? [] : this.conventions.orderFeatures(label, has(Kind.Word), has(Kind.Variable));
    return this.groupOf(label, [[Kind.Open, label], ...children, [Kind.Close, '']], features);
  }

  /** Hands on a node's translation where another target label is wanted, if the decoder allows that. */
  forgiveClash(label: number): RuleGroup | undefined {
    const { clashFeature } = this.conventions;
    const name = this.grammar.symbols.text(label);
    return clashFeature === undefined ? undefined : this.groupOf(name, [[Kind.Variable, name]], [clashFeature]);
  }

  /** For a node that a rule deletes, and that has no translation. */
  skip(label: number): RuleGroup {
    const rule = Object.assign(new Rule(), { root: label });
    rule.setSource([token(Kind.Variable, label)]);
    return this.unscoredGroup(rule, `${this.grammar.symbols.text(label)} is deleted`);
  }

  /** Puts sentences together under `@text`. A part is a sentence, or a closing mark that none covers. */
  text(goal: number, parts: ({ hasCapital: boolean } | string)[]): RuleGroup {
    const { symbols, declarations } = this.grammar;
    const codes = parts.map((part) =>
      typeof part === 'string' ? token(Kind.Word, symbols.intern(part)) : token(Kind.Variable, goal),
    );
    const rule = monotoneRule(goal, codes);
    const written = [...rule.target.view()];
    rule.target.length = 0;
    for (const [at, part] of parts.entries()) {
      if (typeof part !== 'string' && part.hasCapital && declarations?.text === 'both')
        rule.target.push(token(Kind.Word, KnownSymbol.Capital));
      if (typeof part !== 'string' || declarations?.text === 'both') rule.target.push(written[at]);
    }
    return this.unscoredGroup(
      rule,
      `@text: ${parts.map((part) => (typeof part === 'string' ? part : symbols.text(goal))).join(' ')}`,
    );
  }

  private unscoredGroup(rule: Rule, text: string): RuleGroup {
    const { unscored: layer } = this;
    const key = `${text}\n${rule.target.view().join()}`;
    rule.details = { text, pieces: [text] };
    const group = this.groups.get(key) ?? { layer, root: rule.root, rules: [layer.add(rule, 0)], scores: [0] };
    this.groups.set(key, group);
    return group;
  }

  private groupOf(root: string, source: Part[], features: string[], value?: number): RuleGroup {
    const key = `${root}\n${source.join('\n')}\n${features.length}`;
    let group = this.groups.get(key);
    if (!group) {
      [group] = this.grammar.group(this.fallbacks, [
        this.fallbacks.add(this.monotone(root, source, features, value), 0),
      ]);
      this.groups.set(key, group);
    }
    return group;
  }

  private monotone(root: string, source: Part[], features: string[], value = 1): Rule {
    const { symbols, weights } = this.grammar;
    const codes = source.map(([kind, text]) => token(kind, kind === Kind.Close ? 0 : symbols.intern(text)));
    const rule = monotoneRule(symbols.intern(root), codes);
    for (const feature of features) rule.addFeature(symbols.intern(feature), value);
    // Moses counts phrases, and this glue stands in for its joining of them, which is no phrase.
    const isGlue = source.every(([kind]) => kind === Kind.Variable);
    if (isGlue && weights.asksFor(PHRASE_PENALTY)) rule.addFeature(symbols.intern(PHRASE_PENALTY), 0);
    return rule;
  }
}
