import type { Pattern } from '../model/grammar/details';
import type { Layer } from '../model/grammar/layer';
import { Kind, kindOf, Rule } from '../model/grammar/rule';

// Tree rules as rules for sentences: each parses the leaves of its source side, and keeps its target side and its place.

const flattened = new WeakMap<Layer, Layer>();

function isLeaf(code: number): boolean {
  return kindOf(code) === Kind.Word || kindOf(code) === Kind.Variable;
}

/** A choice of inner labels stays, as so many ways to match nothing, since each makes another tree. */
function leavesOf(pattern: Pattern): Pattern {
  return pattern.flatMap((item): Pattern =>
    typeof item !== 'number' ? [item.map(leavesOf)] : isLeaf(item) ? [item] : [],
  );
}

export function flattenedLayer(original: Layer): Layer {
  let layer = original.treeRules > 0 || original.leftOut.errors.size > 0 ? flattened.get(original) : original;
  if (layer) return layer;
  layer = Object.assign(original.emptyCopy(), { dialect: original.dialect, unflattened: original });
  const rule = new Rule();
  for (const store of [original.store, original.leftOut.store]) {
    for (const address of store.addresses.view()) {
      const { details } = store.unpack(address, rule);
      rule.setSource(rule.source.view().filter(isLeaf));
      rule.targetTree.length = 0;
      rule.details = details && {
        ...details,
        pattern: details.pattern && leavesOf(details.pattern),
        skippable: undefined,
      };
      if (store === original.store) layer.add(rule, store.line(address), original.lastLine(address));
      else if (rule.source.length > 0)
        layer.leaveOut(rule, store.line(address), original.leftOut.errors.get(address) ?? '');
    }
  }
  layer.closingLabel = undefined;
  layer.leftOut.store.firstRow = layer.store.firstRow;
  flattened.set(original, layer);
  return layer;
}
