import { limits } from '../../base/limits';
import { CLOSE, Kind, token } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { Alignment, Stretch } from '../../model/tree/alignment';
import { isWord, spannedNodes, type SpannedNode, type Tree } from '../../model/tree/tree';
import type { TreePair } from '../aligned-pair';
import { RuleMaker, type ExtractedRule } from './extracted-rule';

/** A node at which a rule can start and a variable can stand, with the facts of its minimal rule. */
interface Frontier extends Omit<SpannedNode, 'parent'> {
  target: Stretch;
  /** The frontier nodes next below it. */
  variables: Frontier[];
  words: number;
  /** The depth of the lowest label, and the most children of a node. */
  bottom: number;
  children: number;
}

/** A rule's source side: the tree from `top` down to the variables. */
interface Cut {
  top: Frontier;
  variables: Frontier[];
  /** How many minimal rules it is composed of. */
  size: number;
  words: number;
  /** Only variables from this index on are expanded further, so that each cut is reached once. */
  next: number;
}

export interface CutLimits {
  compose: number;
  /** In levels of labels: `(NN cat)` has 1. */
  height: number;
  children: number;
  variables: number;
  /** On the source side. */
  words: number;
}

/** The frontier of a tree under an alignment, and the rules that it allows (Galley et al. 2004). */
export class AlignedTree {
  /** In preorder. */
  readonly frontier: Frontier[] = [];
  readonly alignment: Alignment;
  private readonly maker: RuleMaker;

  /** With `takesAll`, the root's rules have the unlinked words at both ends of the translation. */
  constructor(
    pair: TreePair,
    private readonly symbols: SymbolTable,
    takesAll = true,
  ) {
    this.maker = new RuleMaker(pair, symbols);
    this.alignment = pair.alignment;
    const owners: (Frontier | undefined)[] = [];
    for (const node of spannedNodes(pair.sourceTree)) {
      const above = owners[node.parent];
      const whole = takesAll && node.parent < 0 ? { start: 0, end: pair.target.length } : undefined;
      const target = whole ?? pair.alignment.translationOf(node.start, node.end);
      const { tree, depth, start, end } = node;
      const own = target && { tree, depth, start, end, target, variables: [], words: 0, bottom: depth, children: 0 };
      if (own) {
        this.frontier.push(own);
        above?.variables.push(own);
      }
      if (above) above.bottom = Math.max(above.bottom, node.depth);
      const owner = own ?? above;
      owners.push(owner);
      if (!owner) continue;
      owner.words += node.tree.children.filter(isWord).length;
      owner.children = Math.max(owner.children, node.tree.children.length);
    }
  }

  /** The minimal rule at a node, whatever its size, and then the composed ones within the limits, smallest first. */
  cutsAt(top: Frontier, most: CutLimits): Cut[] {
    const cuts: Cut[] = [{ top, variables: top.variables, size: 1, words: top.words, next: 0 }];
    for (let i = 0; i < cuts.length && cuts[i].size < most.compose && fits(top, top, most); i++) {
      const { variables, size, words, next } = cuts[i];
      for (let at = next; at < variables.length && cuts.length < limits.rulesAtNode; at++) {
        const below = variables[at];
        // Each further rule can take away at most one variable.
        const fewest = variables.length + below.variables.length - (most.compose - size);
        if (!fits(below, top, most) || words + below.words > most.words || fewest > most.variables) continue;
        const expanded = [...variables.slice(0, at), ...below.variables, ...variables.slice(at + 1)];
        cuts.push({ top, variables: expanded, size: size + 1, words: words + below.words, next: at });
      }
    }
    return cuts.filter(({ size, variables }) => size === 1 || variables.length <= most.variables);
  }

  /** The variables may be any nodes below the top, in order, each with a stretch of the top's own. */
  ruleOf(top: RulePart, variables: readonly RulePart[], isFlat = false): ExtractedRule {
    const { maker, symbols } = this;
    maker.begin(symbols.intern(top.tree.label));
    let [position, next] = [top.start, 0];
    const pending: (Tree | undefined)[] = [top.tree];
    while (pending.length > 0) {
      const node = pending.pop();
      if (!node) maker.addBracket(CLOSE);
      else if (isWord(node)) maker.addWord(position++);
      else if (next < variables.length && node === variables[next].tree) {
        maker.addVariable(symbols.intern(node.label), variables[next].target);
        position = variables[next++].end;
      } else {
        if (!isFlat) {
          maker.addBracket(token(Kind.Open, symbols.intern(node.label)));
          pending.push(undefined);
        }
        for (let i = node.children.length - 1; i >= 0; i--) pending.push(node.children[i]);
      }
    }
    return maker.finish(top.target);
  }

  /** The rule of a cut, and its variants in which the top or a variable has unlinked neighbours on the target side. */
  *attachments(top: Frontier, variables: readonly Frontier[], most: number): Generator<[RulePart, RulePart[]]> {
    const ordered = variables.toSorted((a, b) => a.target.start - b.target.start);
    let count = 0;
    for (const outer of this.alignment.widenings(top.target)) {
      let choices: Stretch[][] = [[]];
      for (const { target } of ordered) {
        const own = [...this.alignment.widenings(target)].filter(({ end }) => end <= outer.end);
        const after = (chosen: Stretch[]): Stretch[][] =>
          own.filter(({ start }) => start >= (chosen.at(-1)?.end ?? outer.start)).map((hole) => [...chosen, hole]);
        choices = choices.flatMap(after).slice(0, most);
      }
      for (const holes of choices) {
        if (count++ === most) return;
        yield [partOf(top, outer), variables.map((node) => partOf(node, holes[ordered.indexOf(node)]))];
      }
    }
  }
}

/** A node, and the target words that it is taken to stand for. */
export type RulePart = Pick<Frontier, 'tree' | 'start' | 'end' | 'target'>;

export function partOf({ tree, start, end }: Omit<RulePart, 'target'>, target: Stretch): RulePart {
  return { tree, start, end, target };
}

/** Whether a node's minimal rule may be part of a rule that starts at `top`. */
export function fits(node: Frontier, top: Frontier, most: CutLimits): boolean {
  return node.bottom - top.depth < most.height && node.children <= most.children;
}
