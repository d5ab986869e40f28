import assert from 'node:assert/strict';
import { chooseDialect } from '../../server/src/syntax/dialects';
import { assertClose, explain, textsOf, translate } from '../support/decoding';
import { assertDiagnostics } from '../support/marked';
import { SAMPLES } from '../support/random-text';

const best = (...args) => translate(...args).translations[0];

describe('detecting a dialect', () => {
  const titles = {
    'a.xrs': 'xRs',
    'huang-mi.xrs': 'Huang-Mi',
    'a.tiburon': 'Tiburon',
    'a.travatar': 'Travatar',
    'strings.travatar': 'Travatar SCFG',
    'a.scfg': 'SCFG',
    'trees.cdec': 'cdec tree-to-string',
    'a.joshua': 'Joshua',
    'a.moses': 'Moses',
  };
  const titleOf = (text, name = 'grammar', hints) => chooseDialect(name, Buffer.from(text), hints).title;
  for (const [sample, title] of Object.entries(titles))
    it(`knows ${title} by its content`, () => assert.equal(titleOf(SAMPLES[sample]), title));

  it('knows a phrase table, also with brackets for words', () =>
    assert.equal(titleOf('a ( b ) ||| c ||| 0.5 1 ||| 0-0'), 'Moses'));

  it('takes one line with bare leaves for xRs, and a file of them for Huang-Mi', () => {
    const line = 'S(NP VP) -> x1 x0\n';
    assert.deepEqual(
      [titleOf(line), titleOf(`${line}A(x0:B) -> x0`), titleOf(`${line}A("a") -> "b"`)],
      ['xRs', 'xRs', 'Huang-Mi'],
    );
  });

  it('takes a declared dialect in the form that the file has', () => {
    assert.deepEqual(
      ['a.scfg', 'trees.cdec'].map((name) => titleOf(SAMPLES[name], 'a.scfg', { dialect: 'cdec' })),
      ['cdec', 'cdec tree-to-string'],
    );
  });
});

