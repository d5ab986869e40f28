import type { Command } from 'commander';
import { checkFiles, checkResultOf, plural, type DecodingOptions, type FileDiagnostic } from '../index';
import { formatDiagnostic } from './caret';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { printJson, tell, terminal } from './terminal';

interface CheckOptions extends DecodingOptions {
  json?: boolean;
}

async function check(paths: string[], options: CheckOptions): Promise<void> {
  const all: FileDiagnostic[] = [];
  const { checked, unusable } = await checkFiles(paths, options, terminal, (diagnostics) => {
    all.push(...diagnostics);
    if (!options.json) process.stdout.write(diagnostics.map(formatDiagnostic).join(''));
  });
  const [errors, warnings] = ['error', 'warning'].map((kind) => all.filter(({ severity }) => severity === kind).length);
  if (options.json) printJson(all.map(checkResultOf));
  else if (errors + warnings > 0)
    tell(`${plural(errors, 'error')} and ${plural(warnings, 'warning')} in ${plural(checked, 'file')}.`);
  exitBy(errors === 0, unusable);
}

export function registerCheck(program: Command): void {
  const command = program
    .command('check')
    .description('find mistakes in grammars, treebanks, forests, examples, language models, weights and treeloom.json')
    .argument('<file...>', 'files, or folders to search; - is standard input')
    .option('--json', 'print the diagnostics as a JSON array');
  addDecodingOptions(command).action(check);
}
