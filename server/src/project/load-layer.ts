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
    rule: (rule, line) => loaded.layer.add(rule, line),
    problem(problem, text) {
      if (isError(problem) && loaded.errorCount++ < ERRORS_KEPT)
        loaded.errors.push(toFileDiagnostic(file, text, problem));
    },
  };
  let stream: RuleStream | undefined;
  for await (const chunk of withFullHead(chunks, SAMPLE_BYTES)) {
    signal?.throwIfAborted();
    stream ??= new RuleStream(new RuleReader(chooseDialect(file, chunk, dialect), symbols), sink);
    stream.push(chunk);
  }
  stream?.finish();
  return loaded;
}
