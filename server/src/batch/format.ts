import { inFile } from '../base/diagnostics';
import { displayName, FileError, STDIN, WriteError } from '../base/errors';
import { SourceText } from '../base/source-text';
import { applied } from '../documents/edits';
import { format, type Style } from '../ide/formatting/format';
import { chooseDialect } from '../syntax/dialects';
import { kindOfContent, kindOfName } from '../syntax/file-kinds';
import { openDocument } from '../validation/open-document';
import { diagnosticsOf } from '../validation/validate';
import { readWhole } from '../workspace/files/read';
import { host } from '../workspace/host';
import { withWildcardsExpanded } from './file-arguments';
import type { ReadingOptions } from './options';
import type { Reporter } from './reporter';

export interface FormatOptions extends ReadingOptions {
  check?: boolean;
  style: Style;
}

async function formatFile(
  file: string,
  { check, style, dialect, encoding }: FormatOptions,
  reporter: Reporter,
): Promise<boolean> {
  const text = new SourceText(await readWhole(file, { encoding }));
  const kind =
    (kindOfName(file) === 'list' ? undefined : kindOfName(file)) ?? (dialect ? 'rules' : kindOfContent(text.bytes));
  if (!kind && text.bytes.length > 0)
    throw new FileError(file, 'it looks like neither a grammar nor a treebank. Give --dialect if it is a grammar');
  const document = openDocument(kind, text, {
    dialect: () => chooseDialect(file, text.bytes, { dialect }),
  });
  const errors = diagnosticsOf(document).filter(({ severity }) => severity === 'error');
  for (const error of errors) reporter.diagnostic(inFile(file, text, error));

  const changes = format(document, style);
  if (check && changes.length > 0) await reporter.print(`${displayName(file)}\n`);
  else if (!check && file === STDIN) await reporter.print(applied(text.bytes, changes));
  else if (changes.length > 0) await host.rewriteFile(file, text.bytes, applied(text.bytes, changes), encoding);
  return errors.length === 0 && !(check && changes.length > 0);
}

/** `unusable` counts the files that could not be read or written. */
export async function formatFiles(
  paths: string[],
  options: FormatOptions,
  reporter: Reporter,
): Promise<{ isFine: boolean; unusable: number }> {
  const result = { isFine: true, unusable: 0 };
  for (const file of await withWildcardsExpanded(paths)) {
    try {
      if (!(await formatFile(file, options, reporter))) result.isFine = false;
    } catch (error) {
      if (!(error instanceof FileError || error instanceof WriteError)) throw error;
      reporter.notice(error.message);
      result.unusable++;
    }
  }
  return result;
}
