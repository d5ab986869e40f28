import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { finish } from '../../server/src/base/cancellation';
import { fileName } from '../../server/src/base/wording';
import { explainInputs } from '../../server/src/explain/explainer';
import { describeResult, translateInput } from '../../server/src/explain/translate';
import { decoderOf, GrammarCache } from '../../server/src/workspace/loading/grammar-cache';
import { inputOf } from './decoding';
import '../../server/src/node/host';

// Grammars of version 2, loaded from texts as an editor's are.

export const V2 = '@treeloom 2\n';

export const virtualPath = (name) => resolve('no such folder', name);

export function newCache() {
  return new GrammarCache(() => assert.fail('A small grammar shows no progress.'));
}

let stamps = 0;

/** The first file is the grammar. A text by itself gets the version's line, and a name that suits it. */
export async function loaded(given, { weights, lm, ...search } = {}, cache = newCache()) {
  const files = typeof given === 'string' ? { [given.includes('|||') ? 'g.scfg' : 'g.xrs']: V2 + given } : given;
  for (const [name, text] of Object.entries({ ...files, ...(lm && { lm }) }))
    cache.overlays.set(virtualPath(name), { stamp: String(stamps++), bytes: Buffer.from(text) });
  const setup = {
    name: 'test',
    grammars: [{ file: virtualPath(Object.keys(files)[0]) }],
    weights: weights && new Map(Object.entries(weights)),
    lm: lm && virtualPath('lm'),
    search: { k: 100, ...search },
  };
  const result = await cache.load(setup);
  const decoder = decoderOf(result, setup);
  const translate = (content) => {
    const { input, text } = inputOf(content);
    return describeResult(decoder, translateInput(decoder, input, text), text);
  };
  return {
    ...result,
    decoder,
    translate,
    texts: (content) => translate(content).translations.map(({ text }) => text),
    explain(content, expected) {
      const { input, text } = inputOf(content);
      return finish(explainInputs(decoder, [{ input: { ...input, expected }, text }], { picture: true }))[0];
    },
    /** As `code@file:line:column`, from 1. */
    places: result.errors.map(
      ({ code, file, range: { start } }) => `${code}@${fileName(file)}:${start.line + 1}:${start.character + 1}`,
    ),
  };
}

/** The same, for files that must have no error. */
export async function sound(given, settings) {
  const grammar = await loaded(given, settings);
  assert.deepEqual(
    grammar.errors.map(({ message, sourceLine }) => `${message}\n${sourceLine}`),
    [],
  );
  return grammar;
}

/** Each pair is an input and all its translations, best first. */
export function translates(name, given, pairs, settings) {
  it(name, async () => {
    const { texts } = await sound(given, settings);
    assert.deepEqual(
      Object.keys(pairs).map((input) => [input, texts(input)]),
      Object.entries(pairs).map(([input, wanted]) => [input, [wanted].flat()]),
    );
  });
}
