import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { sound } from '../support/authored';
import { inBothNotations, NLTK_PYTHON, nltkCommand } from '../support/nltk';
import { randomAuthored } from '../support/random-authored';
import { seeded } from '../support/random-grammars';

/** NLTK has no sets of values, knows no domains, and follows unary cycles, so the grammars have none of those. */
function withinBoth({ rules, inputs }) {
  const isFirst = (test, _, tests) =>
    tests.find(({ node, attribute }) => node === test.node && attribute === test.attribute) === test;
  const kept = rules.filter(
    ({ labels: [label], source }) => source.length > 1 || !source[0].labels || source[0].labels[0] < label,
  );
  const values = ['u', 'v', 'w'];
  return {
    ...inBothNotations(
      { p: values, q: values },
      kept.map((rule) => ({ ...rule, tests: rule.tests.filter(isFirst) })),
    ),
    inputs: inputs.map((input, at) => (at % 2 ? `${input} a b` : input)),
  };
}

(NLTK_PYTHON ? describe : describe.skip)("attributes, against NLTK's feature parser (set NLTK_PYTHON)", () => {
  it('give the same trees on random grammars', async () => {
    const { seed, numRuns } = seeded(300);
    const cases = Array.from({ length: numRuns }, (_, at) => withinBoth(randomAuthored(seed + at, false, [])));
    const [python, ...args] = nltkCommand(cases.map(({ nltk, inputs }) => ({ grammar: nltk, sentences: inputs })));
    const answers = execFileSync(python, args, { encoding: 'utf8', maxBuffer: 1 << 30 })
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.ok(answers.filter(({ length }) => length > 0).length > numRuns);
    for (const { own, inputs } of cases) {
      const { texts } = await sound({ 'g.scfg': own }, { k: 100_000, goal: 'S' });
      for (const input of inputs) assert.deepEqual(texts(input).sort(), answers.shift(), `${input}\n${own}`);
    }
  });
});
