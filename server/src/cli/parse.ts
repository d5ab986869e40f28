import { Option, type Command } from 'commander';
import { LimitError, UNINTERRUPTED } from '../base/cancellation';
import { SourceText } from '../base/source-text';
import { InputFile } from '../batch/input-file';
import { reportLoad } from '../batch/setup';
import { ErrorLog } from '../compile/error-log';
import { parseSentence } from '../decode/parse/parse-sentence';
import { NO_PARSE } from '../explain/translate';
import { searchSettings } from '../model/settings';
import { bestParse, type ParseForest } from '../model/tree/parse-forest';
import type { Pcfg } from '../model/tree/pcfg';
import type { Input } from '../syntax/inputs/inputs';
import { writeForest } from '../syntax/trees/egret';
import { FAILED_PARSE, writeTree } from '../syntax/trees/tree-writer';
import { displayName, readWhole, STDIN } from '../workspace/files/read';
import { estimatePcfg } from '../workspace/loading/load-models';
import { forestMarginOption } from './decoding-options';
import { Exit } from './exit';
import { checkOneStdin, encodingOption } from './options';
import { RunOutput } from './progress';

interface ParseOptions {
  treebank: string;
  format: 'tree' | 'egret';
  forestMargin?: number;
  encoding?: string;
}

/** Answers with a message where a sentence has no parse, and with nothing where there is no sentence. */
function parsesOf(pcfg: Pcfg, { words = [] }: Input, margin: number): ParseForest | string | undefined {
  if (words.length === 0) return undefined;
  try {
    return parseSentence(pcfg, words, margin, UNINTERRUPTED) ?? NO_PARSE;
  } catch (error) {
    if (error instanceof LimitError) return error.message;
    throw error;
  }
}

async function parse(file: string, { treebank, format, forestMargin, encoding }: ParseOptions): Promise<Exit> {
  checkOneStdin([file, treebank]);
  const text = await InputFile.read(file, encoding);
  const log = new ErrorLog(treebank);
  const pcfg = estimatePcfg(treebank, new SourceText(await readWhole(treebank, { encoding })), log);
  reportLoad({ errors: log.errors, errorCount: log.errorCount, notices: [] });
  const margin = format === 'egret' ? searchSettings({ forestMargin }).forestMargin : 0;

  const output = new RunOutput('Parsing', text.bytes.length);
  const source = new InputFile(file, text, {}, output);
  let [count, hasFailures] = [0, false];
  for (const input of source.inputs('sentences')) {
    const parses = parsesOf(pcfg, input, margin);
    const forest = typeof parses === 'string' ? undefined : parses;
    const tree = forest ? writeTree(bestParse(forest).tree) : FAILED_PARSE;
    await output.print(format === 'tree' ? `${tree}\n` : writeForest(++count, input.words ?? [], forest), input.end);
    if (typeof parses !== 'string') continue;
    hasFailures = true;
    output.warn(`${displayName(file)}:${text.positionAt(input.start).line + 1}:1: no parse: ${parses}\n`);
  }
  output.clear();
  return hasFailures || log.errorCount > 0 || source.hasErrors ? Exit.Problems : Exit.Fine;
}

export function registerParse(program: Command): void {
  program
    .command('parse')
    .description('parse sentences under the PCFG of a treebank')
    .argument('[input]', 'one sentence a line; - is standard input', STDIN)
    .requiredOption('--treebank <file>', 'the trees to estimate the grammar from')
    .addOption(
      new Option('--format <name>', 'the best tree, or a forest of the best')
        .choices(['tree', 'egret'])
        .default('tree'),
    )
    .addOption(forestMarginOption())
    .addOption(encodingOption())
    .action(async (file: string, options: ParseOptions) => {
      process.exitCode = await parse(file, options);
    });
}
