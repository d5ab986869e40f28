import { Option, type Command } from 'commander';
import { inFile } from '../base/diagnostics';
import { SourceText } from '../base/source-text';
import { withWildcardsExpanded } from '../batch/file-arguments';
import { applied } from '../documents/edits';
import { format, STYLES, type Style } from '../ide/formatting/format';
import { WriteError } from '../node/output';
import { rewriteFile } from '../node/rewrite';
import { chooseDialect } from '../syntax/dialects';
import { kindOfContent, kindOfName } from '../syntax/file-kinds';
import { openDocument } from '../validation/open-document';
import { diagnosticsOf } from '../validation/validate';
import { displayName, FileError, readWhole, STDIN } from '../workspace/files/read';
import { formatDiagnostic } from './caret';
import { Exit, tell } from './exit';
import { dialectOption, encodingOption, type ReadingOptions } from './options';

interface FormatOptions extends ReadingOptions {
  check?: boolean;
  style: Style;
}

async function formatFile(file: string, { check, style, dialect, encoding }: FormatOptions): Promise<Exit> {
  const text = new SourceText(await readWhole(file, { encoding }));
  const kind = kindOfName(file) ?? (dialect ? 'rules' : kindOfContent(text.bytes));
  if (!kind && text.bytes.length > 0)
    throw new FileError(file, 'it looks like neither a grammar nor a treebank. Give --dialect if it is a grammar');
  const document = openDocument(kind, text, {
    dialect: () => chooseDialect(file, text.bytes, { dialect }),
  });
  const errors = diagnosticsOf(document).filter(({ severity }) => severity === 'error');
  for (const error of errors) process.stderr.write(formatDiagnostic(inFile(file, text, error)));

  const changes = format(document, style);
  if (check && changes.length > 0) process.stdout.write(`${displayName(file)}\n`);
  else if (!check && file === STDIN) process.stdout.write(applied(text.bytes, changes));
  else if (changes.length > 0) await rewriteFile(file, text.bytes, applied(text.bytes, changes), encoding);
  return errors.length > 0 || (check && changes.length > 0) ? Exit.Problems : Exit.Fine;
}

export function registerFormat(program: Command): void {
  program
    .command('format')
    .description('lay out grammars, treebanks and examples in place; lines with errors are left alone')
    .argument('<file...>', 'files to format; - is standard input, and goes to standard output')
    .option('--check', 'change nothing, and list the files that are not formatted')
    .addOption(
      new Option('--style <name>', 'the layout of each rule or tree; with keep, what is on one line stays on one')
        .choices(STYLES)
        .default('keep'),
    )
    .addOption(dialectOption())
    .addOption(encodingOption())
    .action(async (files: string[], options: FormatOptions) => {
      let worst = Exit.Fine;
      for (const file of await withWildcardsExpanded(files)) {
        const outcome = await formatFile(file, options).catch((error: unknown) => {
          if (!(error instanceof FileError || error instanceof WriteError)) throw error;
          tell(error.message);
          return Exit.Unusable;
        });
        worst = Math.max(worst, outcome);
      }
      process.exitCode = worst;
    });
}
