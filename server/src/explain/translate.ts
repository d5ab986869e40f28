import type { Span } from '../base/bytes';
import { LimitError } from '../base/cancellation';
import type { SourceText } from '../base/source-text';
import { decodeInput, type Decoding } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { countDerivations } from '../decode/derivation-count';
import { wordsOfInput, type Input } from '../syntax/inputs/inputs';
import { CauseWriter } from './causes/cause-writer';
import { describeDerivation } from './describe-derivation';
import { analysisOf } from './forest-analysis';
import type { Failure, InputResult } from './report';

export interface Decoded extends Decoding {
  failure?: Failure;
}

/** Decodes an input, and says where it got stuck if it has no translation. */
export function translateInput(decoder: Decoder, written: Input, text: SourceText): Decoded {
  const decoded: Decoded = decodeInput(decoder, written, text);
  const { input, forest, derivations, refusal } = decoded;
  const refused = (message: string, place: Span): Failure => ({
    message,
    blocked: [{ span: [0, 0], range: text.rangeOf(place) }],
    parts: [],
  });
  try {
    if (refusal) decoded.failure = refused(refusal.message, refusal);
    else if (forest && derivations.length === 0)
      decoded.failure = analysisOf(new CauseWriter(decoder, forest, text)).failure();
    return decoded;
  } catch (error) {
    if (error instanceof LimitError) return { input, derivations, failure: refused(error.message, input) };
    throw error;
  }
}

export function describeResult(
  decoder: Decoder,
  { input, forest, derivations, failure }: Decoded,
  text: SourceText,
): InputResult {
  return {
    range: text.rangeOf(input),
    words: forest?.words.map((word) => word.label) ?? wordsOfInput(input),
    translations: forest ? derivations.map((derivation) => describeDerivation(decoder, forest, derivation)) : [],
    derivations: !forest ? '0' : forest.isPartial ? undefined : countDerivations(forest.graph, forest.root)?.toString(),
    failure,
  };
}
