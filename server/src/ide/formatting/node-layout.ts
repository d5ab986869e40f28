import { Kind } from '../../model/grammar/rule';

export type Notation = 'penn' | 'functional';
export type Layout = 'line' | 'indented';

/** The text of an opening is its label alone. */
export interface Token {
  kind: Kind;
  text: string;
}

/** Indentation grows with the square of the depth. */
const DEEPEST_INDENTED = 200;

/** For each opening, how many levels of nodes it has, its own included. */
function heightsOf(tokens: Token[]): number[] {
  const heights = tokens.map(() => 1);
  const open: number[] = [];
  tokens.forEach(({ kind }, index) => {
    if (kind === Kind.Open) open.push(index);
    if (kind !== Kind.Close) return;
    const closed = open.pop() ?? 0;
    const parent = open.at(-1);
    if (parent !== undefined) heights[parent] = Math.max(heights[parent], heights[closed] + 1);
  });
  return heights;
}

/** Indented, a node stays on one line if its children hold only words and variables. Nothing, for a tree too deep to indent. */
export function layOutNodes(tokens: Token[], notation: Notation, layout: Layout): string | undefined {
  const heights = heightsOf(tokens);
  if (layout === 'indented' && heights[0] > DEEPEST_INDENTED) return undefined;
  /** For each open node, whether its children get a line each. */
  const breaks: boolean[] = [];
  return tokens
    .map(({ kind, text }, index) => {
      if (kind === Kind.Close) return breaks.pop() === undefined ? '' : ')';
      const isTight = index === 0 || (notation === 'functional' && tokens[index - 1].kind === Kind.Open);
      const lead = breaks.at(-1) ? `\n${'  '.repeat(breaks.length)}` : isTight ? '' : ' ';
      if (kind !== Kind.Open) return lead + text;
      breaks.push(layout === 'indented' && heights[index] > 2);
      return lead + (notation === 'penn' ? `(${text}` : `${text}(`);
    })
    .join('');
}
