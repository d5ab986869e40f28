import { limits } from '../base/limits';
import { Layer } from '../model/grammar/layer';
import { Kind, kindOf, Rule, token, valueOf } from '../model/grammar/rule';
import type { SymbolTable } from '../model/grammar/symbols';

const decomposed = new WeakMap<Layer, Map<number, number>>();

/** The source words of a hand-written layer that are not in NFC, each with the word that is. */
function decomposedWords(layer: Layer, symbols: SymbolTable): Map<number, number> {
  let words = decomposed.get(layer);
  if (words) return words;
  const seen = new Set<number>();
  // Version 2 has its source words in NFC already.
  if (!layer.declarations && layer.store.addresses.length <= limits.handWrittenRules)
    layer.store.forEachSource(({ data, length }) => {
      for (let i = 0; i < length; i++) if (kindOf(data[i]) === Kind.Word) seen.add(data[i]);
    });
  words = new Map();
  for (const code of seen) {
    const text = symbols.text(valueOf(code));
    if (text !== text.normalize('NFC')) words.set(code, token(Kind.Word, symbols.intern(text.normalize('NFC'))));
  }
  decomposed.set(layer, words);
  return words;
}

function respelled(original: Layer, words: Map<number, number>): Layer {
  const { file, dialect, spanLimit, leftOut, store } = original;
  const layer = Object.assign(new Layer(file), { dialect, spanLimit, leftOut });
  const rule = new Rule();
  for (const address of store.addresses.view()) {
    const source = store.unpack(address, rule).source.view();
    source.forEach((code, at) => (source[at] = words.get(code) ?? code));
    layer.add(rule, store.line(address), original.lastLine(address));
  }
  return layer;
}

/** Where source sides have one word in two Unicode forms, all get it in NFC, so that an input word matches both. */
export function unifiedLayers(layers: Layer[], symbols: SymbolTable): Layer[] {
  return layers.map((layer) => {
    const mixed = [...decomposedWords(layer, symbols)].filter(([, twin]) =>
      layers.some((other) => other.occurrences(twin) > 0),
    );
    return mixed.length > 0 ? respelled(layer, new Map(mixed)) : layer;
  });
}
