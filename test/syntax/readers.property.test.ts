import assert from 'node:assert/strict';
import fc from 'fast-check';
import { isError } from '../../server/src/base/codes';
import { toDiagnostic } from '../../server/src/base/diagnostics';
import { SourceText } from '../../server/src/base/source-text';
import { RuleCompiler } from '../../server/src/compile/rule-compiler';
import { RuleStream } from '../../server/src/compile/rule-stream';
import { RuleDocument } from '../../server/src/documents/rule-document';
import { TreebankDocument } from '../../server/src/documents/treebank-document';
import { hoverInGrammar } from '../../server/src/ide/hover/rule-hover';
import { nodeAt } from '../../server/src/ide/hover/tree-hover';
import { selectInputs } from '../../server/src/ide/translate/selection';
import { SymbolTable } from '../../server/src/model/grammar/symbols';
import { ArpaReader } from '../../server/src/syntax/arpa';
import { readDecoderConfig } from '../../server/src/syntax/config/decoders';
import { dialectOfName } from '../../server/src/syntax/dialects';
import { scfg } from '../../server/src/syntax/dialects/cdec';
import { xrs } from '../../server/src/syntax/dialects/xrs';
import { readSlices } from '../../server/src/syntax/inputs/input-slice';
import { writeRule } from '../../server/src/syntax/rules/rule-writer';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { ngramsOf } from '../support/decoding';
import { documentOf, positionAfter } from '../support/marked';
import { seeded } from '../support/random-grammars';
import { applyEdit, BIGRAMS, edit, SAMPLES, textLike } from '../support/random-text';

const GRAMMARS = ['a.xrs', 'a.travatar', 'a.scfg'];

function assertInside(text, { start, end }) {
  const lines = text.split('\n');
  for (const { line, character } of [start, end]) assert.ok(character >= 0 && character <= lines[line]?.length);
  assert.ok(start.line < end.line || (start.line === end.line && start.character <= end.character));
}

function streamed(dialect, chunks, symbols = new SymbolTable()) {
  const seen = { rules: [], diagnostics: [] };
  const stream = new RuleStream(new RuleCompiler(dialect, symbols), {
    rule: (rule, line) =>
      seen.rules.push({
        line,
        text: writeRule(rule, symbols),
        tokens: [[...rule.source.view()], [...rule.target.view()]],
      }),
    problem: (problem, text) => seen.diagnostics.push(toDiagnostic(text, problem)),
  });
  for (const chunk of chunks) stream.push(chunk);
  stream.finish();
  return seen;
}