describe('translating with each dialect', () => {
  const tree = '(VP (PP p) (VP (VV kan) (NP n)))';
  const treeGrammars = {
    ISI: 'VP(x3:PP VP(VV("kan") x7:NP)) -> "see" x7 x3 ### id=1 p=10^-2 note={{{a b}}}\nPP("p") -> "P"\nNP("n") -> "N"',
    'Huang-Mi': `VP(PP VP(VV("kan") NP)) -> "see" x1 x0 ### gt_prob=${-2 * Math.LN10}\nPP("p") -> "P"\nNP("n") -> "N"`,
    Tiburon:
      'q\nq.VP(a:PP VP(VV(kan) b:)) -> see r.b q.a # 0.01 @ 3 % note\nq.PP(p) -> P\nr.NP(x0:) -> r.x0\nr.n -> N *e*',
    "cdec's tree form": `(VP [PP] (VP (VV kan) [NP])) ||| see [2] [1] ||| ${-2 * Math.LN10}\n(PP p) ||| P ||| R=0\n(NP n) ||| N ||| R=0`,
  };
  for (const [name, grammar] of Object.entries(treeGrammars)) {
    it(name, () => {
      assert.equal(best(grammar, tree).text, 'see N P');
      assertClose(best(grammar, tree).score, Math.log(0.01));
    });
  }

  it("Travatar's SCFG form", () => {
    const grammar =
      'x0:X "de" x1:X @ X ||| x1:X "of" x0:X @ X ||| p=-1\n"a" @ X ||| "A" @ X ||| p=0\n"b" @ X ||| """ @ X ||| p=0';
    assert.deepEqual([best(grammar, 'a de b').text, best(grammar, 'a de b').score], ['" of A', -1]);
  });

  it('Joshua: bare values negated and counted among themselves, its own glue, escapes, and copied words', () => {
    const glue =
      '[GOAL] ||| <s> ||| <s> ||| g=0\n[GOAL] ||| [GOAL,1] [X,2] ||| [GOAL,1] [X,2] ||| g=1\n[GOAL] ||| [GOAL,1] </s> ||| [GOAL,1] </s> ||| g=0';
    const settings = { dialect: 'joshua', fallback: true, spanLimit: 2, weights: { WordPenalty: 0, OOVPenalty: 1 } };
    const { text, features } = best(['[X] ||| # -lsb-a ||| b-pipe- ||| 0.5 rare=1 2', glue], '# [a new', settings);
    assert.deepEqual(
      [text, { ...features, WordPenalty: 0 }],
      ['b| new', { tm_pt_0: -0.5, rare: 1, tm_pt_1: -2, g: 2, OOVPenalty: -100, WordPenalty: 0 }],
    );
    assertClose(features.WordPenalty, -4 / Math.LN10);
  });

  it('Moses: links from the alignment, logarithms with a floor, sparse features and escapes', () => {
    const grammar =
      '[X][X] de [X][X] [X] ||| [X][X] &apos;s [X][X] [X] ||| 0.5 0 ||| 0-2 1-1 2-0 ||| 4 4 2 ||| f 3 ||| {{Tree [X]}}\na [X] ||| A [X] ||| 1 1 |||\n&#91; [X] ||| B [X] ||| 1 1';
    for (const input of ['a de [', 'a de &#91;'])
      assert.deepEqual(
        [best(grammar, input).text, best(grammar, input).features],
        ["B 's A", { TranslationModel0_0: Math.log(0.5), TranslationModel0_1: -100, f: 3 }],
      );
  });

  it('Moses: labels on both sides constrain the derivation', () => {
    const grammar =
      'a [NP][VP] [X] ||| [NP][VP] [S] ||| 1 ||| 1-0\nb [NP] ||| right [VP] ||| 0.1\nb [NP] ||| wrong [PP] ||| 1\nb [X] ||| wrong [VP] ||| 1';
    assert.deepEqual(textsOf(grammar, 'a b'), ['right']);
  });

  it('Moses and Joshua: a label with an escape is the same on the left of a rule as in a nonterminal', () => {
    const moses = 'a [X][&apos;&apos;] [X] ||| A [X][&apos;&apos;] [S] ||| 1 ||| 1-1\nb [X] ||| B [&apos;&apos;] ||| 1';
    const joshua = '[S] ||| a [P-pipe-Q,1] ||| A [P-pipe-Q,1] ||| 0\n[P-pipe-Q] ||| b ||| B ||| 0';
    assert.deepEqual([best(moses, 'a b')?.text, best(joshua, 'a b', { dialect: 'joshua' })?.text], ['A B', 'A B']);
  });

  it('Moses: a phrase table translates in order', () => {
    assert.deepEqual(textsOf('la maison ||| the house ||| 0.6 ||| 0-0 1-1\n# ||| no. ||| 1', 'la maison #'), [
      'the house no.',
    ]);
  });

  it('Tiburon: quotes stay in the output, a bare x0 is a word, and a cycle of states is followed', () => {
    assert.deepEqual(textsOf('q\nq.x0: -> r.x0 a\nr.x0: -> q.x0 b\nr.A("w") -> "c d" x0', 'A("w")', { k: 2 }), [
      '"c d" x0 a',
      '"c d" x0 a b a',
    ]);
  });

  it('Tiburon: a failure names the state, and a rule that would match in another', () => {
    const [{ message, rule }] = explain('q\nq.S(x0:) -> f.x0\nm.N(book) -> livre', '(S (N book))').causes;
    assert.deepEqual(
      [message, rule.line],
      ['In the state f, no rule matches N "book". In the state m, line 3 of g0 would.', 3],
    );
  });

  it("takes trees in Moses's XML", () => {
    assert.deepEqual(
      textsOf('S(x1:A &) -> x1\nA(<) -> p', '<tree label="S"><tree label="A"> &lt; </tree> &amp; </tree>'),
      ['p'],
    );
  });
});

describe('mistakes in each dialect', () => {
  const cases = [
    ['a.xrs', 'S(NP VP("a")) -> x0\nS(NP "b") -> x0\nS(NP) -> x0 «x1»', 'unbound-variable'],
    [
      'a.tiburon',
      'q\nq.S(x0:) -> «q.x1»\n«S»(a) -> b\nq.S(x0: «x0:») -> a\nq.a -> b # «x»',
      'unbound-variable',
      'missing-label',
      'repeated-variable',
      'bad-number',
    ],
    [
      'a.tiburon',
      'q.S(A(«a» B(b)) -> c\n«q.a» \nq.a -> B«(b)»',
      'unclosed-bracket',
      'missing-arrow',
      'unquoted-bracket',
    ],
    [
      'a.moses',
      'a [X][X] [X] ||| «[X][X]» [X] ||| 1 ||| 0-0\nb [X] ||| c [X] ||| «-1»\n«d» ||| e\nf «[X]» ||| g ||| 1',
      'missing-link',
      'bad-probability',
      'missing-field',
      'missing-label',
    ],
    ['a.cdec', '(S «[A]» b) ||| c ||| f=1\n(S (A «a» (B b)) ||| c ||| f=1\n', 'unused-variable', 'unclosed-bracket'],
    ['a.travatar', '"a" @ X ||| «x0:X» @ X ||| p=1\n«"b" »||| "c" ||| p=1', 'unbound-variable', 'missing-label'],
    [
      'a.trees',
      '«<tree label="S">» a\n<tree label="S"> a </tree> «</tree>»\n<tree label="A"> b </tree>',
      'unclosed-bracket',
      'extra-bracket',
    ],
  ];
  for (const [name, marked, ...codes] of cases)
    it(`${name}: ${codes.join(', ')}`, () => assertDiagnostics(name, marked, ...codes));
});

