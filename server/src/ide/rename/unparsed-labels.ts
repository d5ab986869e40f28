import { Byte, lineEnd, nextLine, skipBlanks, type Span } from '../../base/bytes';
import type { ExamplesDocument } from '../../documents/examples-document';
import type { RuleDocument } from '../../documents/rule-document';
import type { TreebankDocument } from '../../documents/treebank-document';
import { TreeReader } from '../../syntax/trees/tree-reader';
import { withMarkerBlanked } from '../translate/selection';

// The labels of trees that are no inputs yet: the broken ones, and those in a grammar's comments.

export function labelsOfBrokenTrees(document: TreebankDocument | ExamplesDocument): Span[] {
  const [{ bytes }, reader] = [document.text, new TreeReader()];
  return document
    .brokenInputs()
    .flatMap(({ start, end }) => (reader.read(bytes.subarray(0, end), start).span ? reader.labelSpans() : []));
}

/** Each run of comment lines. */
function* commentsOf({ text: { bytes }, dialect }: RuleDocument): Generator<Span> {
  for (let start = 0, end = 0; start < bytes.length; start = end = nextLine(bytes, end)) {
    while (end < bytes.length && dialect.startsComment(bytes, skipBlanks(bytes, end))) end = nextLine(bytes, end);
    if (end > start) yield { start, end };
  }
}

/** Only a sound tree in Penn brackets that has its lines to itself: anything else may be prose, or an old rule. */
export function labelsInComments(document: RuleDocument): Span[] {
  const [labels, reader] = [new Array<Span>(), new TreeReader()];
  for (const { start, end } of document.dialect.hasTrees ? commentsOf(document) : []) {
    // Latin-1 keeps each byte in its place.
    const lines = document.text.bytes.toString('latin1', start, end).split('\n');
    const bytes = Buffer.from(lines.map(withMarkerBlanked).join('\n'), 'latin1');
    for (let at = 0; at < bytes.length; at = nextLine(bytes, at)) {
      const { span, isSound } = bytes[skipBlanks(bytes, at)] === Byte.Open ? reader.read(bytes, at) : {};
      if (!span || !isSound || skipBlanks(bytes, span.end) < lineEnd(bytes, span.end)) continue;
      for (const label of reader.labelSpans()) labels.push({ start: start + label.start, end: start + label.end });
      at = span.end;
    }
  }
  return labels;
}
