import type { SourceText } from '../base/source-text';
import { printable } from '../cli/caret';
import type { Decoder } from '../decode/decoder';
import { translateInput } from '../explain/translate';
import type { Input } from '../syntax/inputs/inputs';
import { outputFormats, type FormatName, type OutputFormat } from './output-formats';

/** What `translate` has to say of one input. */
export interface Printed {
  output: string;
  /** Its line and column, and why it has no translation. */
  failure?: string;
}

export function printTranslation(
  decoder: Decoder,
  format: FormatName,
  input: Input,
  id: number,
  text: SourceText,
): Printed {
  const decoded = translateInput(decoder, input, text);
  const writer: OutputFormat = outputFormats[format];
  const output = writer.write(decoder, decoded, id, text);
  if (!decoded.failure) return { output };
  const { line, character } = decoded.failure.blocked.at(0)?.range.start ?? text.positionAt(input.start);
  return { output, failure: `${line + 1}:${character + 1}: no translation: ${printable(decoded.failure.message)}` };
}
