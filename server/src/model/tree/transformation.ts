import { copyOf, isWord, preorder, type Tree } from './tree';

// Burkett and Klein's tree transformations (2012, section 4).

export const DIRECTIONS = ['left', 'right'] as const;

/** A node that a transformation made out of two others is never merged again. */
export interface Reshaped extends Tree {
  children: Reshaped[];
  isMerged?: true;
}

/** A child of a node, and the way in which the schematic reads: 1 for `left`, and -1 for its mirror image. */
interface Site {
  parent: Reshaped;
  at: number;
  step: 1 | -1;
}

interface Schematic {
  /** What its labels stand for. */
  roles: string[];
  isDirected: boolean;
  /** The participating nodes under the parent, if they stand here as the schematic has them. */
  match(site: Site): Reshaped[] | undefined;
  /** Answers with what takes the place of `width` children, in reading order. */
  rewrite(nodes: Reshaped[], step: Site['step']): Reshaped[];
  width: 1 | 2;
}

function isPhrasal(node: Reshaped): boolean {
  return !node.children.every(isWord);
}

function asNode(tree: Reshaped | undefined): Reshaped | undefined {
  return tree && !isWord(tree) ? tree : undefined;
}

/** The child at the site and its neighbour. */
function pairAt({ parent: { children }, at, step }: Site): Reshaped[] | undefined {
  const [one, next] = [asNode(children[at]), asNode(children[at + step])];
  return one && next && [one, next];
}

/** Those two, and the neighbour's nearest child. */
function tripleAt(site: Site): Reshaped[] | undefined {
  const pair = pairAt(site);
  const target = pair && asNode(pair[1].children.at(site.step > 0 ? 0 : -1));
  return target && [...pair, target];
}

function inOrder(nodes: Reshaped[], step: Site['step']): Reshaped[] {
  return step > 0 ? nodes : nodes.toReversed();
}

/** A node keeps pointing at the text of its children. One that has none left is gone. */
function withChildren(node: Reshaped, children: Reshaped[]): Reshaped[] {
  return children.length > 0
    ? [{ ...node, children, start: children[0].start, end: children[children.length - 1].end }]
    : [];
}

function withoutFirst(node: Reshaped, step: Site['step']): Reshaped[] {
  return withChildren(node, step > 0 ? node.children.slice(1) : node.children.slice(0, -1));
}

function withLast(node: Reshaped, child: Reshaped, step: Site['step']): Reshaped[] {
  return withChildren(node, step > 0 ? [...node.children, child] : [child, ...node.children]);
}

function merged(children: Reshaped[]): Reshaped {
  const label = children.map((child) => child.label).join('+');
  return { label, children, start: children[0].start, end: children[1].end, isMerged: true };
}

function where(nodes: Reshaped[] | undefined, holds: (nodes: Reshaped[]) => boolean): Reshaped[] | undefined {
  return nodes && holds(nodes) ? nodes : undefined;
}

