import assert from 'node:assert/strict';
import { finish, UNINTERRUPTED } from '../../server/src/base/cancellation';
import { SourceText } from '../../server/src/base/source-text';
import { ErrorLog } from '../../server/src/compile/error-log';
import { RuleCompiler } from '../../server/src/compile/rule-compiler';
import { RuleStream } from '../../server/src/compile/rule-stream';
import { Decoder } from '../../server/src/decode/decoder';
import { explainInputs } from '../../server/src/explain/explainer';
import { describeResult, translateInput } from '../../server/src/explain/translate';
import { NgramBuilder } from '../../server/src/lm/ngram-builder';
import { Grammar } from '../../server/src/model/grammar/grammar';
import { Layer } from '../../server/src/model/grammar/layer';
import { SymbolTable } from '../../server/src/model/grammar/symbols';
import { Weights } from '../../server/src/model/grammar/weights';
import { searchSettings } from '../../server/src/model/settings';
import { ArpaReader } from '../../server/src/syntax/arpa';
import { chooseDialect } from '../../server/src/syntax/dialects';
import { inputKindOf, readInputs } from '../../server/src/syntax/inputs/input-kinds';
import { estimatePcfg } from '../../server/src/workspace/loading/load-models';
import '../../server/src/node/host';

export function ngramsOf(text, symbols, onProblem = ({ message }) => assert.fail(message)) {
  const builder = new NgramBuilder(symbols);
  const reader = new ArpaReader(symbols, builder, onProblem);
  reader.push(Buffer.from(text));
  reader.finish();
  return builder.finish();
}

export function pcfgOf(treebank) {
  const log = new ErrorLog('bank');
  const pcfg = estimatePcfg('bank', new SourceText(treebank), log);
  assert.deepEqual(log.errors, []);
  return pcfg;
}

/** Each text is a layer, called g0, g1... Unless `broken` is set, it must read with no problem. */
export function decoderFor(texts, { weights, broken, dialect: declared, lm, treebank, ...settings } = {}) {
  const symbols = new SymbolTable();
  const layers = [texts].flat().map((text, index) => {
    const layer = new Layer(`g${index}`);
    const bytes = Buffer.from(text);
    const sink = {
      rule: (...added) => layer.add(...added),
      leftOut: (...left) => layer.leaveOut(...left),
      problem: ({ message }) => broken || assert.fail(`${message}\n${text}`),
    };
    const dialect = chooseDialect('', bytes, { dialect: declared });
    layer.dialect = dialect;
    const stream = new RuleStream(new RuleCompiler(dialect, symbols), sink);
    stream.push(bytes);
    stream.finish();
    return layer;
  });
  const grammar = new Grammar(symbols, layers, new Weights(weights && new Map(Object.entries(weights))));
  const models = { ngrams: lm && ngramsOf(lm, symbols), pcfg: treebank && pcfgOf(treebank) };
  return new Decoder(grammar, searchSettings({ k: 100 }, settings), UNINTERRUPTED, models);
}

export function inputOf(content) {
  const text = new SourceText(content);
  const [input] = readInputs(text.bytes, inputKindOf('', text.bytes, true), assert.fail);
  return { input, text };
}

export function translate(grammar, content, settings) {
  const decoder = decoderFor(grammar, settings);
  const { input, text } = inputOf(content);
  return describeResult(decoder, translateInput(decoder, input, text), text);
}

/** `others` are further inputs of the same file. */
export function explain(grammar, content, { expected, others = [], ...settings } = {}) {
  const { input, text } = inputOf(content);
  const options = { neighbours: others.map(inputOf), picture: true };
  return finish(explainInputs(decoderFor(grammar, settings), [{ input: { ...input, expected }, text }], options))[0];
}

export function textsOf(grammar, content, settings) {
  return translate(grammar, content, settings).translations.map(({ text }) => text);
}

export function assertClose(actual, expected, tolerance = 1e-9) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}
