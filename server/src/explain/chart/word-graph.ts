import type { Decoder } from '../../decode/decoder';
import type { ChartForest } from '../../decode/forest';
import { classLayers } from '../../decode/open-classes';
import { Lattice } from '../../decode/text/lattice';
import { Lexicon } from '../../decode/text/lexicon';
import { Cut, cutsOf, firstLetterOf, withoutCapital } from '../../decode/text/typed-text';
import type { Grammar } from '../../model/grammar/grammar';
import { layerOf } from '../../model/grammar/layer';
import { Kind, monotoneRule, token } from '../../model/grammar/rule';
import { KnownSymbol } from '../../model/grammar/symbols';
import type { Tree } from '../../model/tree/tree';
import type { WordGraph } from './slips';

/** The pieces that an unknown word could be joined from, one of which the grammar has. */
function unknownPieces(grammar: Grammar, word: string): string[] {
  const lexicon = new Lexicon(grammar);
  return [...new Set([word, withoutCapital(word)])].flatMap((form) =>
    [...form].flatMap((_, at) => {
      const [head, tail] = [form.slice(0, at), form.slice(at)];
      return at < 2 ? [] : [...(lexicon.spelled(tail) ? [head] : []), ...(lexicon.spelled(head) ? [tail] : [])];
    }),
  );
}

/** What the grammar's words might be, beside those that it has: a word in lower case, a stem, or a word that is now cut up. */
function guessedWords(grammar: Grammar, typed: Tree[], unknown: Tree[]): string[] {
  const parts = typed.flatMap(({ label }) => {
    const cuts = grammar.declarations?.text
      ? cutsOf(label).flatMap((cut, at) => (cut === Cut.Usual ? at : []))
      : [0, label.length];
    return cuts.slice(1).map((end, at) => label.slice(cuts[at], end));
  });
  const pieces = grammar.uses('source joins') ? unknown.flatMap(({ label }) => unknownPieces(grammar, label)) : [];
  const lexicon = new Lexicon(grammar);
  return [...parts, ...unknown.map(({ label }) => withoutCapital(label)), ...pieces].filter(
    (word) => !lexicon.spelled(word) && !lexicon.spelled(withoutCapital(word)) && firstLetterOf(word) >= 0,
  );
}

/** All the ways to read a sentence as words. */
export function wordGraphOf(decoder: Decoder, { words, lattice: own }: ChartForest): WordGraph {
  const { grammar, settings, glue } = decoder;
  const { symbols } = grammar;
  const unknown = words.filter((word) => ('isKnown' in word ? word.isKnown === false : !grammar.hasWord(word.label)));
  const guesses = own ? guessedWords(grammar, own.typed, unknown) : [];
  const layer = layerOf(
    guesses.map((word) => monotoneRule(KnownSymbol.Empty, [token(Kind.Word, symbols.intern(word))])),
  );
  const lattice =
    own && guesses.length > 0 ? new Lattice(grammar.withLayers([...grammar.layers, layer]), own.typed) : own;
  const copies = settings.fallback ? unknown.map(({ label }) => decoder.builtIn.copyWord(label).layer) : [];
  const fixed = [
    ...classLayers(grammar, lattice?.open ?? words.map(({ label }) => label)),
    ...(glue ? [glue] : []),
    ...new Set(copies),
  ];
  if (!lattice) {
    const arcs = words.map(({ label }, at) => [{ word: symbols.intern(label), end: at + 1 }]);
    return { arcs, sentences: [{ start: 0, ends: [words.length] }], spanOf: (from, to) => [from, to], fixed };
  }
  const wordAt = (position: number): number => {
    const { start } = lattice.words.findLast(({ from }) => from <= position) ?? words[0];
    return Math.max(
      0,
      words.findLastIndex((word) => word.start <= start),
    );
  };
  return {
    arcs: lattice.arcs,
    sentences: lattice.sentences,
    spanOf: (from, to) => [wordAt(from), wordAt(Math.max(from, to - 1)) + 1],
    fixed,
  };
}
