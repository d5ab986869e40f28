import type { Work } from '../base/cancellation';
import { isSameText } from '../base/escapes';
import { seededRandom } from '../base/random';
import { SourceText } from '../base/source-text';
import { decodeInput, type Decoding } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation } from '../decode/derivation';
import type { JudgedPair } from '../explain/report';
import type { Language } from '../generate/language';
import type { Pair } from '../generate/pair';
import { Sampler } from '../generate/sampler';
import { inputOfExample, readExamples, type Example } from '../syntax/inputs/examples';
import { wordsOfInput } from '../syntax/inputs/inputs';

// Generated pairs as examples: what the decoder makes of them, and what the author has said of them.

/** Samples are to be read, so a long one is taken only for lack of others. */
const READABLE_WORDS = 15;
const DRAWS_PER_SAMPLE = 10;

/** Nothing, for a source that an `.examples` file would misread. */
export function readAsExample({ source, target }: Pair): { example: Example; text: SourceText } | undefined {
  const text = new SourceText(`${source}\n=> ${target}`);
  const { examples } = readExamples(text.bytes);
  return examples.length === 1 && examples[0].claims.length === 1 ? { example: examples[0], text } : undefined;
}

export function decodePair(decoder: Decoder, pair: Pair): Decoding | undefined {
  const read = readAsExample(pair);
  return read && decodeInput(decoder, inputOfExample(read.example, read.text), read.text);
}

export function judgePair(decoder: Decoder, pair: Pair): JudgedPair | undefined {
  const decoded = decodePair(decoder, pair);
  if (!decoded) return undefined;
  const best = decoded.derivations.at(0);
  const isBest = best !== undefined && isSameText(textOfDerivation(decoder.grammar, best), pair.target);
  return { ...pair, words: wordsOfInput(decoded.input).join(' '), isBest };
}

/** The same for all ways to space an input. */
export function keyOfSource(source: string): string {
  return source
    .replace(/\s*([()])\s*/g, '$1')
    .replace(/\s+/g, ' ')
    .normalize();
}

function claimsIn(texts: SourceText[]): Map<string, Example['claims']> {
  const claims = new Map<string, Example['claims']>();
  for (const text of texts)
    for (const example of readExamples(text.bytes).examples) {
      const key = keyOfSource(text.slice(example.input));
      claims.set(key, [...(claims.get(key) ?? []), ...example.claims]);
    }
  return claims;
}

/** Up to `count` distinct random pairs, shortest first. `examples` are the texts of the setup's `.examples` files. */
export function* samplesOf(
  language: Language,
  count: number,
  seed: number,
  examples: SourceText[],
): Work<JudgedPair[]> {
  const [decoder, sampler] = [language.decoder.varied({ k: 1 }), new Sampler(language, seededRandom(seed))];
  const lengthOf = ({ source }: Pair): number => source.replace(/\(\S+ /g, '').split(' ').length;
  const [readable, long] = [new Map<string, Pair>(), new Map<string, Pair>()];
  for (let draws = 0; draws < count * DRAWS_PER_SAMPLE && readable.size < count; draws++) {
    const pair = sampler.next();
    yield void (lengthOf(pair) <= READABLE_WORDS ? readable : long).set(`${pair.source}\n${pair.target}`, pair);
  }
  const byLength = (pairs: Map<string, Pair>): Pair[] => [...pairs.values()].sort((a, b) => lengthOf(a) - lengthOf(b));
  const [claims, samples] = [claimsIn(examples), new Array<JudgedPair>()];
  for (const pair of [...byLength(readable), ...byLength(long)].slice(0, count)) {
    const judged = judgePair(decoder, pair);
    const claim = claims
      .get(keyOfSource(pair.source))
      ?.find(({ kind, text }) => isSameText(text, pair.target) || (kind === 'forbidden' && text === ''));
    if (judged) samples.push({ ...judged, known: claim && (claim.kind === 'forbidden' ? 'forbidden' : 'expected') });
    yield;
  }
  return samples;
}
