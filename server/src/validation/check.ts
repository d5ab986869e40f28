import { basename } from 'node:path';
import type { Span } from '../base/bytes';
import type { Problem, Related } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { GrammarIndex } from '../documents/grammar-index';
import type { RuleDocument } from '../documents/rule-document';

/** Finds places in one document, given all the files of its setup. It runs on every edit, so it works from the indexes. */
export type Check = (document: RuleDocument, grammarIndex: GrammarIndex) => Iterable<Finding>;

export type Finding = Omit<Problem, 'code'>;

/** How many rules to mark for one label or feature. In a table, one is enough. */
export function marksPerSymbol(document: RuleDocument): number {
  return document.index.usage.rules > limits.closelyComparedRules ? 1 : limits.findingsPerCheck;
}

/** A rule of any of the setup's documents, as a message in `from` names it and links to it. */
export function pointTo(
  from: RuleDocument,
  { file, document }: GrammarIndex['documents'][number],
  span: Span,
  message: string,
): { name: string; elsewhere: Related } {
  const range = document.text.rangeOf(span);
  const name = `line ${range.start.line + 1}${document === from ? '' : ` of ${basename(file)}`}`;
  return { name, elsewhere: { file: document === from ? undefined : file, range, message } };
}
