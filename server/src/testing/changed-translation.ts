import type { Attempt, Work } from '../base/cancellation';
import { decodeInput } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation } from '../decode/derivation';
import type { PlacedInput } from '../syntax/inputs/input-slice';

/** The best translation of each input: `null` for none, and nothing for an input that was given up. */
type BestTranslations = (string | null | undefined)[];

export interface ChangedTranslation {
  file: string;
  /** Counted from 1. */
  line: number;
  before: string | null;
  after: string | null;
}

type FiledInput = PlacedInput & { file: string };

function bestOf(decoder: Decoder, { input, text }: PlacedInput): string | null {
  const best = decodeInput(decoder, input, text).derivations.at(0);
  return best ? textOfDerivation(decoder.grammar, best) : null;
}

export function* bestTranslations(
  decoder: Decoder,
  inputs: Iterable<FiledInput>,
  attempt: Attempt,
): Work<BestTranslations> {
  const found: BestTranslations = [];
  for (const placed of inputs) yield void found.push(attempt(() => bestOf(decoder, placed)));
  return found;
}

/** The first input that no longer gives what `known` has for it. */
export function* firstChange(
  decoder: Decoder,
  inputs: Iterable<FiledInput>,
  known: BestTranslations,
  attempt: Attempt,
): Work<ChangedTranslation | undefined> {
  let index = 0;
  for (const placed of inputs) {
    const before = known[index++];
    const after = before === undefined ? undefined : attempt(() => bestOf(decoder, placed));
    if (before !== undefined && after !== undefined && before !== after)
      return { file: placed.file, line: placed.text.positionAt(placed.input.start).line + 1, before, after };
    yield;
  }
  return undefined;
}
