import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { openDocument } from '../analysis/open-document';
import { chooseDialect, sampleLines } from '../formats/dialects';
import { kindOfContent, kindOfName } from '../formats/file-kinds';
import { displayName, FileError, readWhole } from '../project/files';
import type { FileDiagnostic, Severity } from '../text/diagnostics';
import { SourceText } from '../text/source-text';
import { plural } from '../text/wording';
import { formatDiagnostic } from './caret';
import { Exit, printJson, tell } from './exit';
import { dialectOption, encodingOption, type ReadingOptions } from './options';

interface CheckOptions extends ReadingOptions {
  json?: boolean;
}

async function checkFile(file: string, { dialect, encoding }: CheckOptions): Promise<FileDiagnostic[]> {
  const text = new SourceText(await readWhole(file, { encoding }));
  const kind = kindOfName(file) ?? (dialect ? 'rules' : kindOfContent(text.bytes));
  if (!kind && sampleLines(text.bytes).length > 0) {
    throw new FileError(
      file,
      'it looks like neither a grammar nor a treebank. Name it .xrs, .scfg, .trees, .examples or .weights, or give --dialect',
    );
  }
  const document = openDocument(kind, text, {
    dialect: () => chooseDialect(file, text.bytes, dialect),
    exists: (path) => existsSync(resolve(dirname(file), path)),
  });
  return document
    .diagnostics()
    .map((diagnostic) => ({ ...diagnostic, file, sourceLine: text.lineAround(text.offsetAt(diagnostic.range.start)) }));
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

async function check(files: string[], options: CheckOptions): Promise<Exit> {
  const all: FileDiagnostic[] = [];
  let unreadable = 0;
  for (const file of files) {
    try {
      const diagnostics = await checkFile(file, options);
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
  else if (all.length > 0)
    tell(
      `${plural(count('error'), 'error')} and ${plural(count('warning'), 'warning')} in ${plural(files.length - unreadable, 'file')}.`,
    );
  if (unreadable > 0) return Exit.Unusable;
  return count('error') > 0 ? Exit.Problems : Exit.Fine;
}

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('find mistakes in grammars, treebanks, examples, weights and treeloom.json')
    .argument('<file...>', 'files to check; - is standard input')
    .option('--json', 'print the diagnostics as a JSON array')
    .addOption(dialectOption())
    .addOption(encodingOption())
    .action(async (files: string[], options: CheckOptions) => {
      process.exitCode = await check(files, options);
    });
}
