import type { Problem } from '../base/diagnostics';
import { quote, wordsOfText } from '../base/wording';
import { Alignment, type Link } from '../model/tree/alignment';
import { transformed, type Transformation } from '../model/tree/transformation';
import { spannedNodes, withoutBareWrapper, wordsOf, type SpannedNode, type Tree } from '../model/tree/tree';
import { expectedBest, type Example } from '../syntax/inputs/examples';
import type { AlignedPair } from '../training/aligned-pair';
import type { AlignedSentence } from '../training/transform/alignment-consistency';

export interface ExamplePair extends AlignedPair {
  /** For each source word, its position in the input as written, which is what links count. */
  positions: number[];
}

/** An example with a `=>`, as a pair. `fitted` stands in for its tree, and may lack some of its words. */
export function pairOf(example: Example, fitted?: Tree): ExamplePair | undefined {
  const tree = example.input.tree && withoutBareWrapper(example.input.tree);
  const [written, best] = [example.input.words ?? (tree && wordsOf(tree)), expectedBest(example)];
  if (!written || !best) return undefined;
  const sourceTree = fitted ?? tree;
  const kept = sourceTree ? wordsOf(sourceTree) : written;
  const byStart = new Map(written.map(({ start }, position) => [start, position]));
  const positions = kept.map(({ start }) => byStart.get(start) ?? 0);
  const target = wordsOfText(best.text);
  const links = (example.alignment?.links ?? []).map(([source, to]): Link => [positions.indexOf(source), to]);
  const alignment = new Alignment(
    links.filter(([source]) => source >= 0),
    kept.length,
    target.length,
  );
  return { source: kept.map(({ label }) => label), target, alignment, sourceTree, positions };
}

/** Of an example with a tree and links, once the transformations have reshaped it. */
export function sentenceOf(
  example: Example,
  transformations: readonly Transformation[],
): (ExamplePair & AlignedSentence) | undefined {
  const written = example.alignment && example.input.tree;
  const tree = written && transformed(withoutBareWrapper(written), transformations);
  const pair = tree && pairOf(example, tree);
  return pair && { ...pair, tree };
}

function describeLink({ source, target, positions }: ExamplePair, [from, to]: Link): string {
  return `${positions[from]}-${to}, from ${quote(source[from])} to ${quote(target[to])}`;
}

/** Nothing, if it is extractable. */
export function whyNotExtractable(pair: ExamplePair, { start, end }: SpannedNode): string | undefined {
  if (!pair.alignment.hull(start, end)) return 'none of its words has a link';
  const spoiler = pair.alignment.spoiler(start, end);
  return spoiler && `the link ${describeLink(pair, spoiler)}, leads from outside into its translation`;
}

/** The nodes that lower the alignment consistency. A single word that is not extractable is common, and does no harm. */
export function inconsistentNodes(sentence: ExamplePair & AlignedSentence): (Problem & { node: SpannedNode })[] {
  return spannedNodes(sentence.tree).flatMap((node) => {
    const { label, children, start } = node.tree;
    const why = children.length > 1 ? whyNotExtractable(sentence, node) : undefined;
    if (why === undefined) return [];
    const message = `No rule can start at ${label} ${quote(sentence.source.slice(node.start, node.end).join(' '))}: ${why}.`;
    // A node that a transformation made has no bracket of its own, and starts with its first child's.
    const end =
      start === children[0].start ? children[0].end : Math.min(start + 1 + Buffer.byteLength(label), children[0].start);
    return [{ code: 'not-extractable' as const, start, end, message, node }];
  });
}
