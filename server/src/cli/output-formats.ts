import { featuresOf, targetTreeOf, textOfDerivation } from '../analysis/describe-derivation';
import { describeResult, type Decoded } from '../analysis/translate';
import type { Decoder } from '../decode/decoder';
import type { SourceText } from '../text/source-text';
import { formatNumber } from '../text/wording';

export interface OutputFormat {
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
    write: ({ grammar }, { derivations }, id) =>
      derivations
        .map((derivation) => {
          const features = featuresOf(grammar, derivation).map(
            ([name, value]) => `${name}=${formatNumber(value, DIGITS)}`,
          );
          return `${id} ||| ${textOfDerivation(grammar, derivation)} ||| ${features.join(' ')} ||| ${formatNumber(derivation.score, DIGITS)}\n`;
        })
        .join(''),
  },
  json: {
    before: '[',
    write: (decoder, decoded, id, text) =>
      `${id > 0 ? ',' : ''}\n${JSON.stringify({ id, ...describeResult(decoder, decoded, text) })}`,
    after: '\n]\n',
  },
  tree: {
    write: ({ grammar }, { forest, derivations }) =>
      `${forest && derivations.length > 0 ? targetTreeOf(grammar, forest.graph, derivations[0]) : ''}\n`,
  },
} satisfies Record<string, OutputFormat>;
