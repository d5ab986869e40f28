import {
  SemanticTokensBuilder,
  type SemanticTokens,
  type SemanticTokensLegend,
  type ServerCapabilities,
} from 'vscode-languageserver';
import type { Span } from '../../base/bytes';
import { limits } from '../../base/limits';
import type { Document } from '../../documents/document';
import { RuleDocument } from '../../documents/rule-document';
import type { ServerContext } from '../session/context';
import { forOpenFile } from '../session/requests';
import { PAIR_COLOURS, variableColours } from './grammar-annotations';

const LEGEND: SemanticTokensLegend = {
  tokenTypes: Array.from({ length: PAIR_COLOURS }, (_, index) => `variablePair${index + 1}`),
  tokenModifiers: [],
};

function tokensIn(document: Document, span: Span): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const variable of document instanceof RuleDocument ? variableColours(document, span) : []) {
    const { start, end } = document.text.rangeOf(variable);
    builder.push(start.line, start.character, end.character - start.character, variable.colour, 0);
  }
  return { data: builder.build().data };
}

export function registerSemanticTokens(context: ServerContext): ServerCapabilities {
  const { semanticTokens } = context.connection.languages;
  semanticTokens.on(
    forOpenFile(context, ({ document }) => tokensIn(document, { start: 0, end: limits.documentBytes / 2 })),
  );
  semanticTokens.onRange(
    forOpenFile(context, ({ document }, { range }) => tokensIn(document, document.text.spanOf(range))),
  );
  return {
    semanticTokensProvider: {
      legend: LEGEND,
      range: true,
      ...(context.options.visibleTokensOnly ? {} : { full: true }),
    },
  };
}
