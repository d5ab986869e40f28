import { InvalidArgumentError, Option, type Command } from 'commander';
import { explainFile, explainRule, STDIN, type ExplainFileOptions, type Explanation, type RulePlace } from '../index';
import { addDecodingOptions } from './decoding-options';
import { exitBy } from './exit';
import { inputKindOption } from './options';
import { formatExplanation, formatRuleReport } from './report-text';
import { printJson, terminal } from './terminal';

function rulePlace(text: string): RulePlace {
  const parts = /^(.+):([1-9]\d*)$/.exec(text);
  if (!parts) throw new InvalidArgumentError('Write a file and a line, such as my.xrs:12.');
  return { file: parts[1], line: Number(parts[2]) };
}

async function explain(
  input: string | undefined,
  options: ExplainFileOptions & { rule?: RulePlace; json?: boolean },
): Promise<void> {
  if (options.rule) {
    const { report, isFine } = await explainRule(input, options.rule, options, terminal);
    if (options.json) printJson(report);
    else process.stdout.write(formatRuleReport(report));
    return exitBy(isFine);
  }
  const { explanations, text, isFine } = await explainFile(input ?? STDIN, options, terminal);
  const format = (explanation: Explanation): string => formatExplanation(input ?? STDIN, text, explanation);
  if (options.json) printJson(explanations);
  else process.stdout.write(explanations.map(format).filter(Boolean).join('\n'));
  exitBy(isFine);
}

export function registerExplain(program: Command): void {
  const command = program
    .command('explain')
    .description('say why an input has no translation, why it lacks a given one, or why a rule did not fire')
    .argument('[input]', 'trees, forests, examples, or one sentence a line; - or none is standard input')
    .option('--expect <translation>', 'ask why this is not the best translation')
    .addOption(
      new Option('--rule <file:line>', 'ask what became of this rule').argParser(rulePlace).conflicts('expect'),
    )
    .option('--json', 'print JSON')
    .addOption(inputKindOption());
  addDecodingOptions(command).action(explain);
}
