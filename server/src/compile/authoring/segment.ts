import { lineEnd, nextLine, skipBlanks, textOf, trimEnd, type Span } from '../../base/bytes';
import { isError } from '../../base/codes';
import { shiftProblem, type Problem } from '../../base/diagnostics';
import { encodingProblem } from '../../base/encoding';
import { limits } from '../../base/limits';
import { fileName, listOf, wordsOfText } from '../../base/wording';
import type { Constraint, OutputRewrite } from '../../model/grammar/details';
import { Layer } from '../../model/grammar/layer';
import { CLOSE, Kind, kindOf, Rule } from '../../model/grammar/rule';
import type { RuleAddress } from '../../model/grammar/rule-store';
import type { SymbolTable } from '../../model/grammar/symbols';
import {
  bindingOf,
  cellOf,
  filled,
  holeName,
  holesIn,
  literalOf,
  type Binding,
  type Hole,
} from '../../model/grammar/template';
import type { AuthoredFile } from '../../syntax/authoring/authored-file';
import type { AuthoredRule, RuleReading, Term } from '../../syntax/authoring/authored-rule';
import { directiveAt, type Template } from '../../syntax/authoring/directives';
import { readRewrite } from '../../syntax/authoring/rewrite-reader';
import { readAuthoredRule } from '../../syntax/authoring/rule-reader';
import type { Row, RowBlock } from '../../syntax/authoring/word-list';
import { Lowering } from './lowering';
import { nearestName, RuleMaker, unknownName, type Fault } from './rule-maker';
import { outerOf, type Templates } from './templates';

// Compiles a stretch of a file of version 2 into one layer. Offsets and lines count from the stretch's start, so the
// result stays good when an edit above it moves it.

export interface CellProblem extends Pick<Problem, 'code' | 'message' | 'suggestion'> {
  file: string;
  block: RowBlock;
  row: Row;
  column: number;
  hole: Span;
}

export interface Segment {
  layer: Layer;
  /** Those that reading a rule by itself finds, and the others. */
  syntaxProblems: Problem[];
  problems: Problem[];
  cellProblems: CellProblem[];
  /** The rules whose labels or features cannot be told from what is written. */
  varied: RuleAddress[];
  /** By label: the attributes that its rules mention. */
  mentions: Map<number, Set<string>>;
}

export interface SegmentSource extends Span {
  /** Set if the stretch is a long template, and just these of its rows are wanted. */
  block?: RowBlock;
}

export interface FileContext {
  name: string;
  file: AuthoredFile;
  templates: Templates;
  attributes: Map<string, string[]>;
  symbols: SymbolTable;
}

interface RowBinding extends Binding {
  place?: Pick<CellProblem, 'file' | 'block' | 'row'>;
  outer?: RowBinding;
}

type Step = (binding: RowBinding | undefined) => void;

/** `gen=gender` is a hole without its sign, if the list has that column. */
function asMissingDollar(fault: Fault, holes: string[]): Fault {
  const name = literalOf(fault.term.pieces) ?? '';
  return fault.code === 'unknown-value' && holes.includes(holeName(name))
    ? unknownName(fault.code, fault.term, `${name} is a hole, not a value`, '', `$${name}`)
    : fault;
}

class SegmentCompiler {
  readonly segment: Segment;
  private readonly lowering: Lowering;
  private readonly rewrites: OutputRewrite[] = [];
  private readonly firstLine: number;
  private readonly reported = new Set<string>();

  constructor(
    private readonly context: FileContext,
    private readonly source: SegmentSource,
  ) {
    const { name, file, attributes, symbols } = context;
    const layer = new Layer(name);
    layer.dialect = file.dialect;
    layer.declarations = { attributes, rewrites: this.rewrites, text: file.textMode };
    this.segment = { layer, syntaxProblems: [], problems: [], cellProblems: [], varied: [], mentions: new Map() };
    this.lowering = new Lowering(symbols, new Rule());
    this.firstLine = file.text.lineOf(source.start);
    for (const step of this.stepsIn(source, undefined)) step(undefined);
  }

  /** One for each rule, rewrite and template. */
  private stepsIn({ start, end }: Span, holder: Template | undefined): Step[] {
    const { text, outline, dialect } = this.context.file;
    const { bytes } = text;
    const steps: (Step | undefined)[] = [];
    for (let at = start, last; at < end; at = nextLine(bytes, last)) {
      const first = skipBlanks(bytes, at);
      const [name, template] = [directiveAt(bytes, first), outline.templateAt(first)];
      last = lineEnd(bytes, first);
      if (name === 'for' && template?.close) {
        last = template.end;
        if (template.depth <= limits.nesting) steps.push(this.template(template, holder));
      } else if (name === 'rewrite') steps.push(this.rewrite(first, template));
      else if (name === 'class' || (!name && first < last && !dialect.startsComment(bytes, first))) {
        const reading = readAuthoredRule(bytes, at, outline.contextAt(first, dialect.hasTrees));
        last = at + reading.end;
        steps.push(this.rule(reading, at, template));
      }
    }
    return steps.filter((step) => step !== undefined);
  }

