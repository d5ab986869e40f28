import { textOf } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import type { Tree } from '../../model/tree/tree';
import { expectedBest, type Claim, type Example } from '../../syntax/inputs/examples';
import { readSentence, wordsOfInput } from '../../syntax/inputs/inputs';
import { FROM_ONE, LinkTally } from '../../syntax/inputs/links';
import { COMMENT_START, NAMES_OF_MARK } from './trailing-comment';

// Text in an example that is read as words, and was not meant so. Under "!>" it makes a test that cannot fail.

const COMMENT_MARK = /^(%|#|\/\/|(--|;;?)$)/;

/** `others` are the words on the other side, one of which a sign would translate. */
function commentIn(bytes: Buffer, words: Tree[], others: string[], isForbidden: boolean): Problem[] {
  const end = words.at(-1)?.end ?? 0;
  const mark = words.find(({ label }, at) => COMMENT_MARK.test(label) && (at > 0 || isForbidden));
  if (!mark) return [];
  const [sign] = mark.label;
  const text = textOf(bytes, mark.start, end);
  const names = NAMES_OF_MARK[sign] as RegExp | undefined;
  const followsNumber = sign === '%' && /\p{N}$/u.test(words[words.indexOf(mark) - 1]?.label ?? '');
  const isComment = names ? COMMENT_START.test(text) : isForbidden && /\p{L}/u.test(text);
  if (!isComment || followsNumber || others.some((word) => names?.test(word) ?? /^[-–—;:]+$/.test(word))) return [];
  const effect = isForbidden ? 'the forbidden translation, so this line cannot fail' : 'this line';
  const message = `This is read as words of ${effect}: a comment needs a line of its own. Move it above.`;
  return [{ code: 'trailing-comment', start: mark.start, end, message }];
}

function quotesAround({ text }: Claim, words: Tree[], source: string[]): Problem[] {
  const inner = /^["'“‘](?=\S)([^"“”]*[^"“”\s])["'”’]$/.exec(text)?.[1];
  if (inner === undefined || words.length === 0 || source.some((word) => /["“”`]|''|^'|'$/.test(word))) return [];
  const message = 'These quotes are read as part of the forbidden translation, so this line cannot fail. Delete them.';
  return [{ code: 'stray-quote', start: words[0].start, end: words[words.length - 1].end, message, suggestion: inner }];
}

export function strayExampleText(bytes: Buffer, { input, claims }: Example): Problem[] {
  const marked = claims.filter(({ text }) => /[%#"'“‘;]|\/\/|--/.test(text));
  const source = marked.length > 0 ? wordsOfInput(input) : [];
  const ofClaims = marked.flatMap((claim) => {
    const { words = [] } = readSentence(bytes, { start: claim.start + '=>'.length, end: claim.end });
    const isForbidden = claim.kind === 'forbidden';
    return [
      ...commentIn(bytes, words, source, isForbidden),
      ...(isForbidden ? quotesAround(claim, words, source) : []),
    ];
  });
  const translated = claims.filter(({ kind }) => kind !== 'forbidden').flatMap(({ text }) => text.split(' '));
  return [...commentIn(bytes, input.words ?? [], translated, false), ...ofClaims];
}

/** Where no link of a file has the position 0. One example shows that only if a link is just out of range. */
export function linksFromOne(bytes: Buffer, examples: Example[]): Problem[] {
  const tally = new LinkTally();
  const aligned = examples.filter(({ alignment }) => alignment);
  for (const example of aligned) {
    const { alignment, input } = example;
    const { words = [] } = alignment ? readSentence(bytes, { start: alignment.start + 1, end: alignment.end }) : {};
    tally.add(words, wordsOfInput(input).length, expectedBest(example)?.text.split(' ').length ?? Infinity);
  }
  const first = aligned.at(0)?.alignment;
  if (!first || !tally.countsFromOne) return [];
  return [
    { code: 'links-from-one', start: first.start, end: first.end, message: `${FROM_ONE} Lower each number by 1.` },
  ];
}
