import assert from 'node:assert/strict';
import fc from 'fast-check';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { awkwardGrammar, derivations } from '../support/awkward-grammars';
import { converted, formatted, unportable } from '../support/conversion';
import { documentOf } from '../support/marked';
import { cdec, joshua, SENTENCES, tiburon, travatar, TREES_AS_THEY_ARE } from '../support/peers';
import { seeded } from '../support/random-grammars';

const symbolsOf = ({ label, children }) => [label, ...children.flatMap(symbolsOf)];

function penn({ label, children }) {
  return children.length > 0 ? `(${label} ${children.map(penn).join(' ')})` : label;
}

/** As the notice of the conversion asks. */
function quoted(symbol) {
  return symbol === '"' || (/[().:@#]|->|^\*e\*$/.test(symbol) && !symbol.includes('"')) ? `"${symbol}"` : symbol;
}

function functional({ label, children }) {
  return quoted(label) + (children.length > 0 ? `(${children.map(functional).join(' ')})` : '');
}

const GOAL_RULE = '[GOAL] ||| <s> [S,1] </s> ||| <s> [S,1] </s> ||| 0\n';
const sentence = ({ words }) => words.join(' ');

/** `unreadable` matches the symbols that the peer does not take in its input, whatever the table. */
const JOBS = [
  {
    dialect: 'travatar',
    hasTrees: true,
    unreadable: /[()]/,
    decode: (table, samples) =>
      travatar(
        table,
        samples.map(({ tree }) => penn(tree)),
        TREES_AS_THEY_ARE,
      ),
  },
  {
    dialect: 'travatar',
    hasTrees: false,
    decode: (table, samples) => travatar(table, samples.map(sentence), SENTENCES),
  },
  {
    dialect: 'cdec',
    hasTrees: true,
    unreadable: /[()]|^\[.+\]$|\|\|\|/,
    decode: (table, samples) =>
      cdec(
        table,
        samples.map(({ tree }) => penn(tree)),
        'formalism=t2s\n',
      ),
  },
  {
    dialect: 'cdec',
    hasTrees: false,
    unreadable: /\|\|\|/,
    decode: (table, samples) => cdec(table, samples.map(sentence), 'formalism=scfg\nscfg_no_hiero_glue_grammar=true\n'),
  },
  {
    dialect: 'joshua',
    hasTrees: false,
    unreadable: /\|\|\||\[.+\]/,
    decode: (table, samples) => joshua(table, GOAL_RULE, samples.map(sentence)),
  },
  {
    dialect: 'tiburon',
    hasTrees: true,
    spell: quoted,
    decode: (table, samples) =>
      tiburon(
        table,
        samples.map(({ tree }) => functional(tree)),
      ),
  },
];

const BLANKS = [' ', '  ', '   ', '    ', '\t', ' \t'];
const ENDS = ['', ' ', '  ', '\t', ' |||', ' ||| ', ' |||  ', ' ||| 0-0'];

/** Ways to write a line that leave its meaning to Treeloom as it is. `pick` chooses from a list. */
const VARIATIONS = [
  (line) => line,
  (line, pick) => pick(BLANKS) + line,
  (line, pick, hasFields) => line + pick(hasFields ? ENDS : BLANKS),
  (line, pick) => line.replace(/ +/g, (blank) => pick([blank, blank, blank, blank, pick(BLANKS)])),
  (line, pick) => line.replace(/(?<= \|\|\|) +(?=\|\|\| )/, () => pick(BLANKS)),
  (line, pick) => line.replace(/ \|\|\| f=0$/, () => pick(ENDS.slice(0, -1))),
];

function varied(table, numbers, hasFields) {
  const pick = (list) => list[numbers.next().value % list.length];
  const vary = (line) => pick(VARIATIONS)(line, pick, hasFields);
  return table.replace(/.+/g, (line) => vary(vary(line)));
}

/** Takes back each line that check objects to. */
function accepted(fileName, text, original) {
  const faulty = new Set(
    diagnosticsOf(documentOf(fileName, text))
      .filter(({ code, severity }) => code === 'not-portable' || severity === 'error')
      .map(({ range }) => range.start.line),
  );
  const lines = original.split('\n');
  const result = text
    .split('\n')
    .map((line, at) => (faulty.has(at) ? lines[at] : line))
    .join('\n');
  // Only so many are reported at once.
  return result === text ? text : accepted(fileName, result, original);
}

describe('grammars with awkward symbols, where TRAVATAR, CDEC, JOSHUA and TIBURON are set', () => {
  for (const { dialect, hasTrees, unreadable, spell = (word) => word, decode } of JOBS) {
    const fileName = `a.${dialect}`;

    /** `rewrite` makes of a converted table the one that the peer gets. */
    const compare = (rewrite) => {
      let [drawn, compared] = [0, 0];
      for (const [grammar, numbers] of fc.sample(
        fc.tuple(derivations, fc.infiniteStream(fc.noBias(fc.nat()))),
        seeded(10),
      )) {
        const { text, samples } = awkwardGrammar(grammar, hasTrees);
        const table = rewrite(converted(text, 'travatar', dialect).text, numbers);
        assert.deepEqual(unportable(fileName, table), []);
        const usable = samples.filter(
          ({ marks, tree, words }) =>
            marks.every((mark) => table.includes(mark)) &&
            !(hasTrees ? symbolsOf(tree) : words).some((symbol) => unreadable?.test(symbol)),
        );
        decode(table, usable).forEach((best, index) => {
          const { marks, target, score } = usable[index];
          const rules = table.split('\n').filter((line) => marks.some((mark) => line.includes(mark)));
          assert.equal(best?.text, target.map(spell).join(' '), rules.join('\n'));
          assert.ok(Math.abs(best.score - score) < 1e-3, `${best.score} is not ${score}:\n${rules.join('\n')}`);
        });
        drawn += samples.length;
        compared += usable.length;
      }
      assert.ok(compared > drawn / 2, `only ${compared} of ${drawn} inputs were compared`);
    };

    // To Tiburon, `|||` is a word.
    const respaced = (table, numbers) => accepted(fileName, varied(table, numbers, dialect !== 'tiburon'), table);

    const title = `${dialect} gives the translations and scores of rules for ${hasTrees ? 'trees' : 'sentences'}`;
    (process.env[dialect.toUpperCase()] ? describe : describe.skip)(title, () => {
      it('as they are converted', () => compare((table) => table));

      it('in any spacing that check accepts', () => compare(respaced));

      it('when such a table is formatted', () =>
        compare((table, numbers) => formatted(fileName, respaced(table, numbers))));
    });
  }
});

(process.env.TRAVATAR ? describe : describe.skip)('Travatar, set up as the notices of a conversion say', () => {
  it('joins phrases with the glue that is named, and without it translates nothing', () => {
    const { text, notices } = converted('[X] ||| neko ||| cat\n[X] ||| neru ||| sleeps\n', 'cdec', 'travatar');
    const glue = [...notices.join().matchAll(/"(x0:.*?)"/g)].map(([, line]) => `${line}\n`).join('');
    assert.deepEqual(travatar(text, ['neko neru'], SENTENCES), [undefined]);
    const [best] = travatar([text, glue], ['neko neru'], `${SENTENCES}\n[hiero_span_limit]\n20 1000\n`);
    assert.equal(best.text, 'cat sleeps');
  });

  it('matches three children only if it does not binarize', () => {
    const { text } = converted('S(x0:A x1:B x2:C) -> x2 x1 x0\nA(a) -> 1\nB(b) -> 2\nC(c) -> 3\n', 'xrs', 'travatar');
    const bestUnder = (settings) => travatar(text, ['(S (A a) (B b) (C c))'], settings)[0].text;
    assert.deepEqual([bestUnder(''), bestUnder(TREES_AS_THEY_ARE)], ['1 2 3', '3 2 1']);
  });

  it("matches plain trees with a transducer's quoted words", () => {
    const { text } = converted('q\nq.S(x0:N) -> q.x0 "."\nq.N("cat") -> "neko"\n', 'tiburon', 'travatar');
    assert.equal(travatar(text, ['(S (N cat))'], '')[0].text, 'neko .');
  });
});
