import type { Decoder } from '../decode/decoder';
import { isMark, stepsOf, writtenBy, type Derivation } from '../decode/derivation';
import type { Forest } from '../decode/forest';
import { DEFAULT_LABEL } from '../model/conventions';
import type { Grammar } from '../model/grammar/grammar';
import { CLOSE, Kind, kindOf, Rule, token, valueOf } from '../model/grammar/rule';
import { pennSpelling } from '../syntax/trees/tree-writer';
import type { TargetNode } from './report';

const scratch = new Rule();

/** Whether the derivation has labels that say something of the output. */
export function hasTargetSyntax({ grammar, goal }: Decoder, forest: Forest, derivation: Derivation): boolean {
  return stepsOf(derivation).some(
    ({ layer, rule }) =>
      layer.store.hasTargetTree(rule) ||
      (forest.labelsOutput &&
        !layer.unflattened &&
        !layer.isUnscored &&
        ![DEFAULT_LABEL, goal].includes(grammar.symbols.text(layer.store.root(rule)))),
  );
}

type Piece = Derivation | { open: string; step: Derivation } | 'word' | 'close';

/** A rule with no target tree is one node, under its root label or the target's half of that. */
function piecesOf({ symbols }: Grammar, step: Derivation): Piece[] {
  const { root, target, targetTree } = step.layer.store.unpack(step.rule, scratch);
  const label = step.layer.dialect?.pairsLabels ? symbols.text(root).replace(/^[^/]+\/(?=.)/, '') : symbols.text(root);
  const variables = target.view().filter((code) => kindOf(code) === Kind.Variable);
  const codes =
    targetTree.length > 0 ? targetTree.view() : [token(Kind.Open, symbols.intern('')), ...target.view(), CLOSE];
  let next = 0;
  const shown = Array.from(codes).filter((code) => kindOf(code) !== Kind.Word || !isMark(valueOf(code)));
  return shown.map((code): Piece => {
    if (kindOf(code) === Kind.Open) return { open: symbols.text(valueOf(code)) || label, step };
    if (kindOf(code) === Kind.Variable) return step.children[valueOf(variables[next++])];
    return kindOf(code) === Kind.Word ? 'word' : 'close';
  });
}

function* walk(grammar: Grammar, derivation: Derivation): Generator<Exclude<Piece, Derivation>> {
  const pending: Piece[] = [derivation];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    if (typeof piece === 'string' || 'open' in piece) yield piece;
    else for (const inner of piecesOf(grammar, piece).reverse()) pending.push(inner);
  }
}

export function targetTreeOf(grammar: Grammar, derivation: Derivation): TargetNode[] {
  const uses = new Map(stepsOf(derivation).map((step, index) => [step, index]));
  const nodes: TargetNode[] = [];
  let [parent, words] = [-1, 0];
  for (const piece of walk(grammar, derivation)) {
    if (piece === 'word') words++;
    else if (piece === 'close') [nodes[parent].span[1], parent] = [words, nodes[parent].parent];
    else parent = nodes.push({ label: piece.open, parent, span: [words, words], rule: uses.get(piece.step) ?? 0 }) - 1;
  }
  return nodes;
}

/** The target tree in Penn brackets. */
export function bracketsOf(grammar: Grammar, derivation: Derivation): string {
  const words = writtenBy(derivation)
    .filter((symbol) => !isMark(symbol))
    .reverse();
  const parts = Array.from(walk(grammar, derivation), (piece) => {
    if (piece === 'close') return ')';
    return piece === 'word'
      ? ` ${pennSpelling(grammar.symbols.text(words.pop() ?? 0))}`
      : ` (${pennSpelling(piece.open)}`;
  });
  return parts.join('').slice(1);
}
