import type { Alignment } from '../model/tree/alignment';
import type { Tree } from '../model/tree/tree';

/** A sentence, its translation and their word links, with a tree for either side that has one. */
export interface AlignedPair {
  source: string[];
  target: string[];
  alignment: Alignment;
  sourceTree?: Tree;
  targetTree?: Tree;
}

export type TreePair = AlignedPair & { sourceTree: Tree };
