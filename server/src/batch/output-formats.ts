import type { SourceText } from '../base/source-text';
import { formatNumber } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation } from '../decode/derivation';
import { featuresOf } from '../decode/features';
import { preorderedWords } from '../explain/preordering';
import { bracketsOf } from '../explain/target-tree';
import { describeResult, translateInput, type Decoded } from '../explain/translate';
import type { Input } from '../syntax/inputs/inputs';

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
  // Each result ends its line, so that a reader of a pipe has it at once.
  json: {
    listsAll: true,
    before: '[\n',
    write: (decoder, decoded, id, text) =>
      `${id > 0 ? ',' : ''}${JSON.stringify({ id, ...describeResult(decoder, decoded, text) })}\n`,
    after: ']\n',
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

/** What `translate` has to say of one input. */
export interface Printed {
  output: string;
  /** Its line and column, and why it has no translation. */
  failure?: { place: string; reason: string };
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
  return { output, failure: { place: `${line + 1}:${character + 1}`, reason: decoded.failure.message } };
}
