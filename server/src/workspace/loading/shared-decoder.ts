import { UNINTERRUPTED } from '../../base/cancellation';
import { Decoder, type Models } from '../../decode/decoder';
import { NgramModel, type NgramData } from '../../lm/ngram-model';
import { Grammar } from '../../model/grammar/grammar';
import { Layer, type LayerData } from '../../model/grammar/layer';
import { SymbolTable, type SymbolData } from '../../model/grammar/symbols';
import type { SearchSettings } from '../../model/settings';
import { weightsUnder } from '../../syntax/dialects';

/** A decoder on its way to another thread. The rules and the n-grams are shared; what is small is copied. */
export interface SharedDecoder {
  symbols: SymbolData;
  layers: LayerData[];
  weights: ReadonlyMap<string, number> | undefined;
  settings: SearchSettings;
  models: Omit<Models, 'ngrams'> & { ngrams?: NgramData };
}

export function shareDecoder({ grammar, settings, models }: Decoder): SharedDecoder {
  return {
    symbols: grammar.symbols.data,
    layers: grammar.layers.map((layer) => layer.data),
    weights: grammar.weights.given,
    settings,
    models: { ...models, ngrams: models.ngrams?.data },
  };
}

export function adoptDecoder({ symbols, layers, weights, settings, models }: SharedDecoder): Decoder {
  const adopted = layers.map((layer) => Layer.from(layer));
  const grammar = new Grammar(SymbolTable.from(symbols), adopted, weightsUnder(settings, weights));
  return new Decoder(grammar, settings, UNINTERRUPTED, {
    ...models,
    ngrams: models.ngrams && new NgramModel(models.ngrams),
  });
}
