import type { FileDiagnostic } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { ErrorLog } from '../../compile/error-log';
import { SymbolTable } from '../../model/grammar/symbols';
import { loadNgrams } from '../loading/load-models';

/** The problems of an ARPA language model. */
export async function checkModel(file: string, chunks: AsyncIterable<Buffer>): Promise<FileDiagnostic[]> {
  const log = new ErrorLog(file, limits.diagnosticsPerFile);
  await loadNgrams(file, chunks, new SymbolTable(), log);
  return [...log.errors, ...log.warnings].sort((a, b) => a.range.start.line - b.range.start.line);
}
