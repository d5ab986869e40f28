import { LimitError, type Checkpoint } from '../../base/cancellation';
import { spellingsOf } from '../../base/escapes';
import { limits } from '../../base/limits';
import type { ParseForest } from '../../model/tree/parse-forest';
import { signaturesOf, type Pcfg, type Production } from '../../model/tree/pcfg';
import type { Tree } from '../../model/tree/tree';
import { CkyChart } from './cky';
import { ForestPruner } from './pruned-forest';

/** What it costs to give a word a tag that it never had, so that as few words as can be get one. */
const UNSEEN_TAG_SCORE = -20;

function tagsOf({ lexicon, guesses }: Pcfg, { label: word }: Tree): Production[] {
  const spellings = [...spellingsOf(word), word.toLowerCase()];
  const found = [
    ...spellings.map((spelling) => lexicon.get(spelling)),
    ...signaturesOf(word).map((signature) => guesses.get(signature)),
  ];
  return found.find(Boolean) ?? [];
}

function withEveryTag({ lexicon, labels }: Pcfg, tags: Production[][]): Production[][] {
  const all = [...new Set([...lexicon.values()].flat().map(({ symbol }) => symbol))].filter(
    (symbol) => labels[symbol] !== undefined,
  );
  return tags.map((own) => [
    ...own,
    ...all
      .filter((symbol) => own.every((tag) => tag.symbol !== symbol))
      .map((symbol) => ({ symbol, score: UNSEEN_TAG_SCORE })),
  ]);
}

/** The parses whose log probability is within `margin` of the best's; nothing, if there is none. */
export function parseSentence(
  grammar: Pcfg,
  words: Tree[],
  margin: number,
  checkpoint: Checkpoint,
): ParseForest | undefined {
  if (words.length > limits.parsedWords)
    throw new LimitError(
      `This sentence has ${words.length} words, and the limit for parsing is ${limits.parsedWords}. Split it, or give its tree.`,
    );
  const tags = words.map((word) => tagsOf(grammar, word));
  const fails = (chart: CkyChart): boolean => chart.cell(0, words.length).scores[0] === -Infinity;
  let chart = new CkyChart(grammar, tags, checkpoint);
  if (fails(chart)) chart = new CkyChart(grammar, withEveryTag(grammar, tags), checkpoint);
  if (fails(chart)) return undefined;

  const nodes = new ForestPruner(chart, margin, checkpoint).nodes();
  const [{ children, score }, ...others] = nodes[nodes.length - 1].edges;
  // The symbol above all trees is needed only where there is a choice of root.
  if (others.length === 0 && children.length === 1 && children[0] >= 0) {
    nodes.pop();
    for (const edge of nodes[nodes.length - 1].edges) edge.score += score;
  }
  return { words, nodes };
}
