import type { Decoder, Forest } from '../decode/decoder';
import type { Derivation } from '../decode/derivation';
import { LimitError } from '../decode/interruption';
import { KBest } from '../decode/k-best';
import { wordsOfInput, type Input } from '../formats/inputs';
import type { Span } from '../text/bytes';
import type { SourceText } from '../text/source-text';
import { describeDerivation } from './describe-derivation';
import { describeFailure } from './failure';
import type { Failure, InputResult } from './report';

export interface Decoded {
  input: Input;
  /** Absent if the input was blank or could not be decoded at all. */
  forest?: Forest;
  derivations: Derivation[];
  failure?: Failure;
}

function refuse(input: Input, text: SourceText, message: string, place: Span = input): Decoded {
  return {
    input,
    derivations: [],
    failure: { message, blocked: [{ span: [0, 0], range: text.rangeOf(place) }], parts: [] },
  };
}

/** `text` is what the input was read from. */
export function translateInput(decoder: Decoder, input: Input, text: SourceText): Decoded {
  const { grammar, settings } = decoder;
  const { tree, words, problems } = input;
  if (words?.length === 0) return { input, derivations: [] };
  if (!tree && !words) return refuse(input, text, problems[0].message, problems[0]);
  if (!grammar.hasTreeRules && !grammar.hasStringRules && !tree) {
    return refuse(input, text, 'The grammar has no usable rule.');
  }
  if (!tree && !grammar.hasStringRules) {
    return refuse(
      input,
      text,
      'This is a plain sentence, but the grammar translates trees. Give its tree, such as (NP (DT the) (NN cat)).',
    );
  }
  try {
    const forest = tree ? decoder.decodeTree(tree) : decoder.decodeWords(words ?? []);
    const derivations = new KBest(forest.graph, decoder.checkpoint).list(forest.root, settings.k);
    return {
      input,
      forest,
      derivations,
      failure: derivations.length > 0 ? undefined : describeFailure(decoder, forest, text),
    };
  } catch (error) {
    if (error instanceof LimitError) return refuse(input, text, error.message);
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
    translations: forest
      ? derivations.map((derivation) => describeDerivation(decoder.grammar, forest.graph, derivation))
      : [],
    failure,
  };
}
