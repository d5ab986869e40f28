import type { Position, Range } from '../../base/range';
import { formatNumber, plural, shorten } from '../../base/wording';
import type { ExamplesDocument } from '../../documents/examples-document';
import type { TreebankDocument } from '../../documents/treebank-document';
import type { NodeFacts } from '../../explain/node-facts';
import { enclosingNode, wordsOf, type Tree } from '../../model/tree/tree';
import type { InputSlice } from '../../syntax/inputs/input-slice';
import { labelSummary, type Hover } from './label-summary';
import { code, link, paragraphs, plain } from './markdown';

interface HoveredNode {
  node: Tree;
  range: Range;
  /** What the decoder needs to find the node's facts. */
  slice: InputSlice;
}

/** The target of a link to a rule. Lines count from 1. */
export type RuleLinker = (file: string, line: number) => string;

export function nodeAt(document: TreebankDocument | ExamplesDocument, position: Position): HoveredNode | undefined {
  const { text } = document;
  const offset = text.offsetAt(position);
  const tree = document.treeAt(offset);
  if (!tree || offset < tree.start || offset >= tree.end) return undefined;
  const node = enclosingNode(tree, { start: offset, end: offset + 1 });
  const range = text.rangeOf(node);
  return { node, range, slice: { ...text.excerpt(tree), kind: 'trees', focus: range } };
}

const MATCHES_LISTED = 10;

function matchList({ matches: all, matchCount }: NodeFacts, linkTo: RuleLinker): string {
  const matches = all.slice(0, MATCHES_LISTED);
  if (matchCount === 0) return 'No rule matches here.';
  const items = matches.map(({ text, file = '', line = 0, score, isStuck }) => {
    const place = link(`${file.split(/[\\/]/).pop()}:${line}`, linkTo(file, line));
    return `- ${place} ${code(shorten(text, 120))} · ${isStuck ? '*a variable has no translation*' : formatNumber(score, 4)}`;
  });
  const heading = `**${plural(matchCount, 'rule')} ${matchCount === 1 ? 'matches' : 'match'} here**`;
  return paragraphs(matchCount > matches.length ? `${heading}, best first` : heading, items.join('\n'));
}

/** In place of facts, a sentence says why there are none. */
export function hoverOnNode({ node, range }: HoveredNode, facts: NodeFacts | string, linkTo: RuleLinker): Hover {
  const words = code(
    shorten(
      wordsOf(node)
        .map((word) => word.label)
        .join(' '),
      300,
    ),
  );
  const label =
    node.label === ''
      ? '**Wrapper**'
      : labelSummary(node.label, typeof facts === 'string' ? undefined : facts.labelRules);
  if (typeof facts === 'string') return { range, markdown: paragraphs(label, words, plain(facts)) };

  const { best, failure = '' } = facts;
  const outcome = best
    ? `${words} → **${code(shorten(best.text, 300))}** · score ${formatNumber(best.score)}`
    : paragraphs(words, `**No translation.** ${plain(failure)}`);
  return { range, markdown: paragraphs(label, outcome, matchList(facts, linkTo)) };
}
