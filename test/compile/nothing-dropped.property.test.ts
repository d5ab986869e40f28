import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SourceText } from '../../server/src/base/source-text';
import { describeResult, translateInput } from '../../server/src/explain/translate';
import { NgramBuilder } from '../../server/src/lm/ngram-builder';
import { Rule } from '../../server/src/model/grammar/rule';
import { SymbolTable } from '../../server/src/model/grammar/symbols';
import { preorder } from '../../server/src/model/tree/tree';
import { ArpaReader } from '../../server/src/syntax/arpa';
import { readExamples } from '../../server/src/syntax/inputs/examples';
import { inputKindOf, readInputs } from '../../server/src/syntax/inputs/input-kinds';
import { writeRule } from '../../server/src/syntax/rules/rule-writer';
import { readWeights } from '../../server/src/syntax/weights-file';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { decoderFor } from '../support/decoding';
import { documentOf } from '../support/marked';
import { assertOften } from '../support/random-grammars';

// Each line of a sound file has a marker of its own, such as k12z, as one of its words. After damage, a marker that is
// still there must be in what was read, in a comment, or in an entry that has a diagnostic.

const ENTRIES = 8;
const MARKER = /k\d+z/g;
const SLIPS = [
  ...'()[]"%#<>|=@;*,. \t\n',
  '\n\n',
  '\n  ',
  '->',
  '|||',
  '###',
  '=>',
  '/*',
  '//',
  'x1',
  '0.5',
  '−',
  '\u00a0',
];

const damage = fc.array(
  fc.record({
    at: fc.nat(1e6),
    // Readers tell most by the start of a line.
    isAtLineStart: fc.boolean(),
    removed: fc.constantFrom(0, 0, 1, 1, 3, 12),
    inserted: fc.constantFrom('', '', ...SLIPS),
  }),
  { minLength: 1, maxLength: 3 },
);

function damaged(sound, changes) {
  return changes.reduce((text, { at, isAtLineStart, removed, inserted }) => {
    const anywhere = at % text.length;
    const start = isAtLineStart ? text.lastIndexOf('\n', anywhere) + 1 : anywhere;
    return text.slice(0, start) + inserted + text.slice(start + removed);
  }, sound);
}

const fileOf = (entry) =>
  Array.from({ length: ENTRIES }, (_, at) => entry(`k${2 * at}z`, `k${2 * at + 1}z`, at)).join('');
const labelsOf = (input) => (input.tree ? preorder(input.tree) : (input.words ?? [])).map(({ label }) => label);

function rulesOf(dialect) {
  return (text) => {
    const { symbols, layers } = decoderFor(text, { broken: true, dialect }).grammar;
    const { store } = layers[0];
    return Array.from(store.addresses.view(), (address) => {
      const rule = store.unpack(address, new Rule());
      return [writeRule(rule, symbols), ...Array.from(rule.featureNames.view(), (name) => symbols.text(name))].join(
        ' ',
      );
    });
  };
}

function readModel(text) {
  const [symbols, words, lines] = [new SymbolTable(), [], []];
  const builder = new NgramBuilder(symbols);
  const add = (ngram, ...values) => words.push(symbols.text(ngram.data[0])) && builder.add(ngram, ...values);
  const sink = { expect: (counts) => builder.expect(counts), hasWord: (word) => builder.hasWord(word), add };
  const reader = new ArpaReader(symbols, sink, ({ cause }, line) => lines.push({ line: line.lineOf(0), cause }));
  reader.push(Buffer.from(text));
  reader.finish();
  return { words, lines, hasBegun: reader.hasBegun };
}

