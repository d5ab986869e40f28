import type { Binarization } from './binarize';

export interface SearchSettings {
  /** How many distinct translations to find. */
  k: number;
  fallback: boolean;
  binarize: Binarization;
  /** The most words that an SCFG rule may cover. Glue is free of it. */
  spanLimit: number;
  /** The label that an SCFG must derive over the whole sentence; by default the grammar decides. */
  goal?: string;
  /** Whether to look through a wrapper that has no rule. */
  unwrap: boolean;
  /** Whether a label that the grammar lacks loses its function tags. */
  stripTags: boolean;
  /** Whether to drop the empty elements that the grammar does not mention. */
  pruneEmpty: boolean;
}

/** Later settings overrule earlier ones, where they are set. */
export function searchSettings(...layers: Partial<SearchSettings>[]): SearchSettings {
  const given = layers.flatMap((layer) => Object.entries<unknown>(layer)).filter(([, value]) => value !== undefined);
  return {
    k: 1,
    fallback: false,
    binarize: 'none',
    spanLimit: Infinity,
    unwrap: true,
    stripTags: true,
    pruneEmpty: true,
    ...Object.fromEntries(given),
  };
}
