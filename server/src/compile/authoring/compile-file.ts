import { lineStart, nextLine } from '../../base/bytes';
import type { Work } from '../../base/cancellation';
import { shiftProblem, type Problem } from '../../base/diagnostics';
import { listOf } from '../../base/wording';
import type { Layer } from '../../model/grammar/layer';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { AuthoredFile } from '../../syntax/authoring/authored-file';
import { cellSpan, type WordList } from '../../syntax/authoring/word-list';
import { compileSegment, type CellProblem, type FileContext, type Segment, type SegmentSource } from './segment';
import { outerOf, Templates, type ListFinder } from './templates';

// Compiles a file of version 2. A long template is cut into a layer for each block of its rows, so that an edit of a
// row, or of a rule elsewhere, compiles again only what it touched.

export interface CompiledFile {
  file: AuthoredFile;
  templates: Templates;
  /** Each has the place of its rules and rows in this version of the files. */
  layers: Layer[];
  segments: Segment[];
  /** Those that reading a rule by itself finds, and the others. */
  syntaxProblems: Problem[];
  problems: Problem[];
  /** By word list. */
  listProblems: Map<string, Problem[]>;
}

interface PlacedSource extends SegmentSource {
  firstRow: number;
}

function segmentsOf({ file, templates }: FileContext): PlacedSource[] {
  const { bytes } = file.text;
  const sources: PlacedSource[] = [];
  let start = 0;
  for (const [template, { list }] of templates.rows) {
    if (outerOf(template) ?? (list?.blocks.length ?? 0) < 2) continue;
    const own = { start: lineStart(bytes, template.start), end: nextLine(bytes, template.end) };
    sources.push({ start, end: own.start, firstRow: 0 });
    for (const { block, line } of list?.blocks ?? []) sources.push({ ...own, block, firstRow: line });
    start = own.end;
  }
  return [...sources, { start, end: bytes.length, firstRow: 0 }].filter((source) => source.start < source.end);
}

/** All that a segment depends on, beside the attributes. */
function keyOf({ file, templates }: FileContext, { start, end, block }: SegmentSource): string {
  const { outline, dialect, textMode, text } = file;
  const lists = outline.templates
    .filter((template) => template.start >= start && template.start < end)
    .map((template, at) => {
      const rows = templates.rows.get(template);
      const blocks =
        block && at === 0 ? [block.id] : rows?.list?.blocks.map((placed) => `${placed.block.id}@${placed.line}`);
      return [template.close !== undefined, template.depth, rows?.list?.file, [...(rows?.columns ?? [])], blocks];
    });
  const around = outline.templateAt(start - 1)?.depth;
  return (
    JSON.stringify([dialect.hasTrees, outline.mayCopy, outline.mayDelete, textMode, around, lists]) +
    text.bytes.toString('latin1', start, end)
  );
}

/** Compiles the versions of one file. */
export class FileCompiler {
  private kept = new Map<string, { segment: Segment; layer: Layer }>();
  private attributesKey = '';

  constructor(
    private readonly name: string,
    private readonly symbols: SymbolTable,
  ) {}

  /** It pauses after each part of a long template that it had to compile. One must end before the next starts. */
  *compile(file: AuthoredFile, attributes: Map<string, string[]>, findList: ListFinder): Work<CompiledFile> {
    const templates = new Templates(file, findList);
    const context = { name: this.name, file, templates, attributes, symbols: this.symbols };
    const problems = [...file.problems, ...templates.problems];
    const compiled: CompiledFile = {
      file,
      templates,
      layers: [],
      segments: [],
      syntaxProblems: [],
      problems,
      listProblems: new Map(),
    };
    const earlier =
      this.attributesKey === (this.attributesKey = JSON.stringify([...attributes])) ? this.kept : undefined;
    this.kept = new Map();
    const lists = new Set([...templates.rows.values()].flatMap(({ list }) => list ?? []));
    for (const list of lists) {
      const ofRows = list.blocks.flatMap(({ block, start }) =>
        block.problems.map((problem) => shiftProblem(problem, start)),
      );
      compiled.listProblems.set(list.file, [...list.problems, ...ofRows]);
    }
    let previous = -1;
    for (const source of segmentsOf(context)) {
      const key = keyOf(context, source);
      const known = earlier?.get(key);
      const segment = known?.segment ?? compileSegment(context, source);
      const layer = (known?.layer ?? segment.layer).movedTo(file.text.lineOf(source.start), source.firstRow);
      if (!known && source.block) yield;
      this.kept.set(key, { segment, layer });
      compiled.layers.push(layer);
      compiled.segments.push(segment);
      for (const problem of segment.cellProblems) this.place(problem, source.start, lists, compiled);
      // The blocks of one template share its text.
      if (previous === (previous = source.start)) continue;
      for (const problem of segment.syntaxProblems) compiled.syntaxProblems.push(shiftProblem(problem, source.start));
      for (const problem of segment.problems) problems.push(shiftProblem(problem, source.start));
    }
    return compiled;
  }

  private place(found: CellProblem, origin: number, lists: Set<WordList>, compiled: CompiledFile): void {
    const { file, block, row, column, hole, ...problem } = found;
    const range = compiled.file.text.rangeOf({ start: origin + hole.start, end: origin + hole.end });
    for (const list of lists) {
      const start = list.blocks.find((placed) => placed.block === block)?.start;
      if (start === undefined) continue;
      const elsewhere = { file: this.name, range, message: 'The hole that it fills' };
      return void compiled.listProblems
        .get(file)
        ?.push({ ...problem, ...cellSpan(list, row, start, column), elsewhere });
    }
  }
}

/** The attributes of a setup's files. Answers with the problems of each file, too. */
export function attributesOf(files: AuthoredFile[]): { attributes: Map<string, string[]>; problems: Problem[][] } {
  const attributes = new Map<string, string[]>();
  const problems = files.map((file) =>
    file.attributes.flatMap(({ name, values }): Problem[] => {
      const own = [...new Set(values.map(({ text }) => text))];
      const first = attributes.get(name.text) ?? own;
      attributes.set(name.text, first);
      if (first.toSorted().join() === own.toSorted().join()) return [];
      const message = `${name.text} is declared already, with the values ${listOf(first, 12)}. Declare it once, with all its values.`;
      return [{ code: 'bad-directive', start: name.start, end: name.end, message }];
    }),
  );
  return { attributes, problems };
}
