import type { ServerCapabilities, TextEdit } from 'vscode-languageserver';
import type { Range } from '../../base/source-text';
import { editsOf } from '../../documents/edits';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { forOpenFile } from '../session/requests';
import { textEdits } from '../session/workspace-edits';
import { format, STYLES } from './format';

export function registerFormatting(context: ServerContext): ServerCapabilities {
  const editsFor = (
    { document, file }: OpenFile,
    { range }: { textDocument: { uri: string }; range?: Range },
  ): Promise<TextEdit[]> => {
    const style = STYLES.find((known) => known === context.options.settings?.format?.style) ?? 'keep';
    const { text } = document;
    const span = range && text.spanOf(range);
    // A selection of whole lines ends at the start of the next.
    const touched = span && { start: span.start, end: Math.max(span.start, span.end - 1) };
    return textEdits(context, file, editsOf(text, format(document, style, touched)));
  };
  context.connection.onDocumentFormatting(forOpenFile(context, editsFor));
  context.connection.onDocumentRangeFormatting(forOpenFile(context, editsFor));
  return { documentFormattingProvider: true, documentRangeFormattingProvider: true };
}
