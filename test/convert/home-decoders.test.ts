import assert from 'node:assert/strict';
import { readDecoderConfig } from '../../server/src/syntax/config/decoders';
import { converted, formatted, unportable } from '../support/conversion';
import { textsOf } from '../support/decoding';
import { assertDiagnostics, unmark } from '../support/marked';

// The expected tables are ones that the decoders were seen to load. Those of Moses follow its source.

const linesOf = (...lines) => lines.map((line) => `${line}\n`).join('');

function assertNotice({ notices }, pattern) {
  assert.match(notices.join('\n'), pattern);
}

describe('formatting a table', () => {
  const cases = [
    ['an empty target', 'a.travatar', 'DT ( "the" ) |||  ||| p=-1'],
    ['empty features', 'a.travatar', 'x0:X @ S ||| x0:X @ S ||| '],
    ['empty features before another field', 'a.travatar', 'A ( "a" ) ||| "b" |||  ||| 0-0'],
    ['an empty target', 'a.cdec', '(DT the) |||  ||| f=1'],
    ['an empty target', 'a.joshua', '[X] ||| a |||   ||| 1'],
    ['an empty target, in a file that may be for Joshua', 'a.scfg', '[X] ||| a |||   ||| 1'],
    ['the indentation of a finer rule', 'a.cdec', '[X] ||| a [X,1] ||| [1] b\n [Y] ||| a [Y,1] ||| [1] b'],
  ];
  for (const [what, name, line] of cases)
    it(`${name} keeps the spaces of ${what}`, () => assert.equal(formatted(name, linesOf(line)), linesOf(line)));

  const mended = [
    ['a.travatar', 'DT("the")  ||| |||\tp=-1 ', 'DT ( "the" ) |||  ||| p=-1'],
    ['a.travatar', 'x0:X  @ S ||| x0:X @ S |||', 'x0:X @ S ||| x0:X @ S ||| '],
    ['a.cdec', '  (DT\tthe) |||     ||| f=1', '(DT the) |||  ||| f=1'],
    ['a.joshua', '[X]  |||  a ||| ||| 1', '[X] ||| a |||   ||| 1'],
  ];
  for (const [name, line, expected] of mended)
    it(`${name} mends ${line}`, () => assert.equal(formatted(name, linesOf(line)), linesOf(expected)));
});

describe('converting an empty target', () => {
  const cases = [
    ['xrs', 'DT("the") ->', 'travatar', 'DT ( "the" ) |||  ||| logprob=0'],
    ['xrs', 'DT("the") ->', 'cdec', '(DT the) |||  ||| logprob=0'],
    ['cdec', '[X] ||| the |||', 'joshua', '[X] ||| the |||   ||| logprob=0'],
  ];
  for (const [from, rule, to, expected] of cases)
    it(`leaves room between the separators for ${to}`, () =>
      assert.equal(converted(rule, from, to).text, linesOf(expected)));
});

describe('converting to Tiburon', () => {
  it('quotes the words and labels that it cannot read bare, and says so', () => {
    const result = converted(
      linesOf('S(x0:N x1:: .(".")) -> x0 x1 "."', 'N("3.5") -> "Mr." "a@b" """', ':(":") -> "C#"'),
      'xrs',
      'tiburon',
    );
    assert.equal(
      result.text,
      linesOf(
        'q',
        'q.S(x0:N x1:":" "."(".")) -> q.x0 q.x1 "."',
        'q.N("3.5") -> "Mr." "a@b" """',
        'q.":"(":") -> "C#" # 1',
      ),
    );
    assertNotice(result, /needs some symbols in quotes/);
  });

  for (const word of ['5%', 'a"b', 'a->b'])
    it(`leaves out a rule with the target word ${word}`, () => {
      const result = converted(
        linesOf('A ( "a" ) ||| "b" ||| f=0', `B ( "b" ) ||| "${word}" ||| f=0`),
        'travatar',
        'tiburon',
      );
      assert.deepEqual([result.text, result.lost], [linesOf('q', 'q.A(a) -> b'), 1]);
      assertNotice(result, /left out: line 2/);
    });

  it('starts with a rule whose target can only be a string', () =>
    assert.equal(
      converted(linesOf('A(a) -> b', 'B(b) -> c d'), 'xrs', 'tiburon').text,
      linesOf('q', 'q.B(b) -> c d', 'q.A(a) -> b'),
    ));

  it('writes one start state, on the first line', () => {
    const again = (...lines) => converted(linesOf(...lines), 'tiburon', 'tiburon');
    assert.equal(again('r.A(a) -> b c').text, linesOf('r', 'r.A(a) -> b c'));
    assert.equal(again('r.A(a) -> b c', 's').text, linesOf('s', 'r.A(a) -> b c'));
  });
});

