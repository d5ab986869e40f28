import { CsvError, parse } from 'csv-parse/sync';
import { Byte, countLines, lineEnd, lineStart, nextLine, trimEnd, type Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { encodingProblem } from '../../base/encoding';
import { limits } from '../../base/limits';
import { holeName } from '../../model/grammar/template';

// Word lists: CSV and TSV files, as spreadsheets save them.

/** Its offsets and its line count from those of its block. */
export interface Row extends Span {
  cells: string[];
  line: number;
}

/** A run of rows. Its bounds follow from the content, so an edit elsewhere leaves it as it is, and it is not read again. */
export interface RowBlock {
  /** Unique to this reading of it. */
  id: number;
  rows: Row[];
  lines: number;
  problems: Problem[];
}

export interface WordList {
  bytes: Buffer;
  separator: string;
  /** Absent if the file has no row at all. */
  header?: Row;
  columns: Map<string, number>;
  blocks: { block: RowBlock; start: number; line: number }[];
  rowCount: number;
  /** Those of the header. */
  problems: Problem[];
}

const SEPARATORS = ['\t', ';', ','];
/** The header is sought in so many lines. */
const HEAD_LINES = 20;
/** A block has at least so many lines, and then ends at one line in `odds`. */
const BLOCK = { least: 200, odds: 128 };
/** A quote that is not closed within so many lines is taken for a slip. */
const LONGEST_CELL_LINES = 50;
/** A spreadsheet runs a cell that starts so, unless an apostrophe stands before it. */
const FORMULA = /^'*[=+\-@]/;

let blockCount = 0;

function cellText(cell: string): string {
  const text = cell.trim().normalize('NFC');
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}

/** Nothing, if the text is not whole rows. */
function recordsOf(text: Buffer, delimiter: string): string[][] | undefined {
  try {
    const trims = text.includes(Byte.Quote);
    const options = { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true };
    // The parser's own trimming refuses `"a"b`, and takes a tab for a space.
    const tidy = trims ? withoutSpaceAroundQuotes(text.toString(), delimiter) : text;
    return parse(tidy, options);
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function withoutSpaceAroundQuotes(text: string, delimiter: string): string {
  const quoted = new RegExp(`(?<=^|[\\n${delimiter}]) *("(?:[^"]|"")*") *(?=$|[\\n${delimiter}])`, 'g');
  return text.length > limits.ruleBytes ? text : text.replace(quoted, '$1');
}

/** The row that starts on a line with a quote. It takes more lines only while a quoted cell is open. */
function quotedRow(bytes: Buffer, start: number, separator: string, width: number): { cells?: string[]; end: number } {
  const first = lineEnd(bytes, start);
  for (let end = first, lines = 1; lines <= LONGEST_CELL_LINES; lines++) {
    const line = bytes.subarray(lineStart(bytes, end), end);
    const cells = line.includes(Byte.Quote) ? recordsOf(bytes.subarray(start, end), separator)?.at(0) : undefined;
    const swallowed = cells?.some(
      (cell) =>
        width > 1 &&
        cell.split('\n', 2).length > 1 &&
        cell.split('\n').every((part, at, all) => at === all.length - 1 || part.includes(separator)) &&
        cell.split(separator).length >= width,
    );
    if (cells) return swallowed ? { end: first } : { cells, end };
    if (end >= bytes.length) break;
    end = lineEnd(bytes, end + 1);
  }
  return { end: first };
}

function separatorName(separator: string): string {
  return separator === '\t' ? 'a tab' : `"${separator}"`;
}

function readBlock(bytes: Buffer, separator: string, width: number): RowBlock {
  const block: RowBlock = { id: blockCount++, rows: [], lines: 0, problems: [] };
  const report = (span: Span, message: string): number => block.problems.push({ code: 'bad-cell', ...span, message });
  const add = (written: string[], start: number, end: number): void => {
    const cells = written.map(cellText);
    const fault = encodingProblem(bytes, start, end, 'nowhere');
    const isUncut = cells.length === 1 && width > 1 && Number.isFinite(width) && bytes[start] !== Byte.Quote;
    const other = isUncut && SEPARATORS.find((mark) => cells[0].split(mark).filter(Boolean).length > 1);
    if (fault) block.problems.push(fault);
    else if (cells.slice(width).some(Boolean))
      report(
        { start, end },
        `This row has ${cells.findLastIndex(Boolean) + 1} cells, but the header has ${width}, so it is left out. Put quotes around a cell that holds ${separatorName(separator)}.`,
      );
    else if (other)
      report(
        { start, end },
        `This row has ${separatorName(other)} between its cells, but the header has ${separatorName(separator)}, so it is left out. Use the same in both.`,
      );
    else if (cells.some(Boolean)) block.rows.push({ cells, start, end, line: block.lines });
  };
  for (let at = 0; at < bytes.length;) {
    const quote = bytes.indexOf(Byte.Quote, at);
    const plainEnd = quote < 0 ? bytes.length : lineStart(bytes, quote);
    // Lines with no quote are one row each, and are read together.
    for (const cells of plainEnd > at ? (recordsOf(bytes.subarray(at, plainEnd), separator) ?? []) : []) {
      add(cells, at, lineEnd(bytes, at));
      at = nextLine(bytes, at);
      block.lines++;
    }
    if (quote < 0) break;
    const { cells, end } = quotedRow(bytes, plainEnd, separator, width);
    if (cells) add(cells, plainEnd, end);
    else
      report(
        { start: quote, end },
        'This quote is not closed, so the row is left out. Close it, or write """" for the word ".',
      );
    block.lines += countLines(bytes, plainEnd, Math.min(end + 1, bytes.length));
    at = end + 1;
  }
  return block;
}

/** The first line at or after `start` at which a block may end: one that the content picks, far from any open quote. */
function blockEnd(bytes: Buffer, start: number): number {
  for (let at = start, lines = 0, hash = 0, quotes = 0, calm = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte !== Byte.LineFeed) {
      hash = Math.imul(hash ^ byte, 0x01000193);
      if (byte === Byte.Quote) quotes++;
      continue;
    }
    calm = quotes % 2 === 0 ? calm + 1 : 0;
    if (++lines >= BLOCK.least && (hash >>> 8) % BLOCK.odds === 0 && calm > LONGEST_CELL_LINES) return at + 1;
    hash = quotes = 0;
  }
  return bytes.length;
}

/** The row that names most of the wanted holes, under the separator that shows them; or else the first of the widest. */
function findHeader(bytes: Buffer, wanted: ReadonlySet<string>): { separator: string; header?: Row } {
  let end = 0;
  for (let lines = 0; lines < HEAD_LINES; end = nextLine(bytes, end))
    lines += end >= bytes.length ? HEAD_LINES : Number(bytes[end] !== Byte.LineFeed);
  const head = bytes.subarray(0, end);
  let best: { separator: string; header?: Row; score: number } = { separator: ',', score: 0 };
  for (const separator of SEPARATORS) {
    const { rows } = readBlock(head, separator, Infinity);
    for (const header of rows) {
      const names = new Set(header.cells.map(holeName).filter((name) => wanted.has(name))).size;
      const score =
        (names > 0 ? 1e6 * names : 0) +
        (names > 0 ? Math.min(header.cells.length, 2) : header.cells.filter(Boolean).length);
      const isOneColumn =
        header.cells.length === 1 && separator === ',' && best.header?.start === header.start && score === best.score;
      if (score > best.score || isOneColumn) best = { separator, header, score };
    }
  }
  return best;
}

/** Reads the versions of one file, each time only the blocks that have changed. */
export class WordListReader {
  private blocks = new Map<string, RowBlock>();
  private readonly lists = new Map<string, WordList>();
  private bytes = Buffer.alloc(0);
  private earlierBlocks = this.blocks;

  /** `wanted` are the holes of the template, which tell the header from a title above it. */
  read(given: Buffer, wanted: ReadonlySet<string>): WordList {
    if (!given.equals(this.bytes)) {
      // An editor's bytes change in place.
      [this.bytes, this.earlierBlocks, this.blocks] = [Buffer.from(given), this.blocks, new Map<string, RowBlock>()];
      this.lists.clear();
    }
    const { bytes } = this;
    const { separator, header } = findHeader(bytes, wanted);
    const key = `${separator}${header?.start}`;
    const list = this.lists.get(key) ?? this.listOf(bytes, separator, header);
    this.lists.set(key, list);
    return list;
  }

  private listOf(bytes: Buffer, separator: string, header: Row | undefined): WordList {
    const list: WordList = { bytes, separator, header, columns: new Map(), blocks: [], rowCount: 0, problems: [] };
    if (!header) {
      const fault = encodingProblem(bytes, 0, bytes.length, 'nowhere');
      return { ...list, problems: fault ? [fault] : [] };
    }
    header.cells.forEach((cell, column) => {
      const message = `Two columns are called ${cell}, and only the first is used. Rename one.`;
      if (list.columns.has(holeName(cell)))
        list.problems.push({ code: 'duplicate-hole', ...cellSpan(list, header, 0, column), message });
      else if (cell !== '') list.columns.set(holeName(cell), column);
    });
    const width = header.cells.length;
    let start = nextLine(bytes, header.end);
    for (let line = countLines(bytes, 0, start), end; start < bytes.length; start = end) {
      end = blockEnd(bytes, start);
      const key = `${separator}${width} ${bytes.toString('latin1', start, end)}`;
      const block =
        this.blocks.get(key) ?? this.earlierBlocks.get(key) ?? readBlock(bytes.subarray(start, end), separator, width);
      this.blocks.set(key, block);
      list.blocks.push({ block, start, line });
      list.rowCount += block.rows.length;
      line += block.lines;
    }
    return list;
  }
}

/** Where a cell stands in the file, without its quotes and spaces. `origin` is the start of the row's block. */
export function cellSpan({ bytes, separator }: WordList, row: Row, origin: number, column: number): Span {
  const [mark, limit] = [separator.charCodeAt(0), origin + row.end];
  for (let at = origin + row.start, index = 0; ; index++) {
    const start = skipSpacesFrom(bytes, at, limit);
    let end = start;
    if (bytes[start] === Byte.Quote)
      for (end++; end < limit && (bytes[end] !== Byte.Quote || bytes[end + 1] === Byte.Quote);)
        end += bytes[end] === Byte.Quote ? 2 : 1;
    const closed = end > start && end < limit ? end : undefined;
    while (end < limit && bytes[end] !== mark) end++;
    if (index === column)
      return closed === undefined
        ? { start, end: trimEnd(bytes, start, Math.min(end, limit)) }
        : { start: start + 1, end: closed };
    if (end >= limit) return { start: limit, end: limit };
    at = end + 1;
  }
}

function skipSpacesFrom(bytes: Buffer, from: number, limit: number): number {
  let at = from;
  while (at < limit && bytes[at] === Byte.Space) at++;
  return at;
}

/** A line for the list, which a spreadsheet shows as these words and never runs. */
export function writeRow({ separator }: Pick<WordList, 'separator'>, cells: string[]): string {
  return cells
    .map((cell) => (FORMULA.test(cell) ? `'${cell}` : cell))
    .map((cell) => (/["\n,;\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell))
    .join(separator);
}
