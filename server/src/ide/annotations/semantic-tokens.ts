import type { SemanticTokens } from 'vscode-languageserver-protocol';
import { limits } from '../../base/limits';
import type { Range } from '../../base/range';
import { RuleDocument } from '../../documents/rule-document';
import type { DocumentParams } from '../protocol';
import type { OpenFile } from '../session/open-files';
import { PAIR_COLOURS, variableColours } from './grammar-annotations';

export const TOKEN_TYPES = Array.from({ length: PAIR_COLOURS }, (_, index) => `variablePair${index + 1}`);

/** The colours that pair a rule's variables. Without a range, those of the start of the document. */
export function semanticTokens(
  _: unknown,
  { document }: OpenFile,
  { range }: DocumentParams & { range?: Range },
): SemanticTokens {
  const span = range ? document.text.spanOf(range) : { start: 0, end: limits.documentBytes / 2 };
  const variables = document instanceof RuleDocument ? [...variableColours(document, span)] : [];
  let last = { line: 0, character: 0 };
  const data = variables
    .sort((a, b) => a.start - b.start)
    .flatMap((variable) => {
      const { start, end } = document.text.rangeOf(variable);
      const step = [start.line - last.line, start.character - (start.line === last.line ? last.character : 0)];
      last = start;
      return [...step, end.character - start.character, variable.colour, 0];
    });
  return { data };
}