  private template(template: Template, holder: Template | undefined): Step {
    const body = { start: nextLine(this.context.file.text.bytes, template.start), end: template.close?.start ?? 0 };
    const steps = this.stepsIn(body, template);
    const rows = this.context.templates.rows.get(template);
    const only = holder ? undefined : this.source.block;
    return (outer) => {
      if (!rows || steps.length === 0) return;
      const { columns, list, values = [] } = rows;
      const run = (binding: RowBinding): void => steps.forEach((step) => step(binding));
      for (const value of values) run({ columns, cells: [value], line: 0, outer });
      for (const { block, line } of only ? [{ block: only, line: 0 }] : (list?.blocks ?? [])) {
        const file = list?.file ?? '';
        for (const row of block.rows)
          run({
            columns,
            cells: row.cells,
            file,
            separator: list?.separator,
            line: line + row.line,
            outer,
            place: { file, block, row },
          });
      }
    };
  }

  private note(problems: Problem[], found: Problem[], origin: number): void {
    for (const problem of found) problems.push(shiftProblem(problem, origin - this.source.start));
  }

  /** Reports the holes that no template fills. Answers with the first error; which is empty if it is their template's own. */
  private checkHoles(holes: Hole[], template: Template | undefined, origin: number): string | undefined {
    const { templates } = this.context;
    if (holes.length === 0) return undefined;
    for (let each = template; each; each = outerOf(each)) if (!templates.rows.has(each)) return '';
    const known = templates.holesOf(template);
    // For a column that is missing, another that the rule already uses is a bad guess.
    const named = new Set(holes.map(({ name }) => name));
    const unused = known.filter((name) => !named.has(name));
    const faults = holes
      .filter(({ name }) => !known.includes(name))
      .map((hole) => {
        const prefix = known.findLast((name) => hole.name.startsWith(name));
        const nearest =
          nearestName(hole.name, unused) ??
          nearestName(
            hole.name,
            known.filter((name) => name[0] === hole.name[0]),
          );
        const meant = prefix ? `\${${prefix}}${hole.name.slice(prefix.length)}` : nearest && `\${${nearest}}`;
        if (hole.fallback) {
          const message = `There is no hole ${hole.name} here, so its default is always taken. ${nearest ? `Did you mean ${nearest}?` : 'Add the column to the list.'}`;
          return { code: 'missing-column', term: { ...hole, pieces: [] }, message } satisfies Fault;
        }
        const fact = `There is no hole ${hole.name} here${known.length > 0 ? `, only ${listOf(known, 12)}` : ', as the list has no header'}`;
        const list = template && templates.rows.get(template)?.list;
        const header = list ? `A hole is a name in the header of ${fileName(list.file)}. ` : '';
        const isHeaderless = list && holes.length > 1 && unused.length === known.length && !prefix;
        const advice = `${header}For the sign itself, write \\$.`;
        return unknownName('unknown-hole', { ...hole, pieces: [] }, fact, advice, isHeaderless ? undefined : meant);
      });
    for (const fault of faults) this.blame(fault, origin, undefined);
    return faults.find(isError)?.message;
  }

  private rule(
    { rule: authored, problems, end }: RuleReading,
    origin: number,
    template: Template | undefined,
  ): Step | undefined {
    const { segment, context } = this;
    const { text, dialect } = context.file;
    const [line, lastLine] = [origin, origin + end].map((offset) => text.lineOf(offset) - this.firstLine);
    this.note(segment.syntaxProblems, problems, origin);
    const error = problems.find(isError);
    if (error) return this.leaveOut(authored, line, error.message);
    const maker = new RuleMaker(authored, dialect.hasTrees, context.attributes, this.lowering, context.symbols);
    const faults = maker.ownFaults().map((fault) => asMissingDollar(fault, context.templates.holesOf(template)));
    for (const fault of faults) this.blame(fault, origin, undefined);
    const obstacle = this.checkHoles(authored.holes, template, origin) ?? faults.at(0)?.message;
    if (obstacle !== undefined) return this.leaveOut(authored, line, obstacle);
    let last: { root: number; constraint?: Constraint } = { root: -1 };
    const add = (rule: Rule): void => {
      const address = segment.layer.add(rule, line, lastLine);
      if (maker.varies) segment.varied.push(address);
      const constraint = rule.details?.constraint;
      if (last.root === rule.root && last.constraint === constraint) return;
      last = { root: rule.root, constraint };
      const mentioned = segment.mentions.get(rule.root) ?? new Set();
      segment.mentions.set(rule.root, mentioned);
      for (const { node, attribute } of constraint?.tests ?? []) if (node === 0) mentioned.add(attribute);
    };
    return (binding) => {
      const before = segment.layer.store.addresses.length;
      const ofRow = maker.make(binding, add);
      if (segment.layer.store.addresses.length > before) return;
      for (const fault of ofRow) this.blame(fault, origin, binding);
      const empty = authored.holes.find((hole) => !hole.fallback && cellOf(hole.name, binding) === '');
      const reason = ofRow.at(0)?.message ?? (empty && `Its cell ${empty.name} is empty.`);
      if (reason !== undefined && ofRow.at(0)?.code !== 'rule-too-long') this.leaveOut(authored, line, reason, binding);
    };
  }

