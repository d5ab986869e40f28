import assert from 'node:assert/strict';
import { complete } from '../../server/src/ide/completion/what-comes-next';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { setupOf } from '../support/setup';

const TREES = '(NP (DT the) (NN cat))\n(NP (DT the) (NN dog))\n(NP (DT a) (JJ big) (NN dog))\n(NP (PRP$ x1) (NN dog))';

/** What is replaced, and then the first items as they would be inserted. */
function offered(name, marked, count, settings) {
  const { document, grammarIndex, span } = setupOf({ [name]: marked, 'in.trees': TREES }, settings);
  const found = complete(document, grammarIndex, span.start);
  return (
    found && [
      document.text.slice(found.span),
      ...found.items.slice(0, count).map(({ label, snippet }) => snippet ?? label),
    ]
  );
}

describe('completion', () => {
  const cases = [
    [
      'labels by frequency at the start of a rule',
      'a.xrs',
      'A(a) -> b\n«»',
      ['', 'NN($1) -> $0', 'NP($1) -> $0', 'DT($1) -> $0'],
    ],
    [
      'the child sequences that the trees have',
      'a.xrs',
      'NP(«»)',
      ['', 'x1:DT x2:NN', 'x1:DT x2:JJ x3:NN', 'x1:PRP$ x2:NN', 'DT($0)'],
    ],
    ['the rest of them, with free numbers', 'a.xrs', 'S(x1:V NP(DT(a) «»)) -> x1', ['', 'x2:NN', 'x2:JJ x3:NN']],
    ['them on a continuation line', 'a.xrs', 'NP(DT(a)\n  «»', ['', 'x1:NN']],
    ["a variable's label, the likeliest child first", 'a.xrs', 'NP(x1:DT x2:J«»)', ['J', 'NN', 'JJ', 'NP']],
    ['the words under a label', 'a.xrs', 'NP(NN(d«»)) -> p', ['d', 'dog', 'cat']],
    ['first the words that have no rule', 'a.xrs', 'NN(dog) -> inu\nNN(«»)', ['', 'cat', 'dog']],
    ['a word in quotes where it needs them', 'a.xrs', 'PRP$(«»)', ['', '"x1"']],
    ["Travatar's spelling", 'a.travatar', 'A ( "a" ) ||| "b" ||| p=1\nNN ( «» ) ||| "p"', ['', '"dog"']],
    ['the unused variables on the target side', 'a.xrs', 'NP(x1:DT x2:JJ x3:NN) -> x2 x«»', ['x', 'x1', 'x3']],
    ['them in an SCFG', 'a.scfg', '[S] ||| [A,1] [B,2] ||| [B,2] [«»]', ['[]', '[A,1]']],
    ["an SCFG's next nonterminal", 'a.scfg', '[S] ||| [A,1] [«»', ['[', '[NN,2]']],
    ["an SCFG's left-hand side", 'a.scfg', '[«»]', ['[]', '[NN] ||| $1 ||| $0']],
    [
      'the features that the rule lacks',
      'a.xrs',
      'A(a) -> p ### lex=1\nA(b) -> q ### prob=1 «»',
      ['', 'lex=', 'count=', 'tuned='],
    ],
    ['labels in a tree', 'a.trees', '(S (N«»', ['N', 'NN', 'NP']],
    ['words in a tree', 'a.examples', '(S (DT «»', ['', 'the', 'a']],
  ];
  for (const [what, name, marked, expected] of cases)
    it(`offers ${what}`, () =>
      assert.deepEqual(offered(name, marked, expected.length - 1, { weights: { tuned: 1 } }), expected));

  it('offers target words from the examples that have the source words, the most telling first', () => {
    const examples = 'a dog runs\n=> inu ga hashiru\nthe dog eats\n=> inu ga taberu\na cat eats\n=> neko ga taberu\n';
    const { document, grammarIndex, span } = setupOf({ 'a.scfg': '[N] ||| dog ||| «»', 'a.examples': examples });
    // Dice: 2·2/(2+2), 2·2/(2+3), 2·1/(2+1) and 2·1/(2+2).
    assert.deepEqual(
      complete(document, grammarIndex, span.start).items.map(({ label }) => label),
      ['inu', 'ga', 'hashiru', 'taberu'],
    );
  });

  it('escapes a dollar in a snippet', () => assert.ok(offered('a.xrs', '«»', 99).includes('PRP\\$($1) -> $0')));
  it('offers nothing in a comment', () => assert.equal(offered('a.xrs', '% N«»', 1), undefined));

  for (const name of ['a.xrs', 'a.scfg', 'a.travatar']) {
    it(`has snippets that are rules of ${name}`, () => {
      const lines = offered(name, '«»', 99)
        .slice(-2)
        .map((snippet) =>
          snippet
            .replace(/\$\{\d:(\w+)\}/g, '$1')
            .replace('$2', 'A')
            .replace('$3', 'B'),
        );
      const { document } = setupOf({ [name]: lines.join('\n') });
      assert.deepEqual(
        [diagnosticsOf(document), document.index.usage.rules, document.dialect.extensions.includes(name.slice(1))],
        [[], 2, true],
      );
    });
  }
});
