import type { Failure, Fragment, InputResult, Range, Step, TreeNode, WordSpan } from '../../translate/panel-messages';
import { contains, lengthOf, nodeOver, overlaps } from './folds';
import { assemble, isSameSpan, type Piece, type Scene, type SceneNode } from './scene';

/** Stands for a node that the grammar did not build. */
const NO_LABEL = '?';

function isSameRange(a: Range, b: Range): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** A sentence has no tree. It gets one of the parts that did translate, and of the places to point at. */
function outlineOf({ words, range }: InputResult, { parts, blocked, causes }: Failure, step?: Step): TreeNode[] {
  const fragments: Fragment[] = [...parts, ...blocked];
  const crossing = (span: WordSpan): WordSpan[] =>
    fragments
      .map((other) => other.span)
      .filter((other) => overlaps(other, span) && !contains(other, span) && !contains(span, other));
  const add = ({ label, span, range: place }: Fragment): void => {
    const edges = [span, ...crossing(span)].flat();
    const grown: WordSpan = [Math.min(...edges), Math.max(...edges)];
    if (lengthOf(grown) === 0 || fragments.some((other) => isSameSpan(other.span, grown))) return;
    fragments.push({ label: isSameSpan(grown, span) ? label : undefined, span: grown, range: place });
  };
  add({ span: [0, words.length], range });
  if (causes?.length) add(causes[0]);
  if (step) add({ ...step, range });

  const nodes: TreeNode[] = [];
  for (const fragment of fragments.sort((a, b) => a.span[0] - b.span[0] || b.span[1] - a.span[1])) {
    const parent = nodes.findLastIndex(({ span }) => contains(span, fragment.span));
    nodes.push({ label: fragment.label ?? NO_LABEL, span: fragment.span, range: fragment.range, parent });
  }
  return nodes;
}

/** Each part that did translate is one piece, and each other node is. The likeliest culprit is marked. */
export function failureScene(result: InputResult, failure: Failure, step?: Step): Scene {
  const { words } = result;
  const tree = result.tree ?? outlineOf(result, failure, step);
  const nodeOf = ({ span, range, label }: Partial<Fragment> & { span: WordSpan }): number => {
    const alike = (node: TreeNode): boolean => (range ? isSameRange(node.range, range) : node.label === label);
    const exact = tree.findIndex((node) => isSameSpan(node.span, span) && alike(node));
    return exact >= 0 ? exact : nodeOver(tree, span);
  };
  const cause = failure.causes?.at(0);
  const marks = new Map<number, SceneNode['mark']>(failure.blocked.map((fragment) => [nodeOf(fragment), 'blocked']));
  if (cause) marks.set(nodeOf(cause), 'culprit');
  const parts = new Map(failure.parts.map((part) => [nodeOf(part), part]));

  const pieces: Piece[] = [];
  const target: Scene['target'] = [];
  const owners: number[] = [];
  for (const [index, node] of tree.entries()) {
    const parent = owners[node.parent] ?? -1;
    const isWithinPart = pieces[parent]?.look === 'part';
    owners.push(isWithinPart ? parent : pieces.length);
    if (isWithinPart) continue;
    const [part, mark] = [parts.get(index), marks.get(index)];
    for (const text of part?.translation.split(' ').filter(Boolean) ?? []) target.push({ text, piece: pieces.length });
    const name = `${node.label} ${words.slice(...node.span).join(' ')}`;
    const title = mark === 'culprit' && cause ? cause.message : mark ? `Not translated: ${name}` : name;
    const look = part ? 'part' : mark === 'culprit' ? 'culprit' : 'plain';
    pieces.push({ parent, node: index, title, look, action: { type: 'reveal-input', range: node.range } });
  }
  const scene = assemble(tree, words, pieces, target);
  for (const [node, mark] of marks) scene.nodes[node].mark = mark;
  if (step) scene.nodes[nodeOf(step)].isCurrent = true;
  return scene;
}
