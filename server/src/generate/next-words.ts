import { matchesPattern } from '../base/word-pattern';
import { checkSentenceLength, type Arc } from '../decode/chart/chart-parser';
import type { Decoder } from '../decode/decoder';
import { Lattice } from '../decode/text/lattice';
import { SENTENCE_END } from '../decode/text/typed-text';
import { fitWord } from '../decode/tree/tree-fitting';
import type { Pattern } from '../model/grammar/details';
import { JOIN, Kind, kindOf, token, valueOf } from '../model/grammar/rule';
import { KnownSymbol } from '../model/grammar/symbols';
import type { Tree } from '../model/tree/tree';
import type { Language, LanguageEdge } from './language';
import type { Production } from './productions';

// The words that can come next in a sentence: Earley's algorithm over the language's graph. That has no dead ends, so
// every item can be finished, with its attributes in agreement.

/** A place in a source side: the token that stands there, and the places that may follow. `null` is the end. */
interface Place {
  code: number;
  /** For a variable, its index. */
  variable: number;
  next: (Place | null)[];
}

interface Item {
  node: number;
  edge: LanguageEdge;
  production: Production;
  place: Place;
  origin: Column;
}

/** Pieces that joins may make one word of. */
const MOST_PIECES = 6;

const starts = new WeakMap<Production, (Place | null)[]>();

function placesOf(pattern: Pattern, after: (Place | null)[], variables: { left: number }): (Place | null)[] {
  return pattern.reduceRight<(Place | null)[]>((next, item) => {
    if (typeof item !== 'number')
      return [...new Set(item.flatMap((alternative) => placesOf(alternative, next, variables)))];
    return [{ code: item, variable: kindOf(item) === Kind.Variable ? --variables.left : -1, next }];
  }, after);
}

/** The items at one position of the sentence. */
class Column {
  /** Those that wait for a node, and for a word. */
  readonly waiting = new Map<number, Item[]>();
  readonly scanning = new Map<number, Item[]>();
  readonly classes: Item[] = [];
  isSentence = false;
  private readonly seen = new Map<Place, Map<LanguageEdge, Set<Column>>>();
  private readonly completed = new Map<Column, Set<number>>();
  private readonly pending: Item[] = [];

  constructor(
    private readonly language: Language,
    private readonly first?: Column,
  ) {
    if (!first) this.predict(0);
    this.close();
  }

  /** Takes in the items that have read their word. */
  advance(items: Item[]): this {
    for (const item of items) this.step(item, item.place.next);
    this.close();
    return this;
  }

  private step(from: Omit<Item, 'place'>, places: (Place | null)[]): void {
    const steps = [{ from, places }];
    for (const {
      from: { node, edge, production, origin },
      places: next,
    } of steps)
      for (const place of next) {
        if (place) {
          const byEdge = this.seen.get(place) ?? new Map<LanguageEdge, Set<Column>>();
          const origins = byEdge.get(edge) ?? new Set<Column>();
          this.seen.set(place, byEdge.set(edge, origins));
          if (origins.size < origins.add(origin).size) this.pending.push({ node, edge, production, origin, place });
          continue;
        }
        const nodes = this.completed.get(origin) ?? new Set<number>();
        if (nodes.size === nodes.add(node).size) continue;
        this.completed.set(origin, nodes);
        this.isSentence ||= node === 0 && origin === this.first;
        for (const parent of origin.waiting.get(node) ?? []) steps.push({ from: parent, places: parent.place.next });
      }
  }

  private predict(node: number): void {
    this.language.decoder.checkpoint();
    this.waiting.set(node, []);
    for (const edge of this.language.edges[node])
      for (const production of edge.productions) {
        const places = starts.get(production) ?? placesOf(production.pattern, [null], { left: edge.tails.length });
        starts.set(production, places);
        this.step({ node, edge, production, origin: this }, places);
      }
  }