describe('portability', () => {
  const rule = 'A ( "a" ) ||| "b" ||| p=1\n';
  const cases = [
    ['a.travatar', `«% note»\n${rule}`, /aborts on a comment/],
    ['a.travatar', `«»\n${rule}`, /aborts on a blank line/],
    ['a.travatar', '«A(» "a" ) ||| "b" ||| p=1', /never matches it/],
    ['a.travatar', 'A ( «x1:B» ) ||| x1 ||| p=1', /x0, x1/],
    ['a.travatar', 'A ( "a" ) ||| «b» ||| p=1', /only in quotes/],
    ['a.travatar', 'A ( "a" ) ||| "b" ||| p=«e^-3»', /only the digits/],
    ['a.travatar', `${rule}B ( "b" ) ||| "b" ||| p=1\n«A ( "a" ) ||| "c" ||| p=1»`, /would drop them/],
    ['a.cdec', '«# note»\n[X] ||| a ||| b\n', /aborts on a comment/],
    ['a.cdec', '« »[X] ||| a ||| b\n', /coarse-to-fine/],
    ['a.cdec', '«[X] ||| a ||| b»', /no line break/],
    ['a.cdec', '[X] ||| a ||| b ||| f=«.5»\n', /digit before the point/],
    ['a.cdec', '[X] ||| a ||| b ||| «prob=0.5»\n', /as it stands/],
    ['a.joshua', '[X] ||| «[X,2]» [X,1] ||| [X,1] [X,2] ||| 1', /link this rule wrongly/],
  ];
  for (const [name, marked, pattern] of cases)
    it(`${name}: ${pattern.source}`, () => assertDiagnostics(name, marked, ['not-portable', pattern]));

  it("is no concern of Treeloom's own .scfg", () =>
    assertDiagnostics('a.scfg', '# note\n [X] ||| [X,2] [X,1] ||| [1] [2] ||| prob=.5'));
});

describe('real treebanks under a hand-written grammar', () => {
  const grammar = 'S(x1:NP x2:VP) -> x1 x2\nS(x1:NP-C x2:VP) -> x1 C x2\nNP(n) -> N\nNP-C(n) -> N\nVP(v) -> V';
  const clause = (subject, verb = '(VP v)') => `( (S-TPC=2 ${subject} ${verb}) (ID 7))`;

  it('match a label without the function tags that the grammar does not know', () => {
    assert.deepEqual(
      ['(NP-SBJ-1 n)', '(NP-C n)', '(NP-C-1 n)'].flatMap((subject) => textsOf(grammar, clause(subject))),
      ['N V', 'N C V', 'N C V'],
    );
  });

  it('lose their empty elements, with the nodes that hold nothing else', () => {
    assert.deepEqual(textsOf(grammar, clause('(NP n) (NP-OB1 *pro*)', '(VP v (S (NP (-NONE- *T*-1))))')), ['N V']);
  });

  it('keep the empty elements that the grammar mentions', () => {
    assert.deepEqual(textsOf(`${grammar}\nNP(*pro*) -> it\nNP(-NONE-(*T*)) -> t`, clause('(NP *pro*)')), ['it V']);
    assert.deepEqual(textsOf(`${grammar}\nNP(-NONE-(*T*)) -> t`, clause('(NP (-NONE- *T*-1))')), ['t V']);
  });

  for (const setting of ['unwrap', 'stripTags', 'pruneEmpty'])
    it(`are taken as they stand with ${setting} off`, () =>
      assert.deepEqual(textsOf(grammar, clause('(NP n) (NP *pro*)'), { [setting]: false }), []));

  it('match a word that the grammar has only in another normal form', () => {
    assert.deepEqual(
      [textsOf('A(caf\u00e9) -> p', '(A cafe\u0301)'), textsOf('[S] ||| cafe\u0301 ||| p', 'caf\u00e9')],
      [['p'], ['p']],
    );
    assert.deepEqual(textsOf('A(caf\u00e9) -> p\nA(cafe\u0301) -> q', '(A cafe\u0301)'), ['q']);
  });
});
