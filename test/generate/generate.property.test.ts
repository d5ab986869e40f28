import assert from 'node:assert/strict';
import { countOf } from '../../server/src/generate/all-pairs';
import { generate } from '../../server/src/generate/generate';
import { Language } from '../../server/src/generate/language';
import { nextWords } from '../../server/src/generate/next-words';
import { sound } from '../support/authored';
import {
  derivationsOfDepth,
  derivationsOfSentence,
  derivationsOfTree,
  finishedText,
  joined,
} from '../support/authored-oracle';
import { inputOf } from '../support/decoding';
import { randomAuthored, spellAuthored } from '../support/random-authored';
import { seeded } from '../support/random-grammars';

const ALL = ['choices', 'joins', 'copies', 'rewrites'];
const DEPTH = 3;

/** The rules in which a label has only later labels below it, so that the language is finite. */
const withoutRecursion = (grammar) => ({
  ...grammar,
  rules: grammar.rules.filter(({ labels, source }) =>
    source.every((item) => !item.labels || 'SAB'.indexOf(item.labels[0]) > 'SAB'.indexOf(labels[0])),
  ),
});

/** Runs the check on many grammars, and makes sure that enough of them derive something. */
async function forRandomGrammars({ runs, hasTrees = false, uses = ALL, change = (grammar) => grammar }, check) {
  const { seed: first, numRuns } = seeded(runs);
  let checked = 0;
  for (let seed = first; seed < first + numRuns; seed++) {
    const grammar = change(randomAuthored(seed, hasTrees, uses));
    const files = spellAuthored(grammar);
    let derivations;
    try {
      derivations = hasTrees ? undefined : derivationsOfDepth(grammar, DEPTH);
    } catch (error) {
      if (error instanceof RangeError) continue;
      throw error;
    }
    if (grammar.rules.length === 0) continue;
    const own = await sound(files, { goal: 'S', glue: false });
    const pairsOf = (mode, depth) => [...generate(own.decoder, [], { mode, depth }, () => {})];
    const language = new Language(own.decoder);
    try {
      if (derivations) assert.equal(countOf(language, DEPTH), BigInt(derivations.length));
      if (derivations?.length === 0 || language.isEmpty) continue;
      check({ grammar, own, language, derivations, pairsOf, seed });
      checked++;
    } catch (error) {
      error.message += `\nSEED=${seed} RUNS=1\n${Object.values(files).join('\n')}`;
      throw error;
    }
  }
  assert.ok(numRuns < 20 || checked > numRuns / 4, `only ${checked} grammars derived something`);
}

const keyOf = ({ source, target }) => `${source}\t${target}`;
const keyIn = (grammar, { source, written }) =>
  keyOf({ source: joined(source).join(' '), target: finishedText(grammar, written) });
const treeOf = (text) =>
  JSON.parse(
    text
      .replace(/[^\s()]+/g, '"$&"')
      .replaceAll(' ', ',')
      .replaceAll('(', '[')
      .replaceAll(')', ']'),
  );

describe('generating, against brute force', () => {
  it('counts the derivations within a depth, and lists each distinct pair once', () =>
    forRandomGrammars({ runs: 200 }, ({ grammar, derivations, pairsOf }) =>
      assert.deepEqual(
        pairsOf('all', DEPTH).map(keyOf).sort(),
        [...new Set(derivations.map((each) => keyIn(grammar, each)))].sort(),
      ),
    ));

  it('counts and lists a finite language with no depth given', () =>
    forRandomGrammars({ runs: 100, change: withoutRecursion }, ({ grammar, language, derivations, pairsOf }) => {
      assert.equal(countOf(language), BigInt(derivations.length));
      assert.equal(pairsOf('all').length, new Set(derivations.map((each) => keyIn(grammar, each))).size);
    }));

  for (const hasTrees of [false, true])
    it(`makes only pairs that the ${hasTrees ? 'xRs' : 'SCFG'} rules derive`, () =>
      forRandomGrammars({ runs: 100, hasTrees }, ({ grammar, language, pairsOf, seed }) => {
        const pairs = [...pairsOf({ n: 10, seed }, language.depths[0] + 1), ...pairsOf('cover')];
        for (const { source, target } of pairs.filter(({ source }) => source.replace(/[^ab]/g, '').length <= 5)) {
          const derivations = hasTrees
            ? derivationsOfTree(grammar, treeOf(source))
            : derivationsOfSentence(grammar, source);
          assert.ok(
            derivations.some(({ written }) => finishedText(grammar, written) === target),
            `${source} -> ${target}`,
          );
        }
      }));

  it('covers every rule that a derivation can use', () =>
    forRandomGrammars({ runs: 100, change: withoutRecursion }, ({ grammar, derivations, pairsOf }) => {
      const keys = new Set(pairsOf('cover').map(keyOf));
      const used = (some) =>
        new Set(
          some.flatMap(({ rules }) => rules.filter(({ source }) => source.some((item) => typeof item !== 'string'))),
        );
      // Rules of words alone may be rows of one template, which is one written rule.
      assert.deepEqual(used(derivations.filter((each) => keys.has(keyIn(grammar, each)))), used(derivations));
    }));

  it('draws each pair as often as its derivations are likely', () =>
    forRandomGrammars({ runs: 60 }, ({ grammar, derivations, pairsOf, seed }) => {
      const [n, shares, counts] = [4000, new Map(), new Map()];
      const total = derivations.reduce((sum, { probability }) => sum + probability, 0);
      for (const each of derivations)
        shares.set(keyIn(grammar, each), (shares.get(keyIn(grammar, each)) ?? 0) + each.probability / total);
      for (const key of pairsOf({ n, seed }, DEPTH).map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
      assert.deepEqual(
        [...counts.keys()].filter((key) => !shares.has(key)),
        [],
      );
      // Six standard deviations, and some slack for the rarest pairs.
      for (const [key, share] of shares)
        assert.ok(
          Math.abs((counts.get(key) ?? 0) - n * share) <= 6 * Math.sqrt(n * share * Math.max(0, 1 - share)) + 5,
          `${key} came ${counts.get(key)} times, not ${n * share}`,
        );
    }));

  it('offers just the words that can come next', () =>
    forRandomGrammars({ runs: 150, change: withoutRecursion }, ({ language, derivations }) => {
      const sentences = [...new Set(derivations.map(({ source }) => joined(source).join(' ')))].map((text) =>
        text.split(' '),
      );
      const starts = new Set([
        '',
        'a',
        'b b',
        'a b a',
        ...sentences.slice(0, 8).flatMap((words) => words.map((_, at) => words.slice(0, at + 1).join(' '))),
      ]);
      for (const start of starts) {
        const typed = start.split(' ').filter(Boolean);
        const rests = sentences
          .filter((words) => typed.every((word, at) => words[at] === word))
          .map((words) => words.slice(typed.length));
        // A word of more pieces than the limit is not offered.
        if (rests.some(([word = '']) => word.length > 6)) continue;
        const { words, isSentence } = nextWords(language, start === '' ? [] : inputOf(start).input.words);
        assert.deepEqual(
          { words, isSentence },
          {
            words: [...new Set(rests.flatMap((rest) => rest.slice(0, 1)))].sort(),
            isSentence: rests.some(({ length }) => length === 0),
          },
          `after "${start}"`,
        );
      }
    }));
});