export const SCHEMATICS = {
  ARTICULATE: {
    roles: ['parent', 'left', 'right'],
    isDirected: false,
    width: 2,
    // A merged node has its two children by design, and would be articulated for ever.
    match: (site) =>
      where(
        pairAt(site),
        ([b, c]) => !b.isMerged && !c.isMerged && !(site.parent.isMerged && site.parent.children.length === 2),
      ),
    rewrite: (pair) => [merged(pair)],
  },
  FLATTEN: {
    roles: ['parent', 'target'],
    isDirected: false,
    width: 1,
    match: ({ parent, at }) => where([parent.children[at]], ([b]) => isPhrasal(b)),
    rewrite: ([b]) => b.children,
  },
  FLATTENINCONTEXT: {
    roles: ['parent', 'target', 'sibling'],
    isDirected: true,
    width: 1,
    match: (site) => where(pairAt(site), ([b]) => isPhrasal(b)),
    rewrite: ([b], step) => inOrder(b.children, step),
  },
  PROMOTE: {
    roles: ['grandparent', 'parent', 'child'],
    isDirected: true,
    width: 1,
    match({ parent, at, step }) {
      const child = asNode(parent.children[at].children.at(step > 0 ? 0 : -1));
      return child && [parent.children[at], child];
    },
    rewrite: ([b, c], step) => [c, ...withoutFirst(b, step)],
  },
  DEMOTE: {
    roles: ['parent', 'demoter', 'demoted'],
    isDirected: true,
    width: 2,
    match: (site) => where(pairAt(site), ([b]) => isPhrasal(b)),
    rewrite: ([b, c], step) => withLast(b, c, step),
  },
  TRANSFER: {
    roles: ['grandparent', 'aunt', 'parent', 'target'],
    isDirected: true,
    width: 2,
    match: (site) => where(tripleAt(site), ([b]) => isPhrasal(b)),
    rewrite: ([b, c, d], step) => [...withLast(b, d, step), ...withoutFirst(c, step)],
  },
  ADOPT: {
    roles: ['grandparent', 'aunt', 'parent', 'target'],
    isDirected: true,
    width: 2,
    match: (site) => where(tripleAt(site), ([b, , d]) => !b.isMerged && !d.isMerged),
    rewrite: ([b, c, d], step) => [merged(inOrder([b, d], step)), ...withoutFirst(c, step)],
  },
} satisfies Record<string, Schematic>;

export type TransformationKind = keyof typeof SCHEMATICS;
export const TRANSFORMATION_KINDS = Object.keys(SCHEMATICS) as TransformationKind[];

export interface Transformation {
  kind: TransformationKind;
  labels: string[];
  /** Absent for the kinds that have no mirror image. */
  direction?: (typeof DIRECTIONS)[number];
}

/** Changes the tree in place, at the lowest and leftmost site again and again. Answers whether there was one. */
export function reshape(root: Reshaped, { kind, labels, direction }: Transformation): boolean {
  const schematic: Schematic = SCHEMATICS[kind];
  const step = direction === 'right' ? -1 : 1;
  let hasChanged = false;
  const pending = (preorder(root) as Reshaped[]).filter(({ label }) => label === labels[0]);
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    for (let at = 0; at < parent.children.length; at++) {
      const nodes = parent.children[at].label === labels[1] ? schematic.match({ parent, at, step }) : undefined;
      if (!nodes?.every(({ label }, index) => label === labels[index + 1])) continue;
      const replacement = inOrder(schematic.rewrite(nodes, step), step);
      const from = step > 0 ? at : at - schematic.width + 1;
      parent.children = [
        ...parent.children.slice(0, from),
        ...replacement,
        ...parent.children.slice(from + schematic.width),
      ];
      hasChanged = true;
      // The nodes that it changed lie lower, and so come first.
      pending.push(parent);
      for (const node of replacement) if (node.label === labels[0]) pending.push(node);
      break;
    }
  }
  return hasChanged;
}

/** The given tree is left as it is. */
export function transformed(tree: Tree, transformations: readonly Transformation[]): Reshaped {
  if (transformations.length === 0) return tree;
  const copy = copyOf(tree);
  let labels = new Set(preorder(copy).map(({ label }) => label));
  for (const transformation of transformations)
    if (transformation.labels.every((label) => labels.has(label)) && reshape(copy, transformation))
      labels = new Set(preorder(copy).map(({ label }) => label));
  return copy;
}

/** Each transformation that would change the tree, once for each site. */
export function* triggeredBy(root: Reshaped): Generator<Transformation> {
  for (const parent of preorder(root) as Reshaped[]) {
    for (let at = 0; at < parent.children.length; at++) {
      if (isWord(parent.children[at])) continue;
      for (const kind of TRANSFORMATION_KINDS) {
        const schematic: Schematic = SCHEMATICS[kind];
        for (const direction of schematic.isDirected ? DIRECTIONS : [undefined]) {
          const nodes = schematic.match({ parent, at, step: direction === 'right' ? -1 : 1 });
          if (nodes) yield { kind, labels: [parent.label, ...nodes.map(({ label }) => label)], direction };
        }
      }
    }
  }
}
