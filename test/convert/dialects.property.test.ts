import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DIALECT_NAMES, formsOf } from '../../server/src/syntax/dialects';
import { converted } from '../support/conversion';
import { assertClose, translate } from '../support/decoding';
import { distinctBest } from '../support/oracle';
import { penn, seeded, sentenceCase, spellStringRule, spellTreeRule, treeCase } from '../support/random-grammars';

function assertSameTranslations(actual, expected) {
  const scores = new Map(expected.map(({ text, score }) => [text, score]));
  assert.deepEqual(actual.map(({ text }) => text).sort(), [...scores.keys()].sort());
  for (const { text, score } of actual) assertClose(score, scores.get(text), 1e-7);
}

describe('a converted grammar', () => {
  const extras = fc.constantFrom('', ' prob=0.3', ' count=2', ' count=5 g=1.5');
  const withFeatures = (lines, more) => lines.map((line, index) => line + more[index % more.length]).join('\n');
  // The first of each list is the dialect that its cases are spelled in.
  const namesFor = (hasTrees) =>
    DIALECT_NAMES.filter((name) => formsOf(name).some((form) => form.hasTrees === hasTrees));
  const KINDS = {
    trees: [
      treeCase.map(({ input, rules }) => [penn(input), rules.map((rule) => spellTreeRule(rule, 'papers'))]),
      [...new Set(['xrs', ...namesFor(true)])],
    ],
    sentences: [
      sentenceCase(['S', 'A', 'X']).map(({ words, rules }) => [words.join(' '), rules.map(spellStringRule)]),
      [...new Set(['cdec', ...namesFor(false)])],
    ],
  };
  for (const [kind, [cases, dialects]] of Object.entries(KINDS)) {
    it(`for ${kind} gives the same translations and scores, through any two dialects`, () => {
      let rich = 0;
      const route = fc.array(fc.constantFrom(...dialects), { minLength: 2, maxLength: 2 });
      const property = fc.property(cases, fc.array(extras, { minLength: 1 }), route, ([input, drawn], more, steps) => {
        // Travatar aborts on a rule that turns a label into itself, so such a rule would be left out.
        const isLoop = (line) => /^\[(\w+)\] \|{3} \[\1(,\d+)?\] \|{3}/.test(line);
        const lines = drawn.filter((line) => !steps.includes('travatar') || !isLoop(line));
        if (lines.length === 0) return;
        let [text, dialect] = [withFeatures(lines, more), dialects[0]];
        const run = () => translate(text, input, { k: 100_000, dialect }).translations;
        const expected = run();
        for (const to of steps) {
          const result = converted(text, dialect, to);
          [text, dialect] = [result.text, to];
          assert.equal(result.lost, 0);
          assertSameTranslations(run(), expected);
        }
        rich += Number(expected.length > 1);
      });
      fc.assert(property, seeded(700));
      assert.ok(rich > 70, `only ${rich} cases had several translations`);
    });
  }

  it('has an odd word as it was, or leaves its rule out and counts it', () => {
    const word = fc.constantFrom(
      '(',
      ')',
      '"',
      '|||',
      '[X]',
      '[a',
      'x0',
      'x1:A',
      '->',
      '###',
      '@',
      '#',
      '%',
      '.',
      'a.b',
      ',',
      '*e*',
      '&amp;',
      '-lsb-',
      '|',
      'a=1',
      '猫',
    );
    let kept = 0;
    const property = fc.property(word, word, fc.constantFrom(...DIALECT_NAMES), (source, target, to) => {
      const isStrings = !namesFor(true).includes(to);
      const grammar = isStrings
        ? `"a" "${source}" @ S ||| "${target}" @ S ||| f=1`
        : `A ( "${source}" ) ||| "${target}" ||| f=1`;
      const { text, lost } = converted(grammar, 'travatar', to);
      if (lost > 0) return;
      // Tiburon reads these only in quotes, and prints them so.
      const isQuoted = to === 'tiburon' && '( ) " x1:A ### @ # . a.b *e*'.split(' ').includes(target);
      // To Tiburon, the quotes of an input are part of its word.
      const tree = to === 'tiburon' && !text.includes(`("${source}")`) ? `A(${source})` : `A("${source}")`;
      assert.equal(
        translate(text, isStrings ? `a ${source}` : tree, { dialect: to }).translations[0]?.text,
        isQuoted ? `"${target}"` : target,
      );
      kept++;
    });
    fc.assert(property, seeded(1500));
    assert.ok(kept > 750, `only ${kept} rules were kept`);
  });
});

