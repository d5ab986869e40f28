import { chooseDialect, SAMPLE_BYTES } from '../formats/dialects';
import { RuleReader } from '../formats/rule-reader';
import { RuleStream, type RuleSink } from '../formats/rule-stream';
import { Layer } from '../model/layer';
import type { SymbolTable } from '../model/symbols';
import { isError, toFileDiagnostic, type FileDiagnostic } from '../text/diagnostics';
import { withFullHead } from '../text/encoding';
import type { GrammarSource } from './setup';

export interface LoadedLayer {
  layer: Layer;
  /** The first few. */
  errors: FileDiagnostic[];
  errorCount: number;
}

const ERRORS_KEPT = 20;

export async function loadLayer(
  { file, dialect }: GrammarSource,
  chunks: AsyncIterable<Buffer>,
  symbols: SymbolTable,
  signal?: AbortSignal,
): Promise<LoadedLayer> {
  const loaded: LoadedLayer = { layer: new Layer(file), errors: [], errorCount: 0 };
  const sink: RuleSink = {
    rule: (rule, line, lastLine) => loaded.layer.add(rule, line, lastLine),
    leftOut: (rule, line, error) => loaded.layer.leaveOut(rule, line, error),
    problem(problem, text) {
      if (isError(problem) && loaded.errorCount++ < ERRORS_KEPT)
        loaded.errors.push(toFileDiagnostic(file, text, problem));
    },
  };
  const start = (head: Buffer): RuleStream => {
    const chosen = chooseDialect(file, head, dialect);
    loaded.layer.dialect = chosen.name;
    return new RuleStream(new RuleReader(chosen, symbols), sink);
  };
  let stream: RuleStream | undefined;
  for await (const chunk of withFullHead(chunks, SAMPLE_BYTES)) {
    signal?.throwIfAborted();
    stream ??= start(chunk);
    stream.push(chunk);
  }
  (stream ?? start(Buffer.alloc(0))).finish();
  return loaded;
}
