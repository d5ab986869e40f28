import { firstOfEachCause, toFileDiagnostic, type FileDiagnostic } from '../../base/diagnostics';
import { limits } from '../../base/limits';
import { plural } from '../../base/wording';
import { streamRules, type GrammarSource } from '../../compile/compile-layer';
import { SymbolTable } from '../../model/grammar/symbols';
import { streamFile } from '../files/read';

/** Checks each rule of a file by itself, keeping none, so that the file may be of any size. */
export async function checkTable(
  source: GrammarSource,
  checkpoint?: () => void,
): Promise<{ diagnostics: FileDiagnostic[]; rules: number }> {
  const diagnostics: FileDiagnostic[] = [];
  let [rules, problems] = [0, 0];
  const isNew = firstOfEachCause();
  await streamRules(
    source,
    streamFile(source.file, source),
    new SymbolTable(),
    () => ({
      rule: () => rules++,
      problem: (problem, text) =>
        isNew(problem) &&
        problems++ <= limits.diagnosticsPerFile &&
        diagnostics.push(toFileDiagnostic(source.file, text, problem)),
    }),
    checkpoint,
  );
  const more = problems - limits.diagnosticsPerFile;
  if (more > 0)
    Object.assign(diagnostics[limits.diagnosticsPerFile], {
      code: 'too-many-problems',
      severity: 'info',
      message: `From here on, ${plural(more, 'problem')} not shown.`,
    });
  return { diagnostics, rules };
}
