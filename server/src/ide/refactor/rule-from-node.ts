import type { Span } from '../../base/bytes';
import { limits } from '../../base/limits';
import { shorten } from '../../base/wording';
import type { Fix } from '../../documents/edits';
import type { ExamplesDocument } from '../../documents/examples-document';
import type { GrammarIndex } from '../../documents/grammar-index';
import type { TreebankDocument } from '../../documents/treebank-document';
import { CLOSE, Kind, monotoneRule, token } from '../../model/grammar/rule';
import { binarize } from '../../model/tree/binarize';
import { enclosingNode, isWord, type Tree } from '../../model/tree/tree';
import { addingRules } from '../fixes/new-rules';

/** A node of more text than this is no rule. */
const LONGEST_BYTES = 2000;

/** Makes a rule of the selected node: over its children, or down to its words. */
export function rulesFromNode(
  document: TreebankDocument | ExamplesDocument,
  span: Span,
  grammarIndex: GrammarIndex,
): Fix[] {
  const tree = document.treeAt(span.start);
  const home = grammarIndex.documents.findLast(
    ({ file, document: { index } }) => !file.endsWith('.gz') && index.usage.rules <= limits.handWrittenRules,
  );
  if (!tree || !home || span.start < tree.start || span.end > tree.end) return [];
  const selected = enclosingNode(tree, span);
  if (selected.label === '' || selected.end - selected.start > LONGEST_BYTES) return [];

  const { dialect, symbols } = home.document;
  const node = binarize(selected, dialect.hasTrees ? grammarIndex.parts.settings.binarize : 'none');
  const tokensOf = (part: Tree, depth: number): number[] => {
    const symbol = symbols.intern(isWord(part) ? part.label : grammarIndex.fitted(part.label));
    if (isWord(part) || depth === 0) return [token(isWord(part) ? Kind.Word : Kind.Variable, symbol)];
    const inner = part.children.flatMap((child) => tokensOf(child, depth - 1));
    return dialect.hasTrees ? [token(Kind.Open, symbol), ...inner, CLOSE] : inner;
  };
  const lines = [1, Infinity].map((depth) =>
    dialect.write(monotoneRule(symbols.intern(grammarIndex.fitted(node.label)), tokensOf(node, depth)), symbols),
  );
  return [...new Set(lines)].map((line) => addingRules(`Make the rule ${shorten(line, 100)}`, home, [line]));
}