  private close(): void {
    for (let item = this.pending.pop(); item; item = this.pending.pop()) {
      const { code, variable } = item.place;
      if (item.production.open) this.classes.push(item);
      else if (kindOf(code) === Kind.Word)
        this.scanning
          .set(code, this.scanning.get(code) ?? [])
          .get(code)
          ?.push(item);
      else {
        const node = item.edge.tails[variable];
        if (!this.waiting.has(node)) this.predict(node);
        this.waiting.get(node)?.push(item);
      }
    }
  }
}

export interface NextWords {
  /** In the grammar's spelling, sorted. */
  words: string[];
  /** The labels of the open classes whose words can come next. */
  classes: string[];
  /** Whether the words so far are a whole sentence. */
  isSentence: boolean;
  /** Whether the grammar reads a sentence that starts with a capital. */
  takesCapital: boolean;
}

/** The arcs of the last sentence. */
function arcsOf({ grammar, settings }: Decoder, typed: Tree[]): readonly Arc[][] {
  const words = typed.map((word) => fitWord(grammar, word, settings));
  if (!(grammar.declarations?.text ?? grammar.uses('source joins')))
    return words.map(({ label }, at) => [{ word: grammar.symbols.intern(label), end: at + 1 }]);
  const { arcs, sentences } = new Lattice(grammar, words);
  const last = sentences.at(-1);
  const start = last?.marks.some((mark) => SENTENCE_END.test(mark)) ? arcs.length : (last?.start ?? 0);
  return arcs.slice(start).map((some) => some.map((arc) => ({ ...arc, end: arc.end - start })));
}

/** `language` is of rules for sentences. An open class offers the words that stand for it, if the examples have any. */
export function nextWords(language: Language, typed: Tree[]): NextWords {
  checkSentenceLength(typed.length);
  const { symbols } = language.grammar;
  const first = new Column(language);
  const after = (items: Item[]): Column => new Column(language, first).advance(items);
  const reading = ({ scanning, classes }: Column, word: number): Item[] => [
    ...(scanning.get(token(Kind.Word, word)) ?? []),
    ...classes.filter(
      ({ production: { open } }) =>
        word !== KnownSymbol.Join && matchesPattern(open?.pattern ?? '', symbols.text(word).normalize('NFC')),
    ),
  ];
  const marked = reading(first, KnownSymbol.SentenceStart);
  const [arcs, columns] = [arcsOf(language.decoder, typed), [marked.length > 0 ? after(marked) : first]];
  for (const [at, some] of arcs.entries())
    for (const { word, end } of some)
      (columns[end] ??= new Column(language, first)).advance(columns[at] ? reading(columns[at], word) : []);
  const [last = new Column(language, first), words] = [columns.at(arcs.length), new Set<string>()];
  const open = [{ column: last, start: '', pieces: 1 }];
  for (const { column, start, pieces } of open) {
    const ofClasses = column.classes.flatMap(({ production }) => production.open?.words ?? []);
    for (const code of new Set([...column.scanning.keys(), ...ofClasses])) {
      const [text, items] = [start + symbols.text(valueOf(code)), reading(column, valueOf(code))];
      if (
        code === JOIN ||
        valueOf(code) === KnownSymbol.SentenceEnd ||
        items.length === 0 ||
        (/^<.+>$/.test(text) && !column.scanning.has(code))
      )
        continue;
      const next = language.grammar.uses('source joins') ? after(items) : undefined;
      const joining = next?.scanning.get(JOIN);
      if (!next || !joining || next.isSentence || next.scanning.size + next.classes.length > 1) words.add(text);
      if (joining && pieces < MOST_PIECES) open.push({ column: after(joining), start: text, pieces: pieces + 1 });
    }
  }
  return {
    words: [...words].sort(),
    classes: [
      ...new Set(last.classes.map(({ production: { layer, address } }) => symbols.text(layer.store.root(address)))),
    ],
    takesCapital: Boolean(language.grammar.declarations?.text),
    isSentence: last.isSentence || last.scanning.has(token(Kind.Word, KnownSymbol.SentenceEnd)),
  };
}
