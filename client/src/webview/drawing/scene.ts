import type { RuleUse, WordSpan } from '../../../../server/src/ide/protocol';
import type {
  AlignmentReport,
  FromPanel,
  InputResult,
  Link,
  RuleReference,
  Step,
  Translation,
  TreeNode,
} from '../../translate/panel-messages';

// A drawing before it is laid out: its nodes, words and links.

/** What lights up, and is chosen, as one: the fragment of a rule, or in a plain tree a node. */
export interface Piece {
  /** An index among the pieces, or -1. */
  parent: number;
  /** The node at its top. */
  node: number;
  title: string;
  /** A part is a subtree that did translate, in an input that did not. */
  look: 'rule' | 'part' | 'plain' | 'culprit' | 'extractable';
  /** A link to show while it is lit. */
  spoiler?: Link;
  /** What a click does. */
  action?: FromPanel;
}

export interface SceneNode extends Pick<TreeNode, 'label' | 'parent' | 'span'> {
  piece: number;
  /** Of its attributes, as in `sg m`. */
  values?: string;
  /** Translation is blocked here; or this is the likeliest cause of that. */
  mark?: 'blocked' | 'culprit';
  /** The debugger has stopped here. */
  isCurrent?: boolean;
}

/** A drawing before it has a layout. Each node and word belongs to a piece. */
export interface Scene {
  nodes: SceneNode[];
  words: { text: string; parent: number; piece: number }[];
  target: { text: string; piece: number }[];
  pieces: Piece[];
  /** Drawn word by word, in place of those between the words of each piece. */
  links?: Link[];
}

function openAction({ file, line = 1 }: Partial<RuleReference>): FromPanel | undefined {
  return file === undefined ? undefined : { type: 'open-rule', file, line };
}

/** A node belongs to the piece that starts at it, or else to its parent's. Parents come first in `outline`. */
export function assemble(
  outline: Pick<TreeNode, 'label' | 'parent' | 'span'>[],
  words: string[],
  pieces: Piece[],
  target: Scene['target'],
): Scene {
  const starting = new Map(pieces.map(({ node }, piece) => [node, piece]));
  const nodes: Scene['nodes'] = [];
  const parents = words.map(() => 0);
  for (const [index, { label, parent, span }] of outline.entries()) {
    nodes.push({ label, parent, span, piece: starting.get(index) ?? nodes[parent].piece });
    parents.fill(index, ...span);
  }
  return {
    nodes,
    words: words.map((text, at) => ({ text, parent: parents[at], piece: nodes[parents[at]].piece })),
    target,
    pieces,
  };
}

/** The pieces are the translation's rules, in their order. A sentence is drawn with the tree that its derivation gives it. */
export function derivationScene({ tree, words }: InputResult, { text: finished, rules, written }: Translation): Scene {
  const pieces = rules.map((rule, index): Piece => ({
    parent: rule.parent,
    node: tree ? rule.node : index,
    title: [rule.filled ?? rule.text, ...attributeTexts(rule.attributes)].join('\n'),
    look: 'rule',
    action: openAction(rule),
  }));
  // Only the words that the rules wrote can each be traced to one of them.
  const text = written?.text ?? finished;
  const target = (text === '' ? [] : text.split(' ')).map((word) => ({ text: word, piece: 0 }));
  rules.forEach(({ targetSpan }, piece) =>
    target.slice(...(written?.targetSpans[piece] ?? targetSpan)).forEach((word) => (word.piece = piece)),
  );
  const scene = assemble(tree ?? rules, words, pieces, target);
  for (const [piece, { attributes }] of rules.entries())
    if (attributes)
      scene.nodes[pieces[piece].node].values = Object.values(attributes)
        .map((values) => values.join('|'))
        .join(' ');
  return scene;
}

function attributeTexts(attributes: RuleUse['attributes'] = {}): string[] {
  return Object.entries(attributes).map(([name, values]) => `${name}=${values.join('|')}`);
}

/** The same pieces, over the tree that the rules give to the translation. */
export function targetScene({ target, pieces }: Scene, translation: Translation): Scene | undefined {
  const { targetTree } = translation.written ?? translation;
  if (!targetTree || target.length === 0) return undefined;
  const tops = new Map(targetTree.map(({ rule }, node): [number, number] => [rule, node]).reverse());
  const moved = pieces.map((piece, index) => ({ ...piece, node: tops.get(index) ?? 0 }));
  return assemble(
    targetTree,
    target.map(({ text }) => text),
    moved,
    [],
  );
}

/** The rule of a derivation that the debugger has stopped at, or -1. An edit since may have moved it, or replaced it. */
export function ruleAt({ rules }: Translation, step: Step | undefined): number {
  return rules.findIndex(({ span, text }) => step && isSameSpan(span, step.span) && text === step.ruleText);
}

/** Marks the top of a piece, if there is that piece, as the debugger's place. */
export function withCurrent(scene: Scene, piece: number): Scene {
  const top = scene.pieces[piece]?.node;
  return { ...scene, nodes: scene.nodes.map((node, index) => ({ ...node, isCurrent: index === top })) };
}

/** Each node is a piece. */
export function treeScene(tree: TreeNode[], words: string[]): Scene {
  const pieces = tree.map(({ label, parent, span, range }, node): Piece => ({
    parent,
    node,
    title: `${label} ${words.slice(...span).join(' ')}`,
    look: 'plain',
    action: { type: 'reveal-input', range },
  }));
  return assemble(tree, words, pieces, []);
}

/** Each node is a piece. A sentence gets one node, with no label. */
export function alignmentScene({ tree, words, target, links, range }: AlignmentReport): Scene {
  const nodes = tree ?? [{ label: '', parent: -1, span: [0, words.length], range, why: '' }];
  const pieces = nodes.map(({ label, parent, why, spoiler, range: place }, node): Piece => ({
    parent,
    node,
    title: `${label}${why ? `: ${why}` : ''}`,
    look: spoiler ? 'culprit' : why === undefined ? 'extractable' : 'plain',
    spoiler,
    action: { type: 'reveal-input', range: place },
  }));
  return {
    ...assemble(
      nodes,
      words,
      pieces,
      target.map((text) => ({ text, piece: 0 })),
    ),
    links,
  };
}

export function isSameSpan(a: WordSpan, b: WordSpan): boolean {
  return a[0] === b[0] && a[1] === b[1];
}
