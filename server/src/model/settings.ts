import { DEFAULT_LABEL } from './conventions';
import type { Binarization } from './tree/binarize';

/** A tree has far fewer nodes than a chart or a forest, so each can afford more. */
export const POP_LIMITS = { tree: 4000, packed: 200 };
export const SEARCHES = ['cube', 'beam', 'rescore'] as const;

export interface SearchSettings {
  /** How many distinct translations to find. */
  k: number;
  fallback: boolean;
  binarize: Binarization;
  /** The most words that an SCFG rule may cover. Glue is free of it. */
  spanLimit: number;
  /** The label that an SCFG must derive over the whole sentence; by default the grammar decides. */
  goal?: string;
  /** Whether an SCFG with no rule for its goal gets glue. */
  glue: boolean;
  /** Whether to look through a wrapper that has no rule. */
  unwrap: boolean;
  /** Whether a label that the grammar lacks loses its function tags. */
  stripTags: boolean;
  /** Whether to drop the empty elements that the grammar does not mention. */
  pruneEmpty: boolean;
  search: (typeof SEARCHES)[number];
  /** For `cube`: the most candidates that a node takes; by default, one of `POP_LIMITS`. */
  popLimit?: number;
  /** For `rescore`: how many distinct translations are reranked. */
  candidates: number;
  /** For `beam`: the most rules at a node, and the least probability of one. */
  tableLimit: number;
  tableThreshold: number;
  /** For `beam`: the most translations that a node keeps, and the least probability of one as a share of the best's. */
  stackLimit: number;
  stackThreshold: number;
  /** Whether a sentence that is parsed is translated from its forest, rather than from its best tree. */
  forest: boolean;
  /** That forest has the parses whose log probability is within this of the best's. */
  forestMargin: number;
  /** Whether the rules run from their target sides to their source sides. */
  reverse: boolean;
  /** Whether a tree confines an SCFG's labels to the nodes that have them. */
  sourceLabels: boolean;
  /** Whether the target labels of tree rules have to agree. */
  targetLabels: boolean;
  /** The name of the dialect whose home decoder is followed, in reading rules and in applying them. */
  decoder?: string;
  /** The label of copied words, and the one that glue joins. */
  defaultLabel: string;
  /** Whether fallback is offered also at the nodes where a rule matches. */
  fallbackEverywhere: boolean;
  /** How many of the rules with one source side are used in a sentence, where there is no language model. */
  ruleLimit?: number;
  /** Features that the decoder does not compute, though the weights name them. */
  inactiveFeatures?: string[];
}

/** Later settings overrule earlier ones, where they are set. */
export function searchSettings(...layers: Partial<SearchSettings>[]): SearchSettings {
  const given = layers.flatMap((layer) => Object.entries<unknown>(layer)).filter(([, value]) => value !== undefined);
  return {
    k: 1,
    fallback: false,
    binarize: 'none',
    spanLimit: Infinity,
    glue: true,
    unwrap: true,
    stripTags: true,
    pruneEmpty: true,
    search: 'cube',
    candidates: 5000,
    tableLimit: 20,
    tableThreshold: 0,
    stackLimit: 100,
    stackThreshold: 0.00001,
    forest: false,
    forestMargin: 5,
    reverse: false,
    sourceLabels: false,
    targetLabels: true,
    defaultLabel: DEFAULT_LABEL,
    fallbackEverywhere: false,
    ...Object.fromEntries(given),
  };
}