describe('converting from Tiburon', () => {
  it('takes the quotes off, and says so', () => {
    const result = converted(linesOf('q', 'q.S(x0:N) -> q.x0 "."', 'q.N("cat") -> "neko"'), 'tiburon', 'travatar');
    assert.equal(result.text, linesOf('S ( x0:N ) ||| x0 "." ||| logprob=0', 'N ( "cat" ) ||| "neko" ||| logprob=0'));
    assertNotice(result, /quotes are taken off/);
  });

  it('keeps together the rules whose source sides become one', () =>
    assert.equal(
      converted(linesOf('q', 'q.N("a") -> b', 'q.V(v) -> c', 'q.N(a) -> d'), 'tiburon', 'travatar').text,
      linesOf('N ( "a" ) ||| "b" ||| logprob=0', 'N ( "a" ) ||| "d" ||| logprob=0', 'V ( "v" ) ||| "c" ||| logprob=0'),
    ));

  it('leaves out a symbol with a space', () =>
    assert.equal(converted(linesOf('q', 'q.N(a) -> "New York"'), 'tiburon', 'travatar').lost, 1));
});

describe('converting a label that the decoder cannot read', () => {
  it('leaves out a rule for trees, whose labels must match the input', () => {
    const rules = linesOf('S(x0:N x1:, x2:N) -> x2 x1 x0', ',(",") -> "、"', 'N(,(",") A(a)) -> "A"');
    const result = converted(rules, 'xrs', 'cdec');
    assert.deepEqual([result.text, result.lost], [linesOf('(N (, ,) (A a)) ||| A ||| logprob=0'), 2]);
    assertNotice(result, /cannot read a label with a comma, so 2 rules are left out/);
  });

  const renamed = [
    ['cdec', ',', '-COMMA-'],
    ['cdec', 'NP=2', 'NP-EQ-2'],
    ['cdec', 'Goal', '-Goal-'],
    ['joshua', 'A,B', 'A-COMMA-B'],
  ];
  for (const [to, label, name] of renamed)
    it(`renames ${label} in rules for sentences, for ${to}`, () => {
      const result = converted(`"a" x0:${label} @ ${label} ||| x0:${label} @ ${label} ||| f=1`, 'travatar', to);
      assert.equal(result.text, linesOf(`[${name}] ||| a [${name},1] ||| [${name},1] ||| f=1`));
      assertNotice(result, /cannot read some labels/);
    });

  it('never gives two labels one name', () =>
    assert.equal(converted(linesOf('[-COMMA-] ||| a ||| b', '[,] ||| c ||| d'), 'cdec', 'cdec').lost, 1));
});

describe('what a converted table needs in its decoder', () => {
  const PHRASES = linesOf('[X] ||| neko ||| cat', '[X] ||| neru ||| sleeps');
  const cases = [
    ['cdec', PHRASES, 'travatar', /adds no glue.*"x0:X @ S \|\|\| x0:X @ S \|\|\| Glue=0"/],
    ['cdec', '[NP] ||| a ||| b', 'travatar', /root_symbol to NP/],
    ['xrs', 'S(x0:A x1:B x2:C) -> x2 x1 x0', 'travatar', /Set binarize to none/],
    ['xrs', 'S(A(a b c)) -> d', 'travatar', /Set binarize to none/],
    ['travatar', 'A ( "a" ) ||| "b" @ n ||| f=1', 'travatar', /consider_trg/],
    ['cdec', `${PHRASES}[S] ||| [X,1] ka ||| [1]`, 'cdec', /scfg_no_hiero_glue_grammar/],
    ['cdec', '[S] ||| a ||| b', 'joshua', /\[GOAL\] \|\|\| <s> \[S,1\] <\/s>/],
    ['cdec', '[X] ||| a ||| b ||| f=1', 'moses', /TranslationModel0_f/],
  ];
  for (const [from, rules, to, pattern] of cases)
    it(`${to}: ${pattern.source}`, () => assertNotice(converted(rules, from, to), pattern));

  it('is not said where the defaults do', () => {
    assert.deepEqual(converted('S(x0:A VP(x1:B x2:C)) -> x2 x1 x0', 'xrs', 'travatar').notices, []);
    assert.doesNotMatch(converted('[S] ||| a ||| b', 'cdec', 'travatar').notices.join(), /glue|root_symbol/);
  });

  it("is needed here too under Travatar's configuration, which adds no glue", () => {
    const { search } = readDecoderConfig(Buffer.from('[tm_file]\ng\n[tm_storage]\nfsm\n[in_format]\nword\n'));
    const { text } = converted(PHRASES, 'cdec', 'travatar');
    const glue = linesOf('x0:X @ S ||| x0:X @ S ||| ', 'x0:S x1:X @ S ||| x0:S x1:X @ S ||| ');
    assert.deepEqual(textsOf(text, 'neko neru', search), []);
    assert.equal(textsOf([text, glue], 'neko neru', { ...search, weights: { PassThrough: -100 } })[0], 'cat sleeps');
  });

  it('is given to Moses as the same number of scores on every line', () =>
    assert.equal(
      converted(linesOf('[X] ||| a ||| b ||| prob=0.5', '[X] ||| c ||| d'), 'cdec', 'moses').text,
      linesOf('a [X] ||| b [X] ||| 0.5 |||', 'c [X] ||| d [X] ||| 1 |||'),
    ));
});

