import type { SourceText } from '../base/source-text';
import { formatNumber } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { featuresOf, textOfDerivation } from '../explain/describe-derivation';
import { preorderedWords } from '../explain/preordering';
import { bracketsOf } from '../explain/target-tree';
import { describeResult, type Decoded } from '../explain/translate';

export interface OutputFormat {
  /** Whether it prints the k best, and not just the best. */
  listsAll?: true;
  before?: string;
  write(decoder: Decoder, decoded: Decoded, id: number, text: SourceText): string;
  after?: string;
}

/** Enough that a fallback's large cost does not round away the rest of a score. */
const DIGITS = 10;

export const outputFormats = {
  text: {
    write: ({ grammar }, { derivations }) =>
      `${derivations.length > 0 ? textOfDerivation(grammar, derivations[0]) : ''}\n`,
  },
  nbest: {
    listsAll: true,
    write: (decoder, { derivations, input }, id) =>
      derivations
        .map((derivation) => {
          const features = featuresOf(decoder, derivation).map(
            ([name, value]) => `${name}=${formatNumber(value, DIGITS)}`,
          );
          return `${input.id ?? id} ||| ${textOfDerivation(decoder.grammar, derivation)} ||| ${features.join(' ')} ||| ${formatNumber(derivation.score, DIGITS)}\n`;
        })
        .join(''),
  },
  json: {
    listsAll: true,
    before: '[',
    write: (decoder, decoded, id, text) =>
      `${id > 0 ? ',' : ''}\n${JSON.stringify({ id, ...describeResult(decoder, decoded, text) })}`,
    after: '\n]\n',
  },
  tree: {
    write: ({ grammar }, { derivations }) => `${derivations.length > 0 ? bracketsOf(grammar, derivations[0]) : ''}\n`,
  },
  preorder: {
    write: ({ grammar }, { derivations }) =>
      `${derivations.length > 0 ? preorderedWords(grammar, derivations[0]).join(' ') : ''}\n`,
  },
} satisfies Record<string, OutputFormat>;

export type FormatName = keyof typeof outputFormats;
