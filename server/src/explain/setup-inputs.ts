import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import type { Decoder } from '../decode/decoder';
import { inputKindOf, readInputs, type InputKind } from '../syntax/inputs/input-kinds';
import type { PlacedInput } from '../syntax/inputs/input-slice';

export interface InputText {
  file: string;
  bytes: Uint8Array;
}

/** The first inputs of some files, up to the limit. `kind` overrules what each seems to hold. */
export function* inputsOf(
  decoder: Decoder,
  files: InputText[],
  kind?: InputKind,
): Generator<PlacedInput & { file: string }> {
  let count = 0;
  for (const { file, bytes } of files) {
    const text = new SourceText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    for (const input of readInputs(
      text.bytes,
      kind ?? inputKindOf(file, text.bytes, decoder.takesSentences),
      () => undefined,
      decoder.grammar.hasStateRules,
    )) {
      if (input.words?.length === 0) continue;
      if (count++ === limits.setupInputs) return;
      yield { input, text, file };
    }
  }
}
