import { shorten } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';

export interface DrawnToken {
  kind: Kind;
  text: string;
}

const MOST_LINES = 60;

/** An outline, since it stays aligned whatever the width of the characters. A node with only words takes one line. */
export function drawTree(tokens: readonly DrawnToken[]): string {
  const lines: string[] = [];
  const indents: string[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const { kind, text } = tokens[i];
    if (kind === Kind.Close) {
      indents.pop();
      continue;
    }
    if (lines.length === MOST_LINES) return [...lines, '…'].join('\n');
    const end = subtreeEnd(tokens, i);
    const isLast = tokens.at(end)?.kind === Kind.Close;
    const indent = indents.at(-1);
    let line = (indent === undefined ? '' : indent + (isLast ? '└─ ' : '├─ ')) + shorten(text);
    const inside = tokens.slice(i + 1, end - 1);
    if (kind === Kind.Open && inside.every((token) => token.kind === Kind.Word)) {
      line += ` ─ ${shorten(inside.map((token) => token.text).join(' '))}`;
      i = end - 1;
    } else if (kind === Kind.Open) {
      indents.push(indent === undefined ? '' : indent + (isLast ? '   ' : '│  '));
    }
    lines.push(line);
  }
  return lines.join('\n');
}

function subtreeEnd(tokens: readonly DrawnToken[], start: number): number {
  let depth = 0;
  let at = start;
  do {
    if (tokens[at].kind === Kind.Open) depth++;
    if (tokens[at].kind === Kind.Close) depth--;
    at++;
  } while (depth > 0);
  return at;
}
