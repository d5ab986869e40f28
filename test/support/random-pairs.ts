import fc from 'fast-check';

// Random trees with a translation and word links, in the oracle's terms.

export const wordsOf = (node) => (typeof node === 'string' ? [node] : node.children.flatMap(wordsOf));

function treeOf(labels, depth) {
  const label = fc.constantFrom(...labels);
  const leaf = fc.record({ label, children: fc.tuple(fc.constantFrom('a', 'b', 'c')) });
  if (depth === 0) return leaf;
  const children = fc.array(treeOf(labels, depth - 1), { minLength: 1, maxLength: 3 });
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: fc.record({ label, children }), weight: 3 });
}

export function randomTree(labels = ['A', 'B', 'C'], mostWords = 7) {
  return treeOf(labels, 3).filter((tree) => wordsOf(tree).length <= mostWords);
}

export function randomPair(tree = randomTree()) {
  const target = fc.array(fc.constantFrom('p', 'q', 'r'), { minLength: 1, maxLength: 6 });
  return fc.tuple(tree, target).chain(([source, words]) => {
    const { length } = wordsOf(source);
    const link = fc.tuple(fc.nat(length - 1), fc.nat(words.length - 1));
    const links = fc.uniqueArray(link, { maxLength: length + 1, selector: String });
    return links.map((chosen) => ({ tree: source, target: words, links: chosen }));
  });
}

/** By the definition: the words have a link, and none between their first and last partner is linked outside them. */
export function hullOf(links, start, end) {
  const partners = links.filter(([source]) => start <= source && source < end).map(([, target]) => target);
  const [first, last] = [Math.min(...partners), Math.max(...partners)];
  const isSpoilt = links.some(
    ([source, target]) => first <= target && target <= last && (source < start || source >= end),
  );
  return partners.length > 0 && !isSpoilt ? [first, last + 1] : undefined;
}
