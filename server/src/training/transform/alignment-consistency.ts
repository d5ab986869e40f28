import type { Alignment } from '../../model/tree/alignment';
import { spannedNodes, type Tree } from '../../model/tree/tree';

/** Burkett and Klein's equation 1: the extractable spans, less the others. */
export interface Consistency {
  /** Distinct spans of more than one word. */
  spans: number;
  extractable: number;
  agreement: number;
}

export const NO_CONSISTENCY: Consistency = { spans: 0, extractable: 0, agreement: 0 };

export interface AlignedSentence {
  tree: Tree;
  alignment: Alignment;
}

export function consistencyOf({ tree, alignment }: AlignedSentence): Consistency {
  // Of the nodes over one such span, just the lowest has several children.
  const nodes = spannedNodes(tree).filter((node) => node.tree.children.length > 1);
  const extractable = nodes.filter(({ start, end }) => alignment.translationOf(start, end)).length;
  return { spans: nodes.length, extractable, agreement: 2 * extractable - nodes.length };
}

export function addConsistency(a: Consistency, b: Consistency): Consistency {
  return { spans: a.spans + b.spans, extractable: a.extractable + b.extractable, agreement: a.agreement + b.agreement };
}
