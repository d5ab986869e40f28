import { finish } from '../base/cancellation';
import { STDIN, UsageError } from '../base/errors';
import { limits } from '../base/limits';
import type { SourceText } from '../base/source-text';
import { explainInputs } from '../explain/explainer';
import { needsCauses } from '../explain/needs-causes';
import { canBeRepaired } from '../explain/repair/cause-finder';
import type { Explanation, RulePlace, RuleReport } from '../explain/report';
import { followRule, ruleOnLine } from '../explain/rule-usage';
import { inputsOf, type InputText } from '../explain/setup-inputs';
import type { InputKind } from '../syntax/inputs/input-kinds';
import { isSameFile } from '../workspace/files/file-identity';
import { resolve } from '../workspace/files/paths';
import { readWhole } from '../workspace/files/read';
import { inputFilesOf, scanFolder } from '../workspace/setups/folder-scan';
import { loadForInput } from './input-file';
import type { DecodingOptions } from './options';
import { otherExamplesOnDisk } from './other-examples';
import type { Reporter } from './reporter';
import { loadDecoder, setupFrom } from './setup';

export interface ExplainFileOptions extends DecodingOptions {
  expect?: string;
  input?: InputKind;
}

export async function explainFile(
  file: string,
  options: ExplainFileOptions,
  reporter: Reporter,
): Promise<{ explanations: Explanation[]; text: SourceText; isFine: boolean }> {
  const setup = await setupFrom(options, file, reporter);
  const { decoder, source } = await loadForInput(file, setup, options, reporter);
  const { text } = source;
  const inputs = Array.from(source.inputsFor(decoder, options.input), (input) => ({
    input: { ...input, expected: options.expect ?? input.expected },
    text,
  }));
  const explanations = finish(explainInputs(decoder, inputs, { isQuick: true }));
  const failed = [...explanations.keys()].filter((index) => needsCauses(explanations[index]));
  const others = failed.length > 0 && canBeRepaired(decoder) ? await otherExamplesOnDisk(setup, file) : [];
  const explained = finish(
    explainInputs(
      decoder,
      failed.map((index) => inputs[index]),
      { neighbours: [...inputs, ...inputsOf(decoder, others)] },
    ),
  );
  failed.forEach((index, at) => (explanations[index] = explained[at]));
  const isFine = explanations.every(({ translated, expected }) => translated && expected?.derivable !== false);
  return { explanations, text, isFine: isFine && source.isFine };
}

/** With no input named, the rule is tried on the inputs that its setup has. */
export async function explainRule(
  input: string | undefined,
  { file, line }: RulePlace,
  options: ExplainFileOptions,
  reporter: Reporter,
): Promise<{ report: RuleReport; isFine: boolean }> {
  const isNamed = options.grammar !== undefined || options.config !== undefined;
  const setup = await setupFrom(options, isNamed ? (input ?? STDIN) : file, reporter);
  const files =
    input === undefined && !isNamed ? await inputFilesOf(setup, (root) => scanFolder({ root })) : [input ?? STDIN];
  const texts: InputText[] = [];
  for (const name of files.slice(0, limits.inputFiles))
    texts.push({ file: name, bytes: await readWhole(name, { encoding: options.encoding }) });
  const { decoder, hasErrors } = await loadDecoder(setup, reporter);
  const rule = ruleOnLine(decoder, (other) => isSameFile(resolve(other), resolve(file)), line);
  if (typeof rule === 'string') throw new UsageError(`${file}: ${rule}`);
  const report = finish(followRule(decoder, rule, inputsOf(decoder, texts, options.input)));
  return { report, isFine: !hasErrors };
}
