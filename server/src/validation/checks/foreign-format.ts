import type { Diagnostic } from '../../base/diagnostics';
import type { Document } from '../../documents/document';
import { replacing } from '../../documents/edits';
import { RuleDocument } from '../../documents/rule-document';
import { rewrittenAsScfg } from '../../syntax/rules/foreign-grammars';
import { WORDS_IN_BRACKETS } from '../../syntax/trees/tree-words';
import { SQUARE_BRACKETS } from '../../syntax/trees/treebank-lines';
import type { Check } from '../check';
import { substituting, type Proposal } from '../fix-site';

// The readers report a foreign format. These fixes rewrite the whole file.

function converting(document: Document, { message }: Diagnostic): Proposal | undefined {
  const { text } = document;
  const foreign = document instanceof RuleDocument ? document.dialect.foreign : undefined;
  if (foreign?.rewrite)
    return [
      'Rewrite the file as SCFG rules',
      replacing({ start: 0, end: text.bytes.length }, rewrittenAsScfg(foreign.rewrite, text.toString())),
    ];
  if (message === SQUARE_BRACKETS && !text.bytes.includes('('))
    return [
      'Write round brackets in the whole file',
      ...substituting(document, /\[\.?| ?\]/g, (found) => (found.startsWith('[') ? '(' : ')')),
    ];
  if (message === WORDS_IN_BRACKETS)
    return [
      'Take the words out of their brackets',
      ...substituting(document, /(?<=\([^\0- ()]+ +)\([^\0- ()]+\)(?= *\))/g, (found) => found.slice(1, -1)),
    ];
  return undefined;
}

export const foreignFormat: Check = {
  code: 'foreign-format',
  fixes: ({ document, diagnostic }) => [converting(document, diagnostic)].filter((fix) => fix !== undefined),
};