describe('a line that its decoder aborts on or misreads', () => {
  const cases = [
    ['a.travatar', 'DT ( "the" ) «||| |||» p=-1', /2 spaces in an empty field/, '|||  |||'],
    ['a.travatar', '"a" @ S ||| "b" @ S« |||»', /also at the end of a line/, ' ||| '],
    ['a.travatar', 'A ( "a" )«\t||| »"b" ||| p=1', /one space on each side/, ' ||| '],
    ['a.travatar', '« »A ( "a" ) ||| "b" ||| p=1', /indentation/, ''],
    ['a.travatar', 'A ( "a" ) «||| "b"»', /no field of features/, '||| "b" ||| logprob=0'],
    ['a.travatar', '"a" x0:X @ X ||| «x0» @ X ||| p=1', /label of a target variable/, 'x0:X'],
    ['a.cdec', '(DT the) «||| |||» f=1', /2 spaces in an empty field/, '|||  |||'],
    ['a.cdec', '(DT«\t»the) ||| a ||| f=1', /tab/, ' '],
    ['a.cdec', '(S [N] [«,»]) ||| [2] [1] ||| f=1', /label with a comma/],
    ['a.cdec', '(«,» ,) ||| a ||| f=1', /label with a comma/],
    ['a.cdec', '(S (A «|||»)) ||| a ||| f=1', /the word "\|\|\|"/],
    ['a.cdec', '[«NP=2»] ||| a ||| b ||| f=1', /"=" in the label/],
    ['a.cdec', '[«Goal»] ||| a ||| b ||| f=1', /for itself/],
    ['a.cdec', '[X] ||| a ||| b ||| f=1 «||| 0-0 ||| 3 4»', /only an alignment/],
    ['a.joshua', '[X] ||| a «|||  |||» 1', /3 spaces in an empty field/, '|||   |||'],
    ['a.joshua', '[X] ||| a [X,1] ||| «[1]» ||| 1', /lacks its label/, '[X,1]'],
    ['a.tiburon', 'q\nq.S(PUNC(«.»)) -> a b', /only in quotes/, '"."'],
    ['a.tiburon', 'q\nq.N(mister) -> a «Mr.»', /only in quotes/, '"Mr."'],
    ['a.tiburon', 'q\nq.N(a) -> a «"C#1"»', /for a weight/, '"C#1" # 1'],
    ['a.tiburon', 'q\nq.N(a) -> «C#» b', /for a weight/, '"C#"'],
    ['a.tiburon', 'q\nq.N(a) -> «"5%"» b', /comment even in quotes/],
  ];
  for (const [name, marked, pattern, suggestion] of cases) {
    it(`is reported: ${name}, ${JSON.stringify(marked)}`, () => {
      assertDiagnostics(name, linesOf(marked), ['not-portable', pattern]);
      if (suggestion === undefined) return;
      const mended = linesOf(marked.replace(/«.*»/, suggestion));
      assert.equal(unportable(name, unmark(linesOf(marked)).text)[0].suggestion, suggestion);
      assert.deepEqual(unportable(name, mended), []);
    });
  }
});
