import { withFullHead } from '../base/encoding';
import { FileError } from '../base/errors';
import { limits } from '../base/limits';
import { fileName, plural } from '../base/wording';
import { Layer, type SpanLimit } from '../model/grammar/layer';
import { Kind, kindOf, Rule, valueOf } from '../model/grammar/rule';
import type { SymbolTable } from '../model/grammar/symbols';
import { assumptionAbout, chooseDialect, SAMPLE_BYTES, type DialectHints } from '../syntax/dialects';
import type { Dialect } from '../syntax/dialects/dialect';
import { ErrorLog } from './error-log';
import { RuleCompiler } from './rule-compiler';
import { RuleStream, type RuleSink } from './rule-stream';
import type { WrittenFile } from './written-grammar';

export interface GrammarSource extends DialectHints {
  file: string;
  encoding?: string;
  spanLimit?: SpanLimit;
}

export interface CompiledLayer {
  layer: Layer;
  log: ErrorLog;
  notices: string[];
  /** Kept for a file that could be written by hand. */
  written?: Pick<WrittenFile, 'bytes' | 'dialect'>;
  /** Set if the table was too large to keep whole: the words whose rules were kept. */
  keptWords?: ReadonlySet<number>;
}

interface LoadOptions {
  /** The most memory that the file's rules may take. */
  mostBytes?: number;
  /** The words of the inputs, as symbols. Asked for only if the rules need more memory than they may take. */
  inputWords?: () => ReadonlySet<number>;
}

/** Feeds a file to a sink that is made once its dialect is known. */
export async function streamRules(
  source: GrammarSource,
  chunks: AsyncIterable<Buffer>,
  symbols: SymbolTable,
  sinkFor: (dialect: Dialect, head: Buffer) => RuleSink,
  afterChunk: () => void = () => undefined,
): Promise<void> {
  const start = (head: Buffer): RuleStream => {
    const dialect = chooseDialect(source.file, head, source);
    return new RuleStream(new RuleCompiler(dialect, symbols), sinkFor(dialect, head));
  };
  let stream: RuleStream | undefined;
  let size = 0;
  for await (const chunk of withFullHead(chunks, SAMPLE_BYTES)) {
    if ((size += chunk.length) > limits.tableBytes)
      throw new FileError(source.file, `it unpacks to more than the limit of ${limits.tableBytes / 2 ** 30} GiB`);
    (stream ??= start(chunk)).push(chunk);
    afterChunk();
  }
  (stream ?? start(Buffer.alloc(0))).finish();
}

function isUsable({ source }: Rule, words: ReadonlySet<number>): boolean {
  for (let i = 0; i < source.length; i++)
    if (kindOf(source.data[i]) === Kind.Word && !words.has(valueOf(source.data[i]))) return false;
  return true;
}

export async function compileLayer(
  source: GrammarSource,
  chunks: AsyncIterable<Buffer>,
  symbols: SymbolTable,
  options: LoadOptions = {},
): Promise<CompiledLayer> {
  const { file } = source;
  const { inputWords, mostBytes = limits.tableMemoryBytes } = options;
  const loaded: CompiledLayer = { layer: new Layer(file), log: new ErrorLog(file), notices: [] };
  const sink: RuleSink = {
    rule(rule, line, lastLine) {
      if (!loaded.keptWords || isUsable(rule, loaded.keptWords)) loaded.layer.add(rule, line, lastLine);
      else loaded.layer.skip(rule);
    },
    leftOut: (rule, line, error) => loaded.layer.leaveOut(rule, line, error),
    problem: (problem, text) => loaded.log.note(problem, text),
  };

  /** From here on, and of what is already there, only the rules that the inputs can use are kept. */
  function filterToInputs(): void {
    const full = loaded.layer;
    if (loaded.keptWords || !inputWords)
      throw new FileError(
        file,
        `its rules need more than the ${Math.round(mostBytes / 2 ** 20)} MiB that a table may take${inputWords ? ', even those that the input can use. Translate less at a time' : ''}`,
      );
    loaded.keptWords = inputWords();
    loaded.layer = new Layer(file);
    loaded.layer.dialect = full.dialect;
    const rule = new Rule();
    for (const address of full.store.addresses.view())
      sink.rule(full.store.unpack(address, rule), full.store.line(address), full.lastLine(address));
  }

  let form: Dialect | undefined;
  let [size, kept] = [0, new Array<Buffer>()];
  async function* keeping(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      kept = (size += chunk.length) > limits.documentBytes ? [] : [...kept, chunk];
      yield chunk;
    }
  }

  const sinkFor = (dialect: Dialect, head: Buffer): RuleSink => {
    const assumption = assumptionAbout(file, head, dialect);
    if (assumption) loaded.notices.push(`${fileName(file)} ${assumption}`);
    loaded.layer.dialect = form = dialect;
    return sink;
  };
  await streamRules(source, keeping(), symbols, sinkFor, () => {
    if (loaded.layer.store.size > mostBytes) filterToInputs();
  });
  loaded.layer.spanLimit = source.spanLimit;
  if (form && size <= limits.documentBytes) loaded.written = { bytes: Buffer.concat(kept), dialect: form };
  if (loaded.keptWords)
    loaded.notices.push(
      `${fileName(file)} is too large to keep whole, so only the ${plural(loaded.layer.store.addresses.length, 'rule')} that the input can use were kept.`,
    );
  return loaded;
}
