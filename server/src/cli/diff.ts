import type { Command } from 'commander';
import { diffOfFiles, plural, shorten, type CorpusOptions, type TranslationChange } from '../index';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { inputKindOption } from './options';
import { lines, ruleLine } from './report-text';
import { printJson, terminal } from './terminal';

function formatChange({ file, line, source, before, after, rules, oldRules }: TranslationChange): string {
  const side = (mark: string, text: string | null): string => `  ${mark} ${text ?? '(no translation)'}`;
  const blamed = (rules.length > 0 ? rules : oldRules).map(
    (rule) =>
      `    ${rules.length > 0 ? 'now' : 'before,'} by ${ruleLine({ ...rule, ...rule.rows?.at(-1), text: rule.filled ?? rule.text })}`,
  );
  return `${lines(`${file}:${line}: ${shorten(source, 200)}`, side('-', before), side('+', after), ...blamed)}\n`;
}

export function registerDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('list the translations that differ between two versions of a grammar')
    .argument('[input...]', "trees, sentences or examples (default: the grammar's own); - is standard input")
    .requiredOption('--against <version>', 'the old version: a git revision, a grammar, or a treeloom.json')
    .option('--json', 'print JSON')
    .addOption(inputKindOption());
  addDecodingOptions(command).action(
    async (paths: string[], options: CorpusOptions & { against: string; json?: boolean }) => {
      const report = await diffOfFiles(paths, options, terminal);
      const { inputs, changed } = report;
      if (options.json) printJson(report);
      else
        process.stdout.write(
          `${changed.map(formatChange).join('')}${changed.length} of ${plural(inputs, 'translation')} changed.\n`,
        );
      exitBy(changed.length === 0);
    },
  );
}