describe('readers', () => {
  for (const [name, sample] of Object.entries({ ...SAMPLES, 'a.txt': SAMPLES['a.trees'] })) {
    it(`take any text as ${name}, and point only inside it`, () => {
      const property = fc.property(textLike(sample), edit, (text, place) => {
        const document = documentOf(name, text);
        for (const path of readDecoderConfig(Buffer.from(text))?.grammars.map((grammar) => grammar.path) ?? [])
          assert.ok(text.includes(path));
        for (const { range, message } of diagnosticsOf(document)) {
          assertInside(text, range);
          assert.doesNotMatch(message, /undefined|NaN/);
        }
        const { before, upToEnd } = applyEdit(text, place);
        const range = { start: positionAfter(before), end: positionAfter(upToEnd) };
        for (const read of readSlices(selectInputs(document, range))) assertInside(text, read.text.rangeOf(read.input));
        const hovered =
          document instanceof RuleDocument
            ? hoverInGrammar(document, range.start)
            : document instanceof TreebankDocument && nodeAt(document, range.start);
        if (hovered) assertInside(text, hovered.range);
      });
      fc.assert(property, seeded(1500));
    });

    it(`take any bytes as ${name}`, () => {
      const property = fc.property(fc.nat(sample.length), fc.uint8Array({ maxLength: 20 }), (at, noise) => {
        const bytes = Buffer.concat([Buffer.from(sample).subarray(0, at), noise, Buffer.from(sample).subarray(at)]);
        const lines = bytes.filter((byte) => byte === 10).length;
        for (const { range } of diagnosticsOf(documentOf(name, bytes))) assert.ok(range.end.line <= lines);
      });
      fc.assert(property, seeded(500));
    });
  }

  it('do not take a header with no counts for a language model', () => {
    const messages = [];
    const reader = new ArpaReader(new SymbolTable(), {}, ({ message }) => messages.push(message));
    reader.push(Buffer.from('\\data\\\n\\end\\\n'));
    reader.finish();
    assert.deepEqual([reader.hasBegun, messages], [false, ['The model should go on with ngram 1=… here.']]);
  });

  it('take any text as a language model, point only inside it, and make a model that scores', () => {
    const property = fc.property(textLike(BIGRAMS), (text) => {
      const symbols = new SymbolTable();
      const model = ngramsOf(text, symbols, (problem, line) => assertInside(text, toDiagnostic(line, problem).range));
      assert.ok(!Number.isNaN(model.scoreSentence(['le', 'minou', 'x'].map((word) => symbols.intern(word)))));
    });
    fc.assert(property, seeded(1500));
  });

  for (const name of [...GRAMMARS, 'a.trees']) {
    it(`give the same diagnostics after any edits of ${name} as on opening the result`, () => {
      const dialect = dialectOfName(name);
      const open = (text) =>
        dialect ? new RuleDocument(new SourceText(text), dialect) : new TreebankDocument(new SourceText(text));
      const trees = (document) => (dialect ? [] : [...document.treesNear({ start: 0, end: Infinity })]);
      const property = fc.property(fc.array(edit, { maxLength: 15, size: 'max' }), (edits) => {
        let text = SAMPLES[name].repeat(2);
        const document = open(text);
        for (const change of edits) {
          const { before, upToEnd, result } = applyEdit(text, change);
          document.edit({ start: positionAfter(before), end: positionAfter(upToEnd) }, change.inserted);
          const fresh = open((text = result));
          assert.equal(document.text.toString(), text);
          assert.deepEqual([diagnosticsOf(document), trees(document)], [diagnosticsOf(fresh), trees(fresh)]);
        }
      });
      fc.assert(property, seeded(600));
    });
  }

  for (const name of GRAMMARS) {
    const dialect = dialectOfName(name);

    it(`load ${name} in chunks of any size as the editor reads it`, () => {
      const property = fc.property(textLike(SAMPLES[name]), fc.integer({ min: 1, max: 30 }), (text, size) => {
        const bytes = Buffer.from(text);
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
          bytes.subarray(i * size, (i + 1) * size),
        );
        const symbols = new SymbolTable();
        const loaded = streamed(dialect, chunks, symbols);
        assert.deepEqual(loaded, streamed(dialect, [bytes], symbols));
        const inEditor = diagnosticsOf(new RuleDocument(new SourceText(text), dialect)).filter(isError);
        const sorted = (diagnostics) => diagnostics.map((diagnostic) => JSON.stringify(diagnostic)).sort();
        assert.deepEqual(sorted(loaded.diagnostics.filter(isError)), sorted(inEditor));
      });
      fc.assert(property, seeded(1500));
    });

    it(`show a rule of ${name} in a form that reads back as the same rule`, () => {
      const property = fc.property(textLike(SAMPLES[name]), (text) => {
        const symbols = new SymbolTable();
        for (const rule of streamed(dialect, [Buffer.from(text)], symbols).rules) {
          // Quotes inside a word cannot always be told from those around it: the notation has no escapes.
          if (dialect !== scfg && /"[^ ]*"[^ ]*"|[^ (]"[^ )]/.test(rule.text)) continue;
          const shown = dialect === scfg ? [scfg, `${rule.text} |||`] : [xrs, rule.text];
          assert.deepEqual(
            streamed(shown[0], [Buffer.from(shown[1])], symbols).rules[0]?.tokens,
            rule.tokens,
            rule.text,
          );
        }
      });
      fc.assert(property, seeded(1500));
    });
  }
});