describe('a transducer', () => {
  const state = fc.constantFrom('q', 'q', 'r', 'r', 's');
  const leaf = fc.constantFrom('a', 'b');
  const node = (child) =>
    fc.record({ label: fc.constantFrom('A', 'B'), children: fc.array(child, { minLength: 1, maxLength: 2 }) });
  const variable = fc.record({ variable: fc.constantFrom('', '', 'A', 'a') });
  const rule = fc.record({
    state,
    source: fc.oneof(leaf, leaf, variable, node(fc.oneof(variable, variable, leaf)), node(variable)),
    target: fc.array(fc.oneof(fc.constantFrom('p', 't'), fc.record({ state, pick: fc.nat(5) })), { maxLength: 2 }),
    weight: fc.constantFrom(0.25, 0.5, 0.125),
  });

  function bind(pattern, tree) {
    if (pattern.variable !== undefined) return ['', tree.label ?? tree].includes(pattern.variable) ? [tree] : undefined;
    if (typeof pattern === 'string') return pattern === tree ? [] : undefined;
    if (pattern.label !== tree.label || pattern.children.length !== tree.children.length) return undefined;
    const parts = pattern.children.map((child, index) => bind(child, tree.children[index]));
    return parts.includes(undefined) ? undefined : parts.flat();
  }

  const rankOf = (source) => (source.children ?? [source]).filter((part) => part.variable !== undefined).length;

  function spell({ state: own, source, target, weight }) {
    let count = 0;
    const left = (part) =>
      part.children
        ? `${part.label}(${part.children.map(left).join(' ')})`
        : part.variable === undefined
          ? part
          : `x${count++}:${part.variable}`;
    const right = target.map((item) => (item.state ? `${item.state}.x${item.pick % rankOf(source)}` : item));
    return `${own}.${left(source)} -> ${right.join(' ') || '*e*'} # ${weight}`;
  }

  /** Brute force, for the derivations that score above `floor`. Each rule costs something, so cycles end. */
  function derive(rules, own, tree, floor) {
    return rules.flatMap(({ state: ofRule, source, target, weight }) => {
      const bound = ofRule === own && Math.log(weight) > floor && bind(source, tree);
      const joined = (partial, item) =>
        partial.flatMap(({ words, score }) =>
          (item.state
            ? derive(rules, item.state, bound[item.pick % bound.length], floor - score)
            : [{ words: [item], score: 0 }]
          ).map((part) => ({ words: [...words, ...part.words], score: score + part.score })),
        );
      const all = bound ? target.reduce(joined, [{ words: [], score: Math.log(weight) }]) : [];
      fc.pre(all.length < 300);
      return all;
    });
  }

  it('gives what brute force gives, with copying, deleting and cycles of states', () => {
    const [FLOOR, K] = [-8.5 * Math.LN2, 12];
    let [rich, cyclic] = [0, 0];
    const property = fc.property(
      fc.array(rule, { minLength: 10, maxLength: 18, size: 'max' }),
      node(fc.oneof(leaf, node(leaf))),
      (drawn, tree) => {
        const rules = drawn.map((one) => ({
          ...one,
          target: one.target.filter((item) => !item.state || rankOf(one.source) > 0),
        }));
        const expected = distinctBest(derive(rules, 'q', tree, FLOOR));
        fc.pre(expected.length <= K);
        const { translations } = translate(`q\n${rules.map(spell).join('\n')}`, penn(tree), { k: K });
        assertSameTranslations(
          translations.filter(({ score }) => score > FLOOR),
          expected,
        );
        rich += Number(expected.length > 1);
        const returns = (uses) => uses.some((use) => use.parent >= 0 && uses[use.parent].node === use.node);
        cyclic += Number(translations.some(({ score, rules: uses }) => score > FLOOR && returns(uses)));
      },
    );
    fc.assert(property, seeded(2500));
    assert.ok(rich > 150 && cyclic > 50, `only ${rich} cases had several translations, and ${cyclic} a cycle`);
  });
});
