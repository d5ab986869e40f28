import { limits } from '../base/limits';
import type { Grammar } from '../model/grammar/grammar';
import { formOfLayer } from '../syntax/dialects';
import type { Dialect } from '../syntax/dialects/dialect';

/** Where new rules go: the last file of the grammar that is written by hand and can hold them. */
export function homeFor({ layers }: Grammar, hasTrees: boolean): { file: string; dialect: Dialect } | undefined {
  // An included grammar comes after the one that names it, which is the likelier home.
  for (const layer of layers.some(({ declarations }) => declarations) ? layers : layers.toReversed()) {
    const [{ file, store }, dialect] = [layer, formOfLayer(layer)];
    if (!file || file.endsWith('.gz') || (store.addresses.length > limits.handWrittenRules && !layer.declarations))
      continue;
    if (dialect?.hasTrees === hasTrees) return { file, dialect };
  }
  return undefined;
}
