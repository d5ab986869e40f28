import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Layer } from '../../server/src/model/grammar/layer';
import { Kind, Rule, token } from '../../server/src/model/grammar/rule';
import { TRIE_ROOT } from '../../server/src/model/grammar/source-trie';
import { assertOften } from '../support/random-grammars';

const side = fc.array(
  fc.nat(2).map((word) => token(Kind.Word, word)),
  { minLength: 1, maxLength: 5 },
);
const value = fc.oneof(
  fc.integer().map((millionths) => millionths / 1e6),
  fc.double({ noNaN: true }),
);
const features = fc.uniqueArray(fc.tuple(fc.integer({ min: 5, max: 40 }), value), {
  selector: ([name]) => name,
  maxLength: 20,
});
const tables = fc
  .tuple(fc.array(fc.record({ source: side, target: side, features }), { maxLength: 60, size: 'max' }), fc.boolean())
  .map(([rules, isSorted]) => (isSorted ? rules.toSorted((a, b) => (`${a.source}` < `${b.source}` ? -1 : 1)) : rules));

function packed({ source, target, features: given }) {
  const rule = new Rule();
  source.forEach((code) => rule.source.push(code));
  target.forEach((code) => rule.target.push(code));
  given.forEach((feature) => rule.addFeature(...feature));
  return rule;
}

describe('a layer', () => {
  it('gives back its rules exactly, and finds those of a source side in order, on another thread too', () =>
    assertOften(tables, 300, (rules) => {
      const original = new Layer();
      const addresses = rules.map((rule, line) => original.add(packed(rule), line));
      for (const { store, trie } of [original, Layer.from(structuredClone(original.data))]) {
        rules.forEach(({ source, target, features: given }, index) => {
          const rule = store.unpack(addresses[index], new Rule());
          const found = [...rule.featureNames.view()].map((name, at) => [name, rule.featureValues[at] + 0]);
          assert.deepEqual([[...rule.source.view()], [...rule.target.view()]], [source, target]);
          assert.deepEqual(
            found,
            given.map(([name, amount]) => [name, amount + 0]),
          );
          assert.deepEqual(
            [...trie.rulesAt(source.reduce((node, code) => trie.child(node, code), TRIE_ROOT))],
            addresses.filter((_, other) => `${rules[other].source}` === `${source}`),
          );
        });
      }
      return original.store.shared.view().some((length) => length > 1);
    }));
});
