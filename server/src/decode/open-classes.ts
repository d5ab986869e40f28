import { matchesPattern } from '../base/word-pattern';
import type { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import { Kind, Rule, token } from '../model/grammar/rule';

// An open class becomes an ordinary rule for each word of the input that matches it.

export function isInClass({ layers }: Grammar, word: string): boolean {
  return layers.some(({ classes, store }) =>
    classes.some((address) => matchesPattern(store.details.get(address)?.wordPattern ?? '', word.normalize('NFC'))),
  );
}

/** A layer for each one that has classes. The rules keep the class's line. */
export function classLayers({ layers, symbols }: Grammar, words: Iterable<string>): Layer[] {
  const [rule, distinct] = [new Rule(), new Set(words)];
  return layers
    .filter(({ classes }) => classes.length > 0)
    .map((original) => {
      const layer = original.emptyCopy();
      for (const address of original.classes) {
        const { details } = original.store.unpack(address, rule);
        const [pattern = '', at] = [details?.wordPattern, Number(rule.isTree)];
        rule.details = details && { ...details, wordPattern: undefined };
        for (const word of distinct) {
          if (!matchesPattern(pattern, word.normalize('NFC'))) continue;
          rule.source.data[at] = rule.target.data[0] = token(Kind.Word, symbols.intern(word));
          layer.add(rule, original.store.line(address));
        }
      }
      return layer;
    });
}
