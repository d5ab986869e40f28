import { Byte, hasAscii, isSpace } from '../../base/bytes';
import { Kind } from '../../model/grammar/rule';
import type { Scanner } from '../brackets/scanner';
import type { TokenList } from '../brackets/token-list';

export function startsXmlTree(bytes: Buffer, at: number): boolean {
  return hasAscii(bytes, at, '<tree') && isSpace(bytes[at + 5]);
}

/** Where the label stands in an opening tag. Other attributes, such as a score, say nothing of the tree; but `span` would. */
function labelIn(tag: string): [start: number, end: number] | undefined {
  if (!/^<tree(\s+[\w-]+\s*=\s*("[^"]*"|'[^']*'))+\s*>$/.test(tag)) return undefined;
  const attributes = [...tag.matchAll(/([\w-]+)\s*=\s*(["'])(.*?)\2/dg)];
  if (attributes.some(([, name]) => name === 'span')) return undefined;
  return attributes.find(([, name]) => name === 'label')?.indices?.[3];
}

/** Scans one of Moses's trees, `<tree label="NP"> ... </tree>`. Answers whether its tags are well formed and pair up. */
export function scanXmlTree(scanner: Scanner, tokens: TokenList): boolean {
  const { bytes, limit } = scanner;
  const open: number[] = [];
  while (scanner.more()) {
    const start = scanner.at;
    const isTag = bytes[start] === Byte.Less;
    let end = start + 1;
    while (end < limit && (isTag ? bytes[end - 1] !== Byte.Greater : !isSpace(bytes[end]) && bytes[end] !== Byte.Less))
      end++;
    scanner.at = end;
    const tag = isTag ? bytes.toString('latin1', start, end) : '';
    const label = labelIn(tag);
    if (!isTag) tokens.push(Kind.Word, start, end, start, end);
    else if (label) {
      open.push(tokens.length);
      tokens.push(Kind.Open, start, end, start + label[0], start + label[1]);
    } else if (tag !== '</tree>')
      scanner.report(
        'stray-text',
        { start, end },
        'A tag is <tree label="NP"> or </tree>. The word "<" is written &lt;.',
      );
    else if (open.pop() === undefined)
      scanner.report('extra-bracket', { start, end }, 'This </tree> closes nothing. Remove it.');
    else tokens.push(Kind.Close, start, end, start, start);
  }
  const unclosed = open.at(-1);
  if (unclosed !== undefined && scanner.problems.length === 0)
    scanner.report(
      'unclosed-bracket',
      tokens.span(unclosed),
      'A </tree> is missing, of this node or one within it. A tree stands on one line.',
    );
  return scanner.problems.length === 0;
}
