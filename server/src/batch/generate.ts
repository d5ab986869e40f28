import { UsageError } from '../base/errors';
import { plural } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { inputsOf } from '../explain/setup-inputs';
import { countOf } from '../generate/all-pairs';
import { generate, generationOf, wordsOfExamples, type Generation } from '../generate/generate';
import { Language } from '../generate/language';
import type { Pair } from '../generate/pair';
import { judgePair } from '../testing/samples';
import type { Setup } from '../workspace/setups/setup';
import type { DecodingOptions } from './options';
import { otherExamplesOnDisk } from './other-examples';
import type { Reporter } from './reporter';
import { loadDecoder, setupOfFolder } from './setup';

export const PAIR_FORMATS = ['tsv', 'jsonl', 'examples'] as const;

export interface GeneratePairsOptions extends DecodingOptions, Omit<Generation, 'mode'> {
  n?: number;
  seed?: number;
  all?: boolean;
  cover?: boolean;
  count?: boolean;
  format: (typeof PAIR_FORMATS)[number];
}

const CHUNK_LENGTH = 1 << 16;
/** All that some reader of lines or fields would part at. */
// eslint-disable-next-line no-control-regex -- Python's splitlines parts at these
const BREAKS = /[\t-\r\x1c-\x1e\x85\u2028\u2029]/g;

/** A pair's target is expected as the best only if it is. Nothing, for a source that cannot be an example. */
function asExample(decoder: Decoder, pair: Pair): string | undefined {
  const { isInput, isBest } = judgePair(decoder, pair);
  return isInput ? `${pair.source}\n${`${isBest ? '=>' : '~>'} ${pair.target}`.trimEnd()}\n\n` : undefined;
}

function formatPair(decoder: Decoder, format: GeneratePairsOptions['format'], pair: Pair): string | undefined {
  if (format === 'examples') return asExample(decoder, pair);
  if (format === 'tsv') return `${pair.source.replace(BREAKS, ' ')}\t${pair.target.replace(BREAKS, ' ')}\n`;
  return `${JSON.stringify(pair).replace(BREAKS, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}

/** The words with which open classes are written. */
async function classWordsOnDisk(decoder: Decoder, setup: Setup): Promise<string[]> {
  const hasClasses = decoder.grammar.layers.some(({ classes }) => classes.length > 0);
  return hasClasses ? wordsOfExamples(inputsOf(decoder, await otherExamplesOnDisk(setup))) : [];
}

export async function generatePairs(options: GeneratePairsOptions, reporter: Reporter): Promise<boolean> {
  const { n, all, cover, count, depth, sentences, format } = options;
  if ([n !== undefined, all, cover, count].filter(Boolean).length !== 1)
    throw new UsageError('Give one of -n NUMBER, --all, --cover and --count.');
  const generation = generationOf({ ...options, all: all ?? count }, (name) => (name === 'n' ? '-n' : `--${name}`));
  const setup = await setupOfFolder(options, reporter);
  const loaded = await loadDecoder(setup, reporter);
  const decoder = loaded.decoder.varied({ k: 1 });
  if (count) {
    const total = countOf(new Language(sentences ? decoder.ofSentences : decoder), depth);
    await reporter.print(`${total ?? 'infinite'}\n`);
    return !loaded.hasErrors;
  }
  let [chunk, made, skipped] = ['', 0, 0];
  try {
    for (const pair of generate(decoder, await classWordsOnDisk(decoder, setup), generation, (message) =>
      reporter.notice(message),
    )) {
      const text = formatPair(decoder, format, pair);
      skipped += Number(text === undefined);
      made++;
      if ((chunk += text ?? '').length < CHUNK_LENGTH) continue;
      await reporter.print(chunk);
      chunk = '';
      if (n !== undefined) reporter.progress('Generating', made / n);
    }
  } finally {
    reporter.progress('Generating');
    await reporter.print(chunk);
  }
  if (skipped > 0)
    reporter.notice(
      `${plural(skipped, 'pair')} left out, since an .examples file would misread the source, or it has <LABEL> for an open class. Use another format, or write one example with a word of the class.`,
    );
  return !loaded.hasErrors;
}
