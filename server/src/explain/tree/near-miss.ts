import type { TreeMatcher } from '../../decode/tree/tree-matcher';
import { Kind, kindOf, token, valueOf } from '../../model/grammar/rule';
import type { WrittenRule } from '../causes/candidate-rules';
import { childEnd, type Difference, type NearMiss } from '../causes/difference';

export interface TreeDifference extends Difference {
  /** A position among the tree's tokens. */
  place: number;
}

export interface TreeNearMiss extends NearMiss<TreeDifference> {
  /** The nodes that the rule's variables bind. */
  tails: number[];
}

interface Attempt {
  source: ArrayLike<number>;
  at: number;
  place: number;
  differences: TreeDifference[];
  tails: number[];
}

/** So much of a subtree is kept to name it. All of it would take time that grows with the square of the depth. */
const SUBTREE_TOKENS = 100;

function slice(tokens: ArrayLike<number>, from: number, to: number): number[] {
  return Array.prototype.slice.call(tokens, from, to) as number[];
}

function headsAgree(wanted: number, found: number): boolean {
  return wanted === found || (kindOf(wanted) === Kind.Variable && found === token(Kind.Open, valueOf(wanted)));
}

/** The ways to go on that drop, add, replace or swap a whole child. */
function detours({ tokens, nodes, opened }: TreeMatcher, attempt: Attempt, isLast: boolean, pending: Attempt[]): void {
  const { source, at, place } = attempt;
  const [wanted, found] = [source[at], tokens[place]];
  const ruleEnd = kindOf(wanted) === Kind.Close ? at : childEnd(source, at);
  const treeEnd = kindOf(found) === Kind.Open ? nodes[opened[place]].to : place + Number(kindOf(found) === Kind.Word);
  const take = (kind: Difference['kind'], to: number, placeTo: number, change: Partial<Attempt> = {}): void => {
    // Most detours fail at the next token, and are not worth an object.
    if (isLast && !change.source && !headsAgree(source[to], tokens[placeTo])) return;
    const difference = {
      kind,
      at,
      place,
      wants: slice(source, at, to),
      has: tokens.slice(place, Math.min(placeTo, place + SUBTREE_TOKENS)),
    };
    const differences = [...attempt.differences, difference];
    pending.push({ source, at: to, place: placeTo, differences, tails: [...attempt.tails], ...change });
  };
  if (treeEnd > place) take('missing', at, treeEnd);
  if (ruleEnd > at) take('extra', ruleEnd, place);
  if (treeEnd === place || ruleEnd === at || headsAgree(wanted, found)) return;
  take('child', ruleEnd, treeEnd);
  if (!headsAgree(source[ruleEnd], found)) return;
  const nextEnd = childEnd(source, ruleEnd);
  const parts = [0, at, ruleEnd, nextEnd, source.length];
  const swapped = [0, 2, 1, 3].flatMap((part) => slice(source, parts[part], parts[part + 1]));
  take('order', ruleEnd, treeEnd, { source: swapped, at, place });
}

/** Every way to lay a rule over a node with at most `budget` differences. */
export function layOver(matcher: TreeMatcher, node: number, rule: WrittenRule, budget: number): TreeNearMiss[] {
  const { tokens, nodes, opened } = matcher;
  const found: TreeNearMiss[] = [];
  const first = rule.store.source(rule.address);
  const pending: Attempt[] = [{ source: first, at: 0, place: nodes[node].from, differences: [], tails: [] }];
  for (let attempt = pending.pop(); attempt; attempt = pending.pop()) {
    const { source, tails } = attempt;
    for (; attempt.at < source.length; attempt.at++) {
      const { at, place, differences } = attempt;
      const [wanted, there] = [source[at], tokens[place]];
      const spare = budget - differences.length;
      if (spare > 0 && at > 0) detours(matcher, attempt, spare === 1, pending);
      if (!headsAgree(wanted, there)) {
        const isWord = kindOf(wanted) === Kind.Word;
        if (spare === 0 || kindOf(wanted) === Kind.Close || kindOf(there) !== (isWord ? Kind.Word : Kind.Open)) break;
        const kind = isWord ? 'word' : at === 0 ? 'root' : 'label';
        attempt.differences = [...differences, { kind, at, place, wants: [wanted], has: [there] }];
      }
      if (kindOf(wanted) === Kind.Variable) tails.push(opened[place]);
      attempt.place = kindOf(wanted) === Kind.Variable ? nodes[opened[place]].to : place + 1;
    }
    if (attempt.at === source.length) found.push({ rule, differences: attempt.differences, tails });
  }
  return found;
}

/** The usable rules that would match at the node if their root had its label. */
export function* relabelledMatches(matcher: TreeMatcher, node: number, labels: number[]): Generator<TreeNearMiss> {
  const { from } = matcher.nodes[node];
  for (const label of labels) {
    const wanted = token(Kind.Open, label);
    if (wanted === matcher.tokens[from]) continue;
    const differences: TreeDifference[] = [
      { kind: 'root', at: 0, place: from, wants: [wanted], has: [matcher.tokens[from]] },
    ];
    const misses: TreeNearMiss[] = [];
    matcher.match(
      node,
      ({ layer, rules }, tails) => {
        for (const address of rules)
          misses.push({ rule: { layer, store: layer.store, address }, differences, tails: [...tails] });
      },
      wanted,
    );
    yield* misses;
  }
}
