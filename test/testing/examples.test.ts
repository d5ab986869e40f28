import assert from 'node:assert/strict';
import { finish } from '../../server/src/base/cancellation';
import { acceptanceFixes } from '../../server/src/ide/fixes/example-fixes';
import { readExamples } from '../../server/src/syntax/inputs/examples';
import { wordsOfInput } from '../../server/src/syntax/inputs/inputs';
import { Coverage } from '../../server/src/testing/coverage';
import { runExamples } from '../../server/src/testing/run-examples';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { decoderFor } from '../support/decoding';
import { assertDiagnostics, documentOf, unmark } from '../support/marked';

const GRAMMAR = 'A(a) -> p\nA(a) ->\n  q ### prob=0.5\nA(b) -> r\nA(e) ->';

function read(text) {
  return readExamples(Buffer.from(text)).examples.map(({ input, claims, alignment }) =>
    [
      input.tree ? 'tree' : input.words ? 'words' : 'broken',
      wordsOfInput(input).join(' '),
      ...claims.map(({ kind, text: words }) => `${kind} ${words}`),
      ...(alignment?.links ?? []),
    ].join('|'),
  );
}

function run(content, decoder = decoderFor(GRAMMAR), coverage) {
  const document = documentOf('a.examples', content);
  return { document, outcomes: finish(runExamples(decoder, document.text, document.examples, { coverage })) };
}

describe('.examples files', () => {
  it('point out a mistyped expectation or comment, but not a sentence that has expectations', () => {
    const found = diagnosticsOf(documentOf('a.examples', '# my tests\n(A a)\n-> p\n= q\n=> r\n'));
    assert.deepEqual(
      found.map(({ code, range, suggestion }) => [code, range.start.line, suggestion]),
      [
        ['mistyped-mark', 0, '%'],
        ['mistyped-mark', 2, '=>'],
      ],
    );
  });

  it('hold trees on any number of lines, in both notations, and sentences on one', () => {
    const text =
      '% c\n(S (A a)\n\n(B b))\n=> p   q\n% c\n@ 0-1 1-0\n~> r\n!>\nS(A(a))\n( a + b )\n@home now\n  =>\n(a b)';
    assert.deepEqual(read(text), [
      'tree|a b|best p q|derivable r|forbidden |0,1|1,0',
      'tree|a',
      'words|( a + b )',
      'words|@home now|best ',
      'tree|b',
    ]);
  });

  it('let a tree with a missing bracket cost only itself', () => {
    assert.deepEqual(read('(S (A a)\n=> p )\n\nb\n=> q'), ['broken||best p )', 'words|b|best q']);
  });

  it('report the error of a tree once, whatever stands before it', () => {
    assertDiagnostics('a.examples', '(NN cat)\n=> neko\n(NN dog)\n=> inu\n(NN «cat»\n', 'unclosed-bracket');
  });

  it('refuse an expectation on the line of its input, but not a marker that is a word', () => {
    const shared = ['stray-text', /expectation cannot share a line/];
    assertDiagnostics('a.examples', '(NN cat) «=> inu»\nthe cat «~> inu»\na => b\n=> c', shared, shared);
  });

  it('report misplaced and malformed expectations', () => {
    assertDiagnostics(
      'a.examples',
      '«=> p»\n(A a) «=> p»\n=> p\n«=> q»\n@ 0-0 «1:2»\n«@ 1-1»',
      'stray-expectation',
      'stray-text',
      ['repeated-expectation', /~>/],
      'bad-alignment',
      'repeated-expectation',
    );
  });
});

describe('running examples', () => {
  const cases = {
    '(A a)\n=> p\n~> q\n~> p\n!> r': [],
    '(A a)': [],
    '(A e)\n=>': [],
    '(A c)\n!>': [],
    '(A c)\n!> p': [],
    '(A a)\n=> q': ['wrong-translation'],
    '(A a)\n=> r\n~> r\n!> q': ['wrong-translation', 'not-derivable', 'forbidden-translation'],
    '(A a)\n!>': ['forbidden-translation'],
    '(A e)\n!>': ['forbidden-translation'],
    '(A c)': ['no-translation'],
    '(A c)\n~> p': ['no-translation'],
    '(A a\n!>': ['unreadable-example'],
    '(A a) => r': ['unreadable-example'],
    'a => r': ['unreadable-example'],
    'a\n!>': ['forbidden-translation'],
  };
  for (const [text, codes] of Object.entries(cases)) {
    it(`${text.replaceAll('\n', ' ⏎ ')}: ${codes.join(', ') || 'passes'}`, () => {
      const [{ passed, failures }] = run(text).outcomes;
      assert.deepEqual([passed, failures.map(({ code }) => code)], [codes.length === 0, codes]);
    });
  }

  it('counts the rules of best and of required derivations, but not of forbidden ones', () => {
    const usesIn = (text) => {
      const decoder = decoderFor(GRAMMAR);
      const coverage = new Coverage(decoder.grammar);
      run(text, decoder, coverage);
      return coverage.files()[0].lines.map(({ line, lastLine, uses }) => `${line}-${lastLine}:${uses}`);
    };
    assert.deepEqual(usesIn('(A a)\n~> q\n~> p\n(A a)'), ['1-1:2', '2-3:1', '4-4:0', '5-5:0']);
    assert.deepEqual(usesIn('(A a)\n!> q'), ['1-1:1', '2-3:0', '4-4:0', '5-5:0']);
  });

  it('accepts the current output in place of a wrong expectation, of none, or of a claim that there is none', () => {
    const { text, ranges } = unmark('(A a)\n=> «»q\n(A b)\n@ 0-0\n(A a)\n!>\n(A c)\n=> s\n(A b)\n=> r');
    const { document, outcomes } = run(text);
    const [one, all] = acceptanceFixes(document, outcomes, ranges[0]);
    assert.deepEqual([one.title, one.edits.length], ['Accept "p" as the expected translation', 1]);
    for (const { range, newText } of all.edits.reverse()) document.edit(range, newText);
    assert.equal(document.text.toString(), '(A a)\n=> p\n(A b)\n=> r\n@ 0-0\n(A a)\n=> p\n(A c)\n=> s\n(A b)\n=> r');
  });
});
