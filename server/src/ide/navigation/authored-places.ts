import type { Span } from '../../base/bytes';
import { SourceText } from '../../base/source-text';
import type { Rows } from '../../compile/authoring/templates';
import { namesIn, sourceOfHole, type Name } from '../../documents/authored-names';
import type { GrammarIndex } from '../../documents/grammar-index';
import type { RuleDocument } from '../../documents/rule-document';
import type { RulePlace } from '../../explain/report';
import type { Template } from '../../syntax/authoring/directives';
import { cellSpan } from '../../syntax/authoring/word-list';

// Finds all the places of one of version 2's names: in a setup's grammars, and in the cells of its word lists.

export interface Place extends Span {
  file: string;
  /** The file's. */
  source: SourceText;
  defines: boolean;
  /** Absent for a cell, or a value of `@for NAME in`. */
  name?: Name;
}

type HoleName = Extract<Name, { kind: 'hole' }>;
type Home = GrammarIndex['documents'][number];

export class AuthoredPlaces {
  private readonly names: (Place & { name: Name; home: Home })[];
  private readonly texts = new Map<Buffer, SourceText>();

  constructor(private readonly grammarIndex: GrammarIndex) {
    this.names = grammarIndex.documents.flatMap((home) =>
      namesIn(home.document).map((name) => ({
        start: name.start,
        end: name.end,
        file: home.file,
        source: home.document.text,
        defines: name.defines,
        name,
        home,
      })),
    );
  }

  /** Declarations first. */
  of(name: Name, document: RuleDocument): Place[] {
    return this.find(name, document).sort((a, b) => Number(b.defines) - Number(a.defines));
  }

  has(kind: Name['kind'], text: string): boolean {
    return this.names.some(({ name }) => name.kind === kind && name.text === text);
  }

  /** The `?num` of the rule that has this `num`. */
  tiesLike({ rule, text }: Extract<Name, { kind: 'attribute' }>, file: string): Place[] {
    return this.names.filter(
      ({ name, file: own }) => own === file && name.kind === 'tie' && name.rule === rule && name.text === text,
    );
  }

  /** The attributes that rules tie to this one, however indirectly, and itself. They share their values. */
  tiedTo(attribute: string): Set<string> {
    const groups = new Map<string, string[]>();
    for (const { name, file } of this.names) {
      const key =
        name.kind === 'tie' || (name.kind === 'attribute' && name.isShort)
          ? `${name.rule} ${name.text} ${file}`
          : undefined;
      if (key !== undefined)
        groups.set(key, [...(groups.get(key) ?? []), name.kind === 'tie' ? name.attribute : name.text]);
    }
    const tied = new Set([attribute]);
    for (const known of tied)
      for (const group of groups.values()) if (group.includes(known)) for (const other of group) tied.add(other);
    return tied;
  }

  /**
   * The cells and listed values with this text, under the holes that `fills` accepts. `isShared` is set if one of those
   * holes is put to another use too.
   */
  cells(text: string, accepts: (fills: HoleName['fills']) => boolean): { places: Place[]; isShared: boolean } {
    const holes = this.holes();
    const wanted = new Map(holes.filter(({ name }) => accepts(name.fills)).map((hole) => [hole.key, hole]));
    const found = Array.from(wanted.values(), (hole) => ({ key: hole.key, places: this.cellsOf(hole, text) })).filter(
      ({ places }) => places.length > 0,
    );
    const isShared = holes.some(
      ({ key, name }) => !name.defines && !accepts(name.fills) && found.some((other) => other.key === key),
    );
    return { places: found.flatMap(({ places }) => places), isShared };
  }

