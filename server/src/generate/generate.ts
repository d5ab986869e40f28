import { UsageError, UserError } from '../base/errors';
import { limits } from '../base/limits';
import { seededRandom } from '../base/random';
import { fileName, listOf, plural } from '../base/wording';
import type { Decoder } from '../decode/decoder';
import { wordsOfInput, type Input } from '../syntax/inputs/inputs';
import { allPairs } from './all-pairs';
import { ShortPairs } from './cover';
import { Language } from './language';
import type { Pair } from './pair';
import { checkDepth, Sampler } from './sampler';

// What the command, the library and the editor ask of a grammar's language.

export interface Generation {
  /** So many random pairs; every distinct pair; or a few that use every rule. */
  mode: { n: number; seed?: number } | 'all' | 'cover';
  depth?: number;
  /** For tree rules: writes the words of a source, and not its tree. */
  sentences?: boolean;
}

/** Checks what a user has asked for. `spell` gives an option the name that they know it by. */
export function generationOf(
  {
    n,
    seed,
    all,
    cover,
    depth,
    sentences,
  }: { n?: number; seed?: number; all?: boolean; cover?: boolean } & Omit<Generation, 'mode'>,
  spell: (name: string) => string,
): Generation {
  if ([n !== undefined, all, cover].filter(Boolean).length !== 1)
    throw new UsageError(`Give one of ${listOf(['n', 'all', 'cover'].map(spell))}.`);
  for (const [name, value, least, most] of [
    ['n', n, 0, Number.MAX_SAFE_INTEGER],
    ['seed', seed, 0, 2 ** 32 - 1],
    ['depth', depth, 1, limits.generatedDepth],
  ] as const)
    if (value !== undefined && !(Number.isInteger(value) && value >= least && value <= most))
      throw new UsageError(`${spell(name)} must be a whole number from ${least} to ${most}.`);
  if (seed !== undefined && n === undefined) throw new UsageError(`${spell('seed')} goes with ${spell('n')}.`);
  if (depth !== undefined && cover)
    throw new UsageError(`${spell('cover')} gives the shortest pairs, and takes no ${spell('depth')}.`);
  return { mode: n === undefined ? (all ? 'all' : 'cover') : { n, seed }, depth, sentences };
}

/** The words of some inputs, with closing punctuation split off as `@text` would. */
export function wordsOfExamples(inputs: Iterable<{ input: Input }>): string[] {
  const words = Array.from(inputs, ({ input }) => wordsOfInput(input)).flat();
  return [...new Set(words.map((word) => word.replace(/(?<=[\p{L}\p{N}])[.,;:!?]+$/u, '')))];
}

export function languageOf(decoder: Decoder, words: readonly string[], sentences = false): Language {
  const language = new Language(sentences ? decoder.ofSentences : decoder, words);
  const { goal, grammar } = language;
  if (!language.isEmpty) return language;
  if (grammar.labels.length === 0) throw new UserError('The grammar has no rule yet, so there is nothing to generate.');
  throw new UserError(
    grammar.hasRulesFor(goal)
      ? `No derivation of ${goal} comes to an end with its attributes in agreement. Run "treeloom check" to find the labels that lack rules.`
      : `There is no rule for the goal ${goal}. Name another label as the goal.`,
  );
}

/** `notice` hears of what had to be left out. */
export function* generate(
  decoder: Decoder,
  words: readonly string[],
  { mode, depth, sentences }: Generation,
  notice: (message: string) => void,
): Generator<Pair> {
  const language = languageOf(decoder, words, sentences);
  if (typeof mode === 'object') {
    const sampler = new Sampler(language, seededRandom(mode.seed ?? Math.floor(Math.random() * 2 ** 31)), depth);
    for (let count = 0; count < mode.n; count++) yield sampler.next();
  } else if (mode === 'all') {
    if (depth !== undefined) checkDepth(language, depth);
    let count = 0;
    yield* allPairs(language, depth, () => count++);
    if (count > 0)
      notice(
        `${plural(count, 'derivation')} ${count === 1 ? 'is' : 'are'} left out for having no source word, or too many words.`,
      );
  } else {
    const pairs = new ShortPairs(language);
    yield* pairs.cover();
    const unused = new Set<string>();
    for (const { file, store } of language.grammar.layers)
      for (const line of Array.from(store.addresses.view(), (address) => store.line(address)))
        if (file !== undefined && !pairs.has(`${line} ${file}`)) unused.add(`line ${line + 1} of ${fileName(file)}`);
    if (unused.size > 0) notice(`No derivation of ${language.goal} can use ${listOf([...unused], 10, 'or')}.`);
  }
}
