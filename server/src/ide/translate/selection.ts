import { isSpace, lineEnd, lineStart, skipSpace, trimEnd, wordEnd, type Span } from '../../base/bytes';
import { limits } from '../../base/limits';
import type { Range } from '../../base/range';
import { SourceText } from '../../base/source-text';
import type { Document } from '../../documents/document';
import { ExamplesDocument } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import { TreebankDocument } from '../../documents/treebank-document';
import { enclosingNode } from '../../model/tree/tree';
import { expectedBest, inputOfExample, type Example } from '../../syntax/inputs/examples';
import type { InputSlice } from '../../syntax/inputs/input-slice';
import { looksLikeTrees, readSentence, startsWithTree } from '../../syntax/inputs/inputs';
import { forestAround, looksLikeForests } from '../../syntax/trees/egret';

// Which inputs a selection or a cursor stands for.

const NEIGHBOUR_BYTES = 64 * 1024;

function trimmed({ bytes }: SourceText, span: Span): Span {
  const start = skipSpace(bytes, span.start, span.end);
  return start === span.end ? { start: span.start, end: span.start } : { start, end: trimEnd(bytes, start, span.end) };
}

function wholeLines({ bytes }: SourceText, { start, end }: Span): Span {
  return { start: lineStart(bytes, start), end: lineEnd(bytes, end) };
}

function treesIn(document: TreebankDocument, span: Span): InputSlice[] {
  const { text } = document;
  const slice = (tree: Span): InputSlice => ({ ...text.excerpt(tree), kind: 'trees' });
  if (span.start === span.end) {
    const line = wholeLines(text, span);
    const onLine = [...document.treesNear(line)].filter((tree) => tree.start <= line.end && tree.end > line.start);
    const tree = onLine.findLast(({ start }) => start <= span.start) ?? onLine.at(0);
    return tree ? [slice(tree)] : [];
  }
  const trees = [...document.treesNear(span)].filter((tree) => tree.start < span.end && tree.end > span.start);
  return trees.length === 1 ? [{ ...slice(trees[0]), focus: text.rangeOf(span) }] : trees.map(slice);
}

/** The selected lines, each a sentence. A selection grows to whole words; a cursor takes its line. */
function sentencesIn(text: SourceText, span: Span): InputSlice[] {
  const { bytes } = text;
  let { start, end } = span.start === span.end ? wholeLines(text, span) : span;
  while (start > 0 && !isSpace(bytes[start - 1])) start--;
  end = wordEnd(bytes, end, bytes.length);
  const slices: InputSlice[] = [];
  for (; start < end; start = lineEnd(bytes, start) + 1) {
    const sentence = readSentence(bytes, { start, end: Math.min(end, lineEnd(bytes, start)) });
    if (sentence.end > sentence.start) slices.push({ ...text.excerpt(sentence), kind: 'sentences' });
  }
  return slices;
}

/** Each forest that the range touches, whole. */
function forestsIn(text: SourceText, { start, end }: Span): InputSlice[] {
  const slices: InputSlice[] = [];
  do {
    const block = forestAround(text.bytes, start);
    slices.push({ ...text.excerpt(block), kind: 'forests' });
    start = block.end;
  } while (start < end);
  return slices;
}

/** Text of no known kind: a treebank under another name, a tree amid prose, or sentences. */
function inputsInText(text: SourceText, range: Range): InputSlice[] {
  const span = trimmed(text, text.spanOf(range));
  if (looksLikeForests(text.bytes)) return forestsIn(text, span);
  const lines = wholeLines(text, span);
  const ownText = (part: Span): SourceText =>
    new SourceText(text.bytes.subarray(part.start, part.end), text.positionAt(part.start));
  const isSentence = !/[()]/.test(text.slice(lines));
  const candidates = isSentence ? [] : [{ start: 0, end: text.bytes.length }, lines, span];
  const treebank = candidates.map(ownText).find(({ bytes }, at) => (at === 0 ? looksLikeTrees : startsWithTree)(bytes));
  const trees = treebank ? treesIn(new TreebankDocument(treebank), treebank.spanOf(text.rangeOf(span))) : [];
  return trees.length > 0 ? trees : sentencesIn(text, span);
}

export function withMarkerBlanked(comment: string): string {
  return comment.replace(/^\s*[%#$]+/, (marker) => ' '.repeat(marker.length));
}

/** In a grammar, inputs stand in comments. Blanking the markers and the rules keeps every position. */
function commentsOnly({ text, dialect }: RuleDocument, range: Range): SourceText {
  const { text: content, origin } = text.excerpt(wholeLines(text, trimmed(text, text.spanOf(range))));
  const lines = content.split('\n').map((line) => {
    const isComment = dialect.startsComment(Buffer.from(line.trimStart()), 0);
    return isComment ? withMarkerBlanked(line) : '';
  });
  return new SourceText(lines.join('\n'), origin);
}

/** Distance is counted in blank lines, so a comment goes with the example that it adjoins. A tie goes to the next. */
function nearestExample({ text, examples }: ExamplesDocument, offset: number): Example[] {
  const before = examples.findLast(({ end }) => end <= offset);
  const after = examples.find(({ start }) => start >= offset);
  if (!before || !after) return [before ?? after ?? []].flat();
  const blankLinesIn = (start: number, end: number): number =>
    text
      .slice({ start, end })
      .split('\n')
      .slice(1, -1)
      .filter((line) => line.trim() === '').length;
  return [blankLinesIn(before.end, offset) < blankLinesIn(offset, after.start) ? before : after];
}

/** The expectation is the one under the cursor, or else the best. A part of an input has none. */
function examplesIn(document: ExamplesDocument, span: Span): InputSlice[] {
  const { text } = document;
  const touched = document.touching(wholeLines(text, span));
  const examples = touched.length === 0 && span.start === span.end ? nearestExample(document, span.start) : touched;
  return examples.flatMap((example): InputSlice[] => {
    const { input, claims } = example;
    const whole: InputSlice = { ...text.excerpt(input), kind: 'examples' };
    const isWithin = span.start < span.end && input.start <= span.start && span.end <= input.end;
    if (isWithin && input.tree && enclosingNode(input.tree, span) !== input.tree)
      return [{ ...whole, focus: text.rangeOf(span) }];
    if (isWithin && input.words && span.end - span.start < input.end - input.start) return sentencesIn(text, span);
    const claim = claims.find(
      ({ start, end, kind, text: words }) =>
        start <= span.start && span.end <= end && words !== '' && kind !== 'forbidden',
    );
    return [
      { ...whole, expected: (claim ?? expectedBest(example))?.text, claims: inputOfExample(example, text).claims },
    ];
  });
}

/** The first inputs of the document that holds a selection. */
export function neighboursIn(document: Document): InputSlice[] {
  const { text } = document;
  const end = text.positionAt(Math.min(text.bytes.length, NEIGHBOUR_BYTES));
  return selectInputs(document, { start: text.positionAt(0), end }).slice(0, limits.liveTrees);
}

/** What Translate Selection takes for this range. */
export function selectInputs(document: Document, range: Range): InputSlice[] {
  if (document instanceof RuleDocument) return inputsInText(commentsOnly(document, range), range);
  if (document instanceof ExamplesDocument)
    return examplesIn(document, trimmed(document.text, document.text.spanOf(range)));
  if (!(document instanceof TreebankDocument)) return inputsInText(document.text, range);
  const span = trimmed(document.text, document.text.spanOf(range));
  const trees = treesIn(document, span);
  return trees.length > 0 || span.start === span.end ? trees : sentencesIn(document.text, span);
}
