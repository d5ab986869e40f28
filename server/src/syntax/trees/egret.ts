import { lineEnd, lineStart, nextLine, skipSpace, textOf, trimEnd, type Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { formatNumber, quote } from '../../base/wording';
import type { ForestNode, ParseForest } from '../../model/tree/parse-forest';
import type { Tree } from '../../model/tree/tree';
import { readSentence, type Input } from '../inputs/inputs';
import { parseNumber } from '../numbers';
import { pennSpelling } from './tree-writer';

// Reads and writes parse forests, in the format of the Egret parser.

export const EGRET_EXTENSION = '.egret';

const HEADING = /^sentence\s+\d+\s*:$/;
const NODE = /^(.+?)(\^g)?\[(\d+),(\d+)\]$/;
const EDGE_SHAPE = 'An edge is written as S[0,1] => NP[0,0] VP[1,1] ||| -0.2.';

function isHeading(bytes: Buffer, start: number): boolean {
  const end = lineEnd(bytes, start);
  return end - start < 40 && HEADING.test(textOf(bytes, start, end).trim());
}

export function looksLikeForests(bytes: Buffer): boolean {
  return isHeading(bytes, skipSpace(bytes, 0, bytes.length));
}

function problemAt({ start, end }: Span, message: string): Problem {
  return { code: 'bad-forest', start, end, message };
}

/** Gathers the edges of one sentence, which come bottom-up. */
class ForestBuilder {
  private readonly nodes: ForestNode[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly mentions: Span[] = [];
  private root = 0;

  constructor(private readonly words: Tree[]) {}

  addEdge(bytes: Buffer, line: Span): Problem | undefined {
    const { words: tokens, problems } = readSentence(bytes, line);
    if (!tokens) return problems[0];
    const [head, last] = [tokens[0], tokens[tokens.length - 1]];
    if (
      tokens.length < 5 ||
      tokens[1].label !== '=>' ||
      tokens[tokens.length - 2].label !== '|||' ||
      !NODE.test(head.label)
    )
      return problemAt({ start: head.start, end: last.end }, EDGE_SHAPE);
    const score = parseNumber(bytes, last.start, last.end);
    if (Number.isNaN(score))
      return { ...problemAt(last, `${quote(last.label)} is not a number. ${EDGE_SHAPE}`), code: 'bad-number' };

    this.root = this.indexOf(head);
    const node = this.nodes[this.root];
    if (node.end > this.words.length || node.start >= node.end)
      return problemAt(
        head,
        `The words of this sentence run from 0 to ${this.words.length - 1}, and a span includes both its ends.`,
      );
    const children: number[] = [];
    let at = node.start;
    for (const tail of tokens.slice(2, -2)) {
      const isWord = tail.label === this.words.at(at)?.label || !NODE.test(tail.label);
      const child = isWord ? ~at : this.indexOf(tail);
      if (at >= node.end || (!isWord && this.nodes[child].start !== at))
        return problemAt(
          tail,
          `The children of an edge follow one another within its span, and the next word is number ${at}.`,
        );
      at = isWord ? at + 1 : this.nodes[child].end;
      // A parser spells some words in its own way, as -LRB-, and rules are learnt from its trees.
      if (isWord) this.words[~child] = { ...this.words[~child], label: tail.label };
      children.push(child);
    }
    if (at !== node.end)
      return problemAt(head, `The children of this edge end at word ${at - 1}, but its span does not.`);
    node.edges.push({ children, score });
    return undefined;
  }

  /** Orders the nodes under the root, children first. An edge that would close a cycle of unary edges is dropped. */
  finish(): ParseForest | Problem {
    const { nodes, words, root } = this;
    if (nodes[root].start > 0 || nodes[root].end < words.length)
      return problemAt(
        this.mentions[root],
        "The last edge's head is the root, but this one does not cover the sentence.",
      );
    const moved = new Map<number, number>();
    const entered = new Set<number>();
    const ordered: ForestNode[] = [];
    // A node's complement marks the way back up.
    const pending = [root];
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (index < 0) {
        const edges = nodes[~index].edges
          .filter(({ children }) => children.every((child) => child < 0 || moved.has(child)))
          .map(({ children, score }) => ({ children: children.map((child) => moved.get(child) ?? child), score }));
        if (edges.length > 0) moved.set(~index, ordered.push({ ...nodes[~index], edges }) - 1);
      } else if (!entered.has(index)) {
        if (nodes[index].edges.length === 0)
          return problemAt(this.mentions[index], 'No edge has this node as its head. Add one.');
        entered.add(index);
        pending.push(~index);
        for (const { children } of nodes[index].edges)
          for (const child of children) if (child >= 0) pending.push(child);
      }
    }
    return moved.has(root)
      ? { words, nodes: ordered }
      : problemAt(this.mentions[root], 'The edges under this root only lead in a cycle.');
  }

  private indexOf(token: Tree): number {
    let index = this.indexes.get(token.label);
    if (index === undefined) {
      const [, label, suffix, first, last] = NODE.exec(token.label) ?? [];
      index = this.nodes.push({ label, suffix, start: Number(first), end: Number(last) + 1, edges: [] }) - 1;
      this.indexes.set(token.label, index);
      this.mentions.push(token);
    }
    return index;
  }
}

/** The block that holds an offset: from its heading up to the next. */
export function forestAround(bytes: Buffer, at: number): Span {
  let start = lineStart(bytes, at);
  while (start > 0 && !isHeading(bytes, start)) start = lineStart(bytes, start - 1);
  let end = nextLine(bytes, start);
  while (end < bytes.length && !isHeading(bytes, end)) end = nextLine(bytes, end);
  return { start, end };
}

function readForest(bytes: Buffer, block: Span): Input {
  const lines: Span[] = [];
  for (let at = nextLine(bytes, block.start); at < block.end; at = nextLine(bytes, at))
    if (skipSpace(bytes, at, lineEnd(bytes, at)) < lineEnd(bytes, at))
      lines.push({ start: at, end: lineEnd(bytes, at) });
  const span = { start: block.start, end: trimEnd(bytes, block.start, block.end) };
  if (lines.length < 2)
    return {
      ...span,
      problems: [{ code: 'failed-parse', ...span, message: 'The parser failed on this sentence: it has no edges.' }],
    };
  const { words, problems } = readSentence(bytes, lines[0]);
  if (!words) return { ...span, problems };

  const builder = new ForestBuilder(words);
  const faults = lines.slice(1).flatMap((line) => builder.addEdge(bytes, line) ?? []);
  const result = faults.at(0) ?? builder.finish();
  return 'code' in result ? { ...span, problems: [result] } : { ...span, forest: result, words, problems: [] };
}

/** One input for each `sentence N :`. A bad edge costs its sentence, which keeps its place. */
export function* readForests(bytes: Buffer, stray: (problem: Problem) => void): Generator<Input> {
  for (let at = 0; at < bytes.length;) {
    const block = forestAround(bytes, at);
    const first = skipSpace(bytes, at, block.end);
    if (isHeading(bytes, at)) yield readForest(bytes, block);
    else if (first < block.end)
      stray(
        problemAt({ start: first, end: lineEnd(bytes, first) }, 'A forest starts with a line such as "sentence 1 :".'),
      );
    at = block.end;
  }
}

/** `number` counts from 1. With no forest, the block is that of a failed parse. */
export function writeForest(number: number, words: Tree[], forest: ParseForest | undefined): string {
  const nodes = forest?.nodes ?? [];
  const name = ({ label, start, end }: ForestNode): string => `${label || 'TOP'}[${start},${end - 1}]`;
  const edges = nodes.flatMap((node) =>
    node.edges.map(({ children, score }) => {
      const tails = children.map((child) => (child < 0 ? pennSpelling(words[~child].label) : name(nodes[child])));
      return `${name(node)} => ${tails.join(' ')} ||| ${formatNumber(score, 10)}\n`;
    }),
  );
  return `sentence ${number} :\n${words.map(({ label }) => pennSpelling(label)).join(' ')}\n${edges.join('') || '\n'}\n`;
}