/** `comment` finds where a line's comment starts, and `reach` is how many lines an entry has. */
const FILES = {
  'a.xrs': {
    sound: fileOf((a, b) => `NP(DT(${a})\n   x1:NN) -> ${b} x1 ### prob=0.1\n`),
    read: rulesOf('xrs'),
    comment: /^\s*(%|#+\s)/,
    reach: 3,
  },
  'a.scfg': {
    sound: fileOf((a, b) => `[X] ||| ${a} [X,1] ||| [X,1] ${b} ||| f=-1\n`),
    read: rulesOf(undefined),
    comment: /^\s*[%#]/,
  },
  'a.travatar': {
    sound: fileOf((a, b) => `NP ( "${a}" x0:N ) ||| x0 "${b}" ||| f=-1\n`),
    read: rulesOf('travatar'),
    comment: /^\s*%/,
  },
  'a.moses': {
    sound: fileOf((a, b) => `${a} ||| ${b} ||| 0.5 0.2 ||| 0-0\n`),
    read: rulesOf('moses'),
    comment: /^\s*[%#]/,
  },
  'a.tiburon': {
    sound: `q\n${fileOf((a, b) => `q.NP(${a} x0:) -> q.x0 ${b} # 0.5\n`)}`,
    read: rulesOf('tiburon'),
    comment: /%/,
  },
  'a.trees': {
    sound: fileOf((a, b, at) => (at % 2 ? `(S (NP (DT ${a}))\n   (VP (V ${b})))\n` : `( (S (N ${a}) (V ${b})) )\n`)),
    read: (text) => [...readInputs(Buffer.from(text), 'trees', () => {})].flatMap(labelsOf),
    comment: /(^|\))\s*(%|#(?!\S*\d\S*\s*\(|\s*\()|;;|\/\/)/,
    reach: 3,
  },
  'xml.trees': {
    sound: fileOf((a, b) => `<tree label="S"> <tree label="N"> ${a} </tree> ${b} </tree>\n`),
    read: (text) => [...readInputs(Buffer.from(text), 'trees', () => {})].flatMap(labelsOf),
    comment: /^\s*(%|#(?!\S*\d\S*\s*\(|\s*\()|;;|\/\/)/,
  },
  'a.examples': {
    sound: fileOf(
      (a, b, at) => `${at % 2 ? `(S (N ${a}) (V v))` : `the ${a}`}\n${['=>', '~>', '!>'][at % 3]} ${b}\n\n`,
    ),
    read: (text) =>
      readExamples(Buffer.from(text)).examples.flatMap(({ input, claims }) => [
        ...labelsOf(input),
        ...claims.map((claim) => claim.text),
      ]),
    comment: /^\s*%/,
    reach: 4,
  },
  'a.weights': {
    sound: fileOf((a, b) => `${a} 0.5\n${b}=-1\n`),
    read: (text) => [...readWeights(Buffer.from(text)).weights.keys()],
    comment: /^\s*[%#]/,
  },
};

/** The markers that are neither used nor in a comment, with their lines. */
function unusedMarkers(text, used, comment) {
  const known = new Set(used.join(' ').match(MARKER));
  return text.split('\n').flatMap((content, line) => {
    const live = content.slice(0, comment.exec(content)?.index);
    return (live.match(MARKER) ?? []).filter((marker) => !known.has(marker)).map((marker) => ({ marker, line }));
  });
}

describe('after random damage to a sound file', () => {
  for (const [name, { sound, read, comment, reach = 1 }] of Object.entries(FILES))
    it(`each line of ${name} is used, is a comment, or is reported`, () => {
      assert.deepEqual([diagnosticsOf(documentOf(name, sound)), unusedMarkers(sound, read(sound), comment)], [[], []]);
      assertOften(damage, 3000, (changes) => {
        const text = damaged(sound, changes);
        const diagnostics = diagnosticsOf(documentOf(name, text));
        const unused = unusedMarkers(text, read(text), comment);
        // Each change can join one more entry to a broken one.
        const slack = reach * (changes.length + 1) - 2;
        for (const { marker, line } of unused)
          assert.ok(
            diagnostics.some(({ range }) => range.start.line - slack <= line && line <= range.end.line + slack),
            `${marker} is lost in:\n${text}`,
          );
        return unused.length > 0;
      });
    });

  it('each line of a language model is used, is a comment, or is reported', () => {
    const sound = `\\data\\\nngram 1=${2 * ENTRIES + 2}\n\n\\1-grams:\n-99 <s>\n-1 </s>\n${fileOf((a, b) => `-1.5\t${a}\n-2\t${b}\t-0.5\n`)}\n\\end\\\n`;
    assertOften(damage, 3000, (changes) => {
      const text = damaged(sound, changes);
      const { words, lines, hasBegun } = readModel(text);
      const unused = unusedMarkers(text, words, /^\s*#/);
      // A file with no start of a model is refused whole.
      for (const { marker, line } of hasBegun ? unused : [])
        assert.ok(
          lines.some((found) => found.line === line),
          `${marker} is lost in:\n${text}`,
        );
      return unused.length > 0;
    });
  });

  const INPUTS = {
    trees: fileOf((a, b) => `(S (N ${a}) (V ${b}))\n`),
    xml: FILES['xml.trees'].sound,
    sentences: fileOf((a, b) => `the ${a} saw ${b} .\n`),
  };
  for (const [name, sound] of Object.entries(INPUTS))
    it(`each of its ${name} has an output in its place, or a message`, () => {
      const decoder = decoderFor('[X] ||| the ||| le\n', { fallback: true, k: 1 });
      assertOften(damage, 2000, (changes) => {
        const text = new SourceText(damaged(sound, changes));
        const lines = text.toString().replace(/\n$/, '').split('\n');
        const kind = inputKindOf('input', text.bytes, true);
        assert.equal(kind, name === 'sentences' ? name : 'trees');
        const problems = [];
        const outputs = Array.from(
          readInputs(text.bytes, kind, (problem) => problems.push(problem)),
          (input) => {
            problems.push(...input.problems);
            const { translations, failure } = describeResult(decoder, translateInput(decoder, input, text), text);
            assert.ok(translations.length > 0 || failure || input.words.length === 0);
            return translations[0]?.text ?? '';
          },
        );
        if (kind === 'sentences') assert.equal(outputs.length, lines.length);
        if (problems.length > 0) return true;
        const live = lines.map((line) =>
          kind === 'sentences' ? line : line.slice(0, FILES['a.trees'].comment.exec(line)?.index),
        );
        const isWord = (marker) =>
          !new RegExp(`(\\(\\s*|label="[^"]*)[^\\s()"]*${marker}|${marker}[^\\s()]*\\s*\\(`).test(text.toString()) ||
          kind === 'sentences';
        const markersOf = (texts) => (texts.join(' ').match(MARKER) ?? []).filter(isWord);
        assert.deepEqual(markersOf(outputs), markersOf(live), text.toString());
        if (kind === 'sentences')
          outputs.forEach((output, at) => assert.deepEqual(output.match(MARKER), lines[at].match(MARKER)));
        return kind === 'sentences';
      });
    });
});