  private find(sought: Name, document: RuleDocument): Place[] {
    const { names } = this;
    const isTie = (name: Name): boolean => name.kind === 'tie' || (name.kind === 'attribute' && name.isShort === true);
    if (sought.kind === 'attribute')
      return names.filter(({ name }) => name.kind === 'attribute' && name.text === sought.text);
    if (sought.kind === 'tie')
      return names.filter(
        ({ name, home }) =>
          home.document === document &&
          isTie(name) &&
          'rule' in name &&
          name.rule === sought.rule &&
          name.text === sought.text,
      );
    if (sought.kind === 'value') {
      const tied = this.tiedTo(sought.attribute);
      const written = names.filter(
        ({ name }) => name.kind === 'value' && name.text === sought.text && tied.has(name.attribute),
      );
      return [
        ...written,
        ...this.cells(sought.text, (fills) => typeof fills === 'object' && tied.has(fills.attribute)).places,
      ];
    }
    const holes = sought.kind === 'hole' ? this.holes() : [];
    const own = holes.find(({ home, start }) => home.document === document && start === sought.start);
    const { list, columns } = own?.rows ?? {};
    const header = list?.header && {
      ...cellSpan(list, list.header, 0, columns?.get(sought.text) ?? 0),
      ...this.fileOf(list),
      defines: true,
    };
    return [...(header ? [header] : []), ...holes.filter(({ key }) => key === own?.key)];
  }

  /** Holes that read the same column have the same key. */
  private holes(): (Place & { name: HoleName; home: Home; key: string; template: Template; rows: Rows })[] {
    const compiled = new Map(
      this.grammarIndex.documents.map((home) => [home, this.grammarIndex.compiledOf(home.document)]),
    );
    return this.names.flatMap(({ name, ...place }) => {
      const source = name.kind === 'hole' ? sourceOfHole(compiled.get(place.home), name.start, name.text) : undefined;
      if (!source || name.kind !== 'hole') return [];
      return {
        ...place,
        name,
        ...source,
        key: `${name.text} ${source.rows.list?.file ?? `${place.file} ${source.template.start}`}`,
      };
    });
  }

  private cellsOf(
    { name, template, rows: { list, columns }, file, source }: ReturnType<AuthoredPlaces['holes']>[number],
    text: string,
  ): Place[] {
    const within = (own: SourceText, { start, end }: Span): Span[] => {
      let at = start;
      return own
        .slice({ start, end })
        .split('|')
        .flatMap((part) => {
          const first = at + part.length - part.trimStart().length;
          at += Buffer.byteLength(part) + 1;
          return part.trim().normalize('NFC') === text
            ? { start: first, end: first + Buffer.byteLength(part.trim()) }
            : [];
        });
    };
    if (!list)
      return template.head.arguments
        .slice(2)
        .flatMap((value) => within(source, value))
        .map((span) => ({ ...span, file, source, defines: false }));
    const [column, home] = [columns.get(name.text) ?? 0, this.fileOf(list)];
    return list.blocks
      .flatMap(({ block, start }) =>
        block.rows
          .filter(({ cells }) => cells.at(column)?.includes(text))
          .flatMap((row) => within(home.source, cellSpan(list, row, start, column))),
      )
      .map((span) => ({ ...span, ...home, defines: false }));
  }

  private fileOf({ file, bytes }: NonNullable<Rows['list']>): Pick<Place, 'file' | 'source'> {
    const source = this.texts.get(bytes) ?? new SourceText(bytes);
    this.texts.set(bytes, source);
    return { file, source };
  }
}

/** The templates whose rows give a label its rules, where the label is a hole. */
export function variedDefinitions({ parts }: GrammarIndex, label: string): RulePlace[] {
  const symbol = parts.symbols.intern(label);
  return parts.grammars.flatMap(({ file, compiled }) => {
    const lines = compiled?.layers.flatMap(({ store }, at) =>
      compiled.segments[at].varied
        .filter((rule) => store.root(rule) === symbol && store.details.get(rule)?.holes)
        .map((rule) => store.line(rule) + 1),
    );
    return Array.from(new Set(lines), (line) => ({ file, line }));
  });
}
