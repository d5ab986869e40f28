import type { Problem } from '../base/diagnostics';
import { UsageError } from '../base/errors';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import type { Decoder } from '../decode/decoder';
import { inputKindOf, readInputs, type InputKind } from '../syntax/inputs/input-kinds';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { readSentence } from '../syntax/inputs/inputs';

// From the texts of a job to inputs.

export interface InputText {
  file: string;
  bytes: Uint8Array;
}

/** The first inputs of some files, up to the limit. `kind` overrules what each seems to hold. */
export function* inputsOf(
  decoder: Decoder,
  files: InputText[],
  kind?: InputKind,
  takesSentences = decoder.takesSentences,
): Generator<PlacedInput & { file: string }> {
  let count = 0;
  for (const { file, bytes } of files) {
    const text = new SourceText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    for (const input of readInputs(
      text.bytes,
      kind ?? inputKindOf(file, text.bytes, takesSentences),
      () => undefined,
      decoder.grammar.hasStateRules,
    )) {
      if (input.words?.length === 0) continue;
      if (count++ === limits.setupInputs) return;
      yield { input, text, file };
    }
  }
}

export interface GivenInput {
  text: string;
  expected?: string;
}

/** The input that a program has given as a string. */
export function oneInput({ takesSentences, grammar }: Decoder, given: GivenInput): PlacedInput {
  const text = new SourceText(given.text.trimEnd());
  const stray = ({ message }: Problem): void => {
    throw new UsageError(message);
  };
  const [input = readSentence(text.bytes, { start: 0, end: 0 }), ...more] = readInputs(
    text.bytes,
    inputKindOf('', text.bytes, takesSentences),
    stray,
    grammar.hasStateRules,
  );
  if (more.length > 0) throw new UsageError(`This text has ${more.length + 1} inputs. Give one at a time.`);
  return { input: { ...input, expected: given.expected }, text };
}
