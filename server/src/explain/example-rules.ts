import { limits } from '../base/limits';
import type { SourceText } from '../base/source-text';
import { TableWriter } from '../convert/table-writer';
import { treeOfInput } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { pairOf, whyNotExtractable, type ExamplePair } from '../documents/aligned-example';
import type { Grammar } from '../model/grammar/grammar';
import type { Rule } from '../model/grammar/rule';
import { NO_NODE, TRIE_ROOT } from '../model/grammar/source-trie';
import type { Link } from '../model/tree/alignment';
import { spannedNodes } from '../model/tree/tree';
import { formsOf } from '../syntax/dialects';
import type { Example } from '../syntax/inputs/examples';
import { AlignedTree } from '../training/extract/aligned-tree';
import { cutLimits, METHODS } from '../training/extract/methods';
import { consistencyOf } from '../training/transform/alignment-consistency';
import { nodesOf } from './picture';
import type { AlignmentReport, OfferedRule, RulePlace } from './report';
import { homeFor } from './rule-home';

const COMPOSED = 3;

/** Where the grammar has the rule, whatever its features. */
function placeOfRule({ layers }: Grammar, { root, source, target }: Rule): RulePlace | undefined {
  for (const { trie, store, file } of layers) {
    const node = source.view().reduce((at, code) => (at === NO_NODE ? at : trie.child(at, code)), TRIE_ROOT);
    const isSame = (address: number): boolean =>
      store.root(address) === root && store.target(address).join() === target.view().join();
    const found = node === NO_NODE ? undefined : trie.rulesAt(node).find(isSame);
    if (found !== undefined && file !== undefined) return { file, line: store.line(found) + 1 };
  }
  return undefined;
}

/** Whether the rules for an example are to have trees. A tree gives an SCFG its labels. */
export function wantsTreeRules({ grammar }: Decoder, { sourceTree }: ExamplePair): boolean {
  const isScfg = !grammar.hasTreeRules && (grammar.hasStringRules || homeFor(grammar, false) !== undefined);
  return sourceTree !== undefined && !isScfg;
}

function offeredRules(decoder: Decoder, pair: ExamplePair, writer: TableWriter): OfferedRule[] {
  const { grammar } = decoder;
  const offered = new Map<string, OfferedRule>();
  const offer = (rule: Rule, isMinimal: boolean, node?: number): void => {
    decoder.checkpoint();
    const text = writer.line(rule);
    if (text !== undefined && !offered.get(text)?.isMinimal)
      offered.set(text, { text, isMinimal, node, known: placeOfRule(grammar, rule) });
  };
  const { sourceTree } = pair;
  if (sourceTree) {
    const [tree, isFlat] = [new AlignedTree({ ...pair, sourceTree }, grammar.symbols), !wantsTreeRules(decoder, pair)];
    const indexes = new Map(spannedNodes(sourceTree).map((node, index) => [node.tree, index]));
    for (const top of tree.frontier)
      for (const { variables, size } of tree
        .cutsAt(top, cutLimits({ compose: COMPOSED }))
        .slice(0, limits.offeredRules))
        offer(tree.ruleOf(top, variables, isFlat), size === 1, indexes.get(top.tree));
  } else
    METHODS.hiero.extract(pair, grammar.symbols, { marksMinimal: true }, (rule, isMinimal) =>
      offer(rule, isMinimal === true),
    );
  const byKind = (isMinimal: boolean): OfferedRule[] =>
    [...offered.values()].filter((rule) => rule.isMinimal === isMinimal);
  return [...byKind(true), ...byKind(false)];
}

/** An example's links, its tree as the rules meet it, and the rules that can be extracted. Nothing, if it has no `=>`. */
export function describeAlignment(decoder: Decoder, example: Example, text: SourceText): AlignmentReport | undefined {
  if (decoder.settings.reverse)
    throw new Error('This setup runs its rules backwards. Choose one that does not, to extract rules.');
  const tree = treeOfInput(decoder, example.input);
  const pair = pairOf(example, tree && decoder.fit(tree));
  if (!pair) return undefined;
  const { source, target, positions, alignment, sourceTree } = pair;
  const hasTrees = wantsTreeRules(decoder, pair);
  const home = homeFor(decoder.grammar, hasTrees);
  const form = home?.dialect ?? formsOf(hasTrees ? 'xrs' : 'cdec')[0];
  const rules =
    alignment.links.length > 0 ? offeredRules(decoder, pair, new TableWriter(form, decoder.grammar.symbols)) : [];
  const spanned = sourceTree ? spannedNodes(sourceTree) : [];
  const spoilerOf = (index: number): Link | undefined => alignment.spoiler(spanned[index].start, spanned[index].end);
  return {
    range: text.rangeOf(example.input),
    words: source,
    positions,
    target,
    links: alignment.links,
    tree:
      sourceTree &&
      nodesOf(sourceTree, text).map((node, index) => ({
        ...node,
        why: whyNotExtractable(pair, spanned[index]),
        spoiler: spoilerOf(index),
      })),
    agreement: sourceTree && consistencyOf({ tree: sourceTree, alignment }),
    rules: rules.slice(0, limits.offeredRules),
    ruleCount: rules.length,
    file: home?.file,
  };
}
