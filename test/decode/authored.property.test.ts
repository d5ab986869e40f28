import assert from 'node:assert/strict';
import { finish } from '../../server/src/base/cancellation';
import { convert } from '../../server/src/convert/convert';
import { decodeInput } from '../../server/src/decode/decode-input';
import { countDerivations } from '../../server/src/decode/derivation-count';
import { derivationOf } from '../../server/src/explain/expectation';
import { describeResult, translateInput } from '../../server/src/explain/translate';
import { sound } from '../support/authored';
import { derivationsOfSentence, derivationsOfTree, finishedText } from '../support/authored-oracle';
import { decoderFor, inputOf } from '../support/decoding';
import { randomAuthored, spellAuthored, spellTree } from '../support/random-authored';
import { seeded } from '../support/random-grammars';

const ALL = ['choices', 'joins', 'copies', 'rewrites'];
const K = 100_000;

/** Runs the check on each input of many grammars, and makes sure that enough of them have a translation. */
async function forRandomGrammars(hasTrees, uses, runs, check, settings = {}) {
  const { seed: first, numRuns } = seeded(runs);
  let translated = 0;
  for (let seed = first; seed < first + numRuns; seed++) {
    const grammar = randomAuthored(seed, hasTrees, uses);
    const files = spellAuthored(grammar);
    const own = await sound(files, { k: K, ...settings });
    for (const given of grammar.inputs) {
      const input = hasTrees ? spellTree(given) : given;
      const derivations = (hasTrees ? derivationsOfTree : derivationsOfSentence)(grammar, given);
      if (derivations.length > 2000) continue;
      translated += Number(derivations.length > 0);
      try {
        await check({ grammar, own, input, derivations });
      } catch (error) {
        error.message += `\nSEED=${seed} RUNS=1, on ${input}\n${Object.values(files).join('\n')}`;
        throw error;
      }
    }
  }
  assert.ok(numRuns < 20 || translated > numRuns, `only ${translated} inputs had a translation`);
}

function bestScores(grammar, derivations, extra = () => 0) {
  const best = {};
  for (const derivation of derivations) {
    const text = finishedText(grammar, derivation.written);
    best[text] = Math.max(best[text] ?? -Infinity, derivation.score + extra(derivation));
  }
  return best;
}

const rounded = (entries) =>
  Object.fromEntries(entries.map(([text, score]) => [text, Math.round(score * 1e4) / 1e4 + 0]));
const scoresOf = ({ translations }) => rounded(translations.map(({ text, score }) => [text, score]));
const assertScores = (result, expected) => {
  assert.deepEqual(scoresOf(result), rounded(Object.entries(expected)));
  assert.equal(result.translations.length, Object.keys(expected).length);
};

function forestOf({ decoder }, content) {
  const { input, text } = inputOf(content);
  return decodeInput(decoder, input, text).forest;
}

for (const hasTrees of [false, true]) {
  describe(`version 2 of ${hasTrees ? 'xRs' : 'SCFG'}, against brute force over all assignments`, () => {
    for (const uses of [[], ALL])
      it(`gives the same strings, scores and numbers of derivations, with ${['attributes', ...uses].join(', ')}`, () =>
        forRandomGrammars(hasTrees, uses, 300, ({ grammar, own, input, derivations }) => {
          assertScores(own.translate(input), bestScores(grammar, derivations));
          const { graph, root } = forestOf(own, input);
          assert.equal(countDerivations(graph, root), BigInt(derivations.length));
        }));

    it('derives just the finished texts that there are, each at its best score', () =>
      forRandomGrammars(hasTrees, ALL, 200, ({ grammar, own, input, derivations }) => {
        const [best, forest] = [bestScores(grammar, derivations), forestOf(own, input)];
        const near = Object.keys(best)
          .slice(0, 5)
          .flatMap((text) => [text, text.replace(' ', ''), text.replace('kl', 'k l'), `${text} k`.trim()]);
        for (const text of near)
          assert.equal(
            derivationOf(own.decoder, forest, text)?.score,
            best[text] === undefined ? undefined : best[text] + 0,
            text,
          );
      }));

    it('gives a cause for every failure and every text that it lacks, and blames attributes just where they are the cause', () =>
      forRandomGrammars(
        hasTrees,
        ALL,
        40,
        ({ grammar, own, input, derivations }) => {
          const { causes, translations } = own.explain(input, 'm k m k l');
          assert.equal(translations.length > 0, derivations.length > 0);
          assert.ok(causes.length > 0 || translations[0].text === 'm k m k l');
          if (derivations.length > 0 || hasTrees) return;
          const free = { rules: grammar.rules.map((rule) => ({ ...rule, tests: [] })) };
          // With an expectation, the edit that gives it may lie elsewhere.
          assert.equal(
            own.explain(input).causes[0].code === 'attribute-clash',
            derivationsOfSentence(free, input).length > 0,
          );
        },
        { k: 3 },
      ));

    it('lets a language model see what is output, before joins and rewrites', () => {
      // A bigram model: every word costs 1, but "l" after "k" costs 0.25.
      const unigrams = ['<s>', '</s>', 'k', 'l', 'kl'].map((word) => `-1\t${word}\t0`).join('\n');
      const lm = `\\data\\\nngram 1=5\nngram 2=1\n\n\\1-grams:\n${unigrams}\n\n\\2-grams:\n-0.25\tk l\n\n\\end\\\n`;
      const ofModel = ({ written }) =>
        [...written.filter((word) => word !== '&+'), '</s>'].reduce(
          (sum, word, at, words) => sum - (word === 'l' && words[at - 1] === 'k' ? 0.25 : 1),
          0,
        );
      const check = ({ grammar, own, input, derivations }) =>
        assertScores(own.translate(input), bestScores(grammar, derivations, ofModel));
      return Promise.all(
        [ALL, ['joins', 'rewrites']].map((uses) =>
          forRandomGrammars(hasTrees, uses, 60, check, { lm, k: 3000, popLimit: K }),
        ),
      );
    });

    for (const to of hasTrees ? ['xrs', 'travatar', 'tiburon'] : ['cdec'])
      it(`converts to ${to} with the same translations and scores, or says what differs`, async () => {
        const converted = new Map();
        let compared = 0;
        await forRandomGrammars(hasTrees, ['choices'], 250, ({ grammar, own, input, derivations }) => {
          if (!converted.has(own)) {
            const lines = [];
            const { lost, notices } = finish(convert(own.grammar, to, (line) => lines.push(`${line}\n`)));
            const differs = lost > 0 || notices.some((notice) => notice.includes('With its labels split'));
            converted.set(own, differs ? undefined : decoderFor(lines.join(''), { dialect: to, k: K, goal: 'S' }));
          }
          const [decoder, { input: read, text }] = [converted.get(own), inputOf(input)];
          if (!decoder) return;
          compared += Number(derivations.length > 0);
          assertScores(
            describeResult(decoder, translateInput(decoder, read, text), text),
            bestScores(grammar, derivations),
          );
        });
        assert.ok(compared >= 10 || process.env.RUNS, `only ${compared} were compared`);
      });
  });
}
