import { spellingsOf } from '../../base/escapes';
import type { Grammar } from '../../model/grammar/grammar';
import { isInClass } from '../open-classes';

/** The source words of a grammar. Asking adds no symbol, since most of what is asked is no word. */
export class Lexicon {
  readonly hasClasses: boolean;
  private readonly sets: ReadonlySet<string>[];

  constructor(private readonly grammar: Grammar) {
    this.sets = grammar.layers.map((layer) => layer.words(grammar.symbols));
    this.hasClasses = grammar.layers.some(({ classes }) => classes.length > 0);
  }

  /** The word as the grammar spells it, if it has it. */
  spelled(word: string): string | undefined {
    const has = (form: string): boolean => this.sets.some((set) => set.has(form));
    const forms = spellingsOf(word);
    if (this.grammar.declarations?.text && /['’“”]/.test(word))
      forms.push(word.replaceAll('’', "'").replace(/[“”]/g, '"'), word.replaceAll("'", '’'));
    return forms.find(has);
  }

  isInClass(word: string): boolean {
    return this.hasClasses && isInClass(this.grammar, word);
  }
}
