import type { Command } from 'commander';
import type { Severity } from '../base/codes';
import type { FileDiagnostic } from '../base/diagnostics';
import { listOf, plural } from '../base/wording';
import { Checker } from '../batch/check';
import { withFoldersOpened } from '../batch/file-arguments';
import { displayName, FileError } from '../workspace/files/read';
import { formatDiagnostic } from './caret';
import { addDecodingOptions, type DecodingOptions } from './decoding-options';
import { Exit, printJson, tell, UsageError } from './exit';

interface CheckOptions extends DecodingOptions {
  json?: boolean;
}

function toJson({ file, range: { start, end }, severity, code, message }: FileDiagnostic): object {
  const place = {
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
  return { file: displayName(file), ...place, severity, code, message };
}

async function check(paths: string[], options: CheckOptions): Promise<Exit> {
  const files = await withFoldersOpened(paths, (kind) => kind !== undefined);
  if (files.length === 0) throw new UsageError(`There is no file to check in ${listOf(paths)}.`);
  const all: FileDiagnostic[] = [];
  const checker = new Checker(options, files);
  let unreadable = 0;
  for (const file of files) {
    try {
      const diagnostics = await checker.check(file);
      all.push(...diagnostics);
      if (!options.json) process.stdout.write(diagnostics.map(formatDiagnostic).join(''));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      tell(error.message);
      unreadable++;
    }
  }
  const count = (severity: Severity): number => all.filter((diagnostic) => diagnostic.severity === severity).length;
  if (options.json) printJson(all.map(toJson));
  else if (count('error') + count('warning') > 0)
    tell(
      `${plural(count('error'), 'error')} and ${plural(count('warning'), 'warning')} in ${plural(files.length - unreadable, 'file')}.`,
    );
  if (unreadable > 0) return Exit.Unusable;
  return count('error') > 0 ? Exit.Problems : Exit.Fine;
}

export function registerCheck(program: Command): void {
  const command = program
    .command('check')
    .description('find mistakes in grammars, treebanks, forests, examples, language models, weights and treeloom.json')
    .argument('<file...>', 'files, or folders to search; - is standard input')
    .option('--json', 'print the diagnostics as a JSON array');
  addDecodingOptions(command).action(async (files: string[], options: CheckOptions) => {
    process.exitCode = await check(files, options);
  });
}