  /** Keeps what can be made out of its source side, so that a failure can be traced to it. */
  private leaveOut(authored: AuthoredRule, line: number, error: string, binding?: Binding): undefined {
    const { rule } = this.lowering;
    const [root] = authored.root.labels;
    if (authored.root.labels.length === 0 || (authored.holes.length > 0 && !binding)) return;
    if (!this.lowering.lower({ ...authored, target: [] }, root, ({ pieces }) => filled(pieces, binding))) return;
    rule.details = { text: authored.text, pieces: authored.pieces, binding };
    if (evenOut(rule) === this.context.file.dialect.hasTrees) this.segment.layer.leaveOut(rule, line, error);
  }

  /** At the cell that filled the term, if one did. */
  private blame({ term, code, message, suggestion }: Fault, origin: number, binding: RowBinding | undefined): void {
    const { segment, reported } = this;
    const hole = holesIn(term.pieces).find(({ name }) => cellOf(name, binding) !== '');
    const filler: RowBinding | undefined = hole && bindingOf(hole.name, binding);
    const column = filler?.columns.get(hole?.name ?? '') ?? 0;
    const key = filler?.place
      ? `${filler.place.block.id} ${filler.place.row.start} ${column}`
      : `${origin} ${term.start} ${message}`;
    if (reported.size > limits.diagnosticsPerFile || reported.size === reported.add(key).size) return;
    const isWhole = !hole || term.pieces.length === 1;
    const problem = { code, message, ...(isWhole && suggestion !== undefined && { suggestion }) };
    const shift = origin - this.source.start;
    if (hole && filler?.place)
      segment.cellProblems.push({
        ...problem,
        ...filler.place,
        column,
        hole: { start: hole.start + shift, end: hole.end + shift },
      });
    else
      segment.problems.push({
        ...(hole ? { code, message } : problem),
        start: term.start + shift,
        end: term.end + shift,
      });
  }

  private rewrite(origin: number, template: Template | undefined): Step | undefined {
    const { bytes } = this.context.file.text;
    const end = trimEnd(bytes, origin, lineEnd(bytes, origin));
    const unreadable = encodingProblem(bytes, origin, end, 'setup');
    if (unreadable) return void this.note(this.segment.problems, [unreadable], 0);
    const { from, to, holes, problems } = readRewrite(textOf(bytes, origin, end), template !== undefined);
    this.note(this.segment.problems, problems, origin);
    if (this.checkHoles(holes, template, origin) !== undefined || problems.some(isError)) return undefined;
    return (binding) => {
      const terms = [...from, ...to.flat()].filter(
        (part) => typeof part === 'object' && part !== null && 'pieces' in part,
      );
      if (terms.some(({ pieces }) => filled(pieces, binding) === undefined)) return;
      const text = ({ pieces }: Term): string => filled(pieces, binding) ?? '';
      const rewrite: OutputRewrite = {
        from: from.flatMap((item): OutputRewrite['from'] =>
          'pattern' in item ? [item] : wordsOfText(text(item)).map((word) => ({ word })),
        ),
        to: to.flatMap((word): OutputRewrite['to'] => {
          const parts = word?.map((part) => (typeof part === 'number' ? part : text(part)));
          return parts?.length === 1 ? wordsOfText(String(parts[0])).map((each) => [each]) : [parts ?? null];
        }),
      };
      if (rewrite.from.length > 0) this.rewrites.push(rewrite);
    };
  }
}

/** Closes the brackets of a broken source side, and drops what follows its tree. Answers whether it is a tree. */
export function evenOut({ source, isTree }: Rule): boolean {
  let depth = 0;
  for (let at = 0; isTree && at < source.length; at++) {
    depth += Number(kindOf(source.data[at]) === Kind.Open) - Number(source.data[at] === CLOSE);
    if (depth === 0) source.length = at + 1;
  }
  for (; depth > 0; depth--) source.push(CLOSE);
  return isTree;
}

export function compileSegment(context: FileContext, source: SegmentSource): Segment {
  return new SegmentCompiler(context, source).segment;
}
