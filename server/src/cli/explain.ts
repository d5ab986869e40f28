import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { finish } from '../base/cancellation';
import { limits } from '../base/limits';
import { InputFile, inputKindOption } from '../batch/input-file';
import { demandFor, loadDecoder, setupFrom } from '../batch/setup';
import { explainInputs } from '../explain/explainer';
import type { RulePlace } from '../explain/report';
import { followRule, ruleOnLine } from '../explain/rule-usage';
import { inputsOf, type InputText } from '../explain/setup-inputs';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { isSameFile } from '../workspace/files/file-identity';
import { readWhole, STDIN } from '../workspace/files/read';
import { inputFilesOf, scanFolder } from '../workspace/setups/folder-scan';
import { addDecodingOptions, type DecodingOptions } from './decoding-options';
import { Exit, printJson, UsageError } from './exit';
import { formatExplanation, formatRuleReport } from './report-text';

interface ExplainOptions extends DecodingOptions {
  expect?: string;
  rule?: RulePlace;
  json?: boolean;
  input?: InputKind;
}

function rulePlace(text: string): RulePlace {
  const parts = /^(.+):([1-9]\d*)$/.exec(text);
  if (!parts) throw new InvalidArgumentError('Write a file and a line, such as my.xrs:12.');
  return { file: parts[1], line: Number(parts[2]) };
}

async function explainFile(file: string, options: ExplainOptions): Promise<Exit> {
  const setup = await setupFrom(options, file);
  const text = await InputFile.read(file, options.encoding);
  const { decoder, hasErrors, levels } = await loadDecoder(setup, demandFor(text, options, setup));
  const source = new InputFile(file, text, levels);
  const inputs = Array.from(source.inputsFor(decoder, options.input), (input) => ({
    input: { ...input, expected: options.expect ?? input.expected },
    text,
  }));
  const explanations = finish(explainInputs(decoder, inputs));
  if (options.json) printJson(explanations);
  else
    process.stdout.write(
      explanations
        .map((explanation) => formatExplanation(file, text, explanation))
        .filter(Boolean)
        .join('\n'),
    );
  const isFine = explanations.every(({ translated, expected }) => translated && expected?.derivable !== false);
  return isFine && !hasErrors && !source.hasErrors ? Exit.Fine : Exit.Problems;
}

/** With no input named, the rule is tried on the inputs that its setup has. */
async function explainRule(
  input: string | undefined,
  { file, line }: RulePlace,
  options: ExplainOptions,
): Promise<Exit> {
  const isNamed = options.grammar !== undefined || options.config !== undefined;
  const setup = await setupFrom(options, isNamed ? (input ?? STDIN) : file, true);
  const files =
    input === undefined && !isNamed ? await inputFilesOf(setup, (root) => scanFolder({ root })) : [input ?? STDIN];
  const texts: InputText[] = [];
  for (const name of files.slice(0, limits.inputFiles))
    texts.push({ file: name, bytes: await readWhole(name, { encoding: options.encoding }) });
  const { decoder, hasErrors } = await loadDecoder(setup);
  const rule = ruleOnLine(decoder, (other) => isSameFile(resolve(other), resolve(file)), line);
  if (typeof rule === 'string') throw new UsageError(`${file}: ${rule}`);
  const report = finish(followRule(decoder, rule, inputsOf(decoder, texts, options.input)));
  if (options.json) printJson(report);
  else process.stdout.write(formatRuleReport(report));
  return hasErrors ? Exit.Problems : Exit.Fine;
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
  addDecodingOptions(command).action(async (file: string | undefined, options: ExplainOptions) => {
    process.exitCode = await (options.rule
      ? explainRule(file, options.rule, options)
      : explainFile(file ?? STDIN, options));
  });
}
