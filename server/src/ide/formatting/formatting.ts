import type { TextEdit } from 'vscode-languageserver-protocol';
import type { Range } from '../../base/range';
import { editsOf } from '../../documents/edits';
import type { DocumentParams } from '../protocol';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { textEdits } from '../session/workspace-edits';
import { format, STYLES } from './format';

export function formatting(
  context: ServerContext,
  { document, file }: OpenFile,
  { range }: DocumentParams & { range?: Range },
): Promise<TextEdit[]> {
  const style = STYLES.find((known) => known === context.options.settings?.format?.style) ?? 'keep';
  const span = range && document.text.spanOf(range);
  // A selection of whole lines ends at the start of the next.
  const touched = span && { start: span.start, end: Math.max(span.start, span.end - 1) };
  return textEdits(context, file, editsOf(document.text, format(document, style, touched)));
}
