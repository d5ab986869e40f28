import type { Work } from '../base/cancellation';
import { isSameText } from '../base/escapes';
import { seededRandom } from '../base/random';
import { SourceText } from '../base/source-text';
import { decodeInput, type Decoding } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import { textOfDerivation } from '../decode/derivation';
import type { JudgedPair } from '../explain/report';
import type { Language } from '../generate/language';
import { sourceLength, type Pair } from '../generate/pair';
import { Sampler } from '../generate/sampler';
import { inputOfExample, readExamples, type Claim, type Example } from '../syntax/inputs/examples';
import { wordsOfInput, type Input } from '../syntax/inputs/inputs';

// Generated pairs as examples: what the decoder makes of them, and what the author has said of them.

/** Samples are to be read, so a long one is taken only for lack of others. */
const READABLE_WORDS = 15;
const DRAWS_PER_SAMPLE = 10;

/** Nothing for a source that an `.examples` file would misread. */
export function readAsExample({ source, target }: Pair): { example: Example; text: SourceText } | undefined {
  const text = new SourceText(`${source}\n=> ${target}`);
  const { examples } = readExamples(text.bytes);
  return examples.length === 1 && examples[0].claims.length === 1 ? { example: examples[0], text } : undefined;
}

export function decodePair(decoder: Decoder, pair: Pair): Decoding | undefined {
  const read = readAsExample(pair);
  return read && decodeInput(decoder, inputOfExample(read.example, read.text), read.text);
}

export function judgePair(decoder: Decoder, pair: Pair): JudgedPair {
  const decoded = decodePair(decoder, pair);
  const best = decoded?.derivations.at(0);
  const isBest = best !== undefined && isSameText(textOfDerivation(decoder.grammar, best), pair.target);
  return {
    ...pair,
    words: decoded ? wordsOfInput(decoded.input).join(' ') : pair.source,
    isBest,
    isInput: best !== undefined,
  };
}

/** The same for all ways to space an input. */
export function keyOfSource(source: string): string {
  return source
    .replace(/\s*([()])\s*/g, '$1')
    .replace(/\s+/g, ' ')
    .normalize();
}

/** Samples have no opening capital or full stop, and have a space before each mark. An author's examples may differ. */
function asSpoken(text: string): string {
  return text
    .normalize()
    .replace(/ (?=\p{P})/gu, '')
    .replace(/[.。]$/, '')
    .replace(/\p{L}/u, (letter) => letter.toLowerCase());
}

/** What an example says of a pair, if it is about that pair. A sentence stands for any tree with its words. */
export function claimAbout(
  { input, claims }: Example,
  text: SourceText,
  own: Input,
  { source, target }: Pair,
): Claim | undefined {
  const isSame =
    input.tree && own.tree
      ? keyOfSource(text.slice(input)) === keyOfSource(source)
      : asSpoken(wordsOfInput(input).join(' ')) === asSpoken(wordsOfInput(own).join(' '));
  const isAbout = ({ kind, text: words }: Claim): boolean =>
    asSpoken(words) === asSpoken(target) || (kind === 'forbidden' && words === '');
  return isSame ? claims.find(isAbout) : undefined;
}

/** Up to `count` distinct random pairs, shortest first. `examples` are the texts of the setup's `.examples` files. */
export function* samplesOf(
  language: Language,
  count: number,
  seed: number,
  examples: SourceText[],
): Work<JudgedPair[]> {
  const [decoder, sampler] = [language.decoder.varied({ k: 1 }), new Sampler(language, seededRandom(seed))];
  const [readable, long] = [new Map<string, Pair>(), new Map<string, Pair>()];
  for (let draws = 0; draws < count * DRAWS_PER_SAMPLE && readable.size < count; draws++) {
    const pair = sampler.next();
    yield void (sourceLength(pair) <= READABLE_WORDS ? readable : long).set(`${pair.source}\n${pair.target}`, pair);
  }
  const byLength = (pairs: Map<string, Pair>): Pair[] =>
    [...pairs.values()].sort((a, b) => sourceLength(a) - sourceLength(b));
  const written = examples.flatMap((text) => readExamples(text.bytes).examples.map((example) => ({ example, text })));
  const samples: JudgedPair[] = [];
  for (const pair of [...byLength(readable), ...byLength(long)].slice(0, count)) {
    const own = readAsExample(pair)?.example.input;
    const [claim] = own ? written.flatMap(({ example, text }) => claimAbout(example, text, own, pair) ?? []) : [];
    samples.push({
      ...judgePair(decoder, pair),
      known: claim && (claim.kind === 'forbidden' ? 'forbidden' : 'expected'),
    });
    yield;
  }
  return samples;
}
