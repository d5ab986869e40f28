import { LimitError, UNINTERRUPTED } from '../base/cancellation';
import { displayName } from '../base/errors';
import { SourceText } from '../base/source-text';
import { ErrorLog } from '../compile/error-log';
import { NO_PARSE } from '../decode/decode-input';
import { parseSentence } from '../decode/parse/parse-sentence';
import { searchSettings } from '../model/settings';
import { bestParse, type ParseForest } from '../model/tree/parse-forest';
import type { Pcfg } from '../model/tree/pcfg';
import type { Input } from '../syntax/inputs/inputs';
import { writeForest } from '../syntax/trees/egret';
import { FAILED_PARSE, writeTree } from '../syntax/trees/tree-writer';
import { readWhole } from '../workspace/files/read';
import { estimatePcfg } from '../workspace/loading/load-models';
import { InputFile } from './input-file';
import { checkOneStdin } from './options';
import type { Reporter } from './reporter';
import { reportLoad } from './setup';

export interface ParseOptions {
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

export async function parseFile(
  file: string,
  { treebank, format, forestMargin, encoding }: ParseOptions,
  reporter: Reporter,
): Promise<boolean> {
  checkOneStdin([file, treebank]);
  const text = await InputFile.read(file, encoding, reporter);
  const log = new ErrorLog(treebank);
  const pcfg = estimatePcfg(treebank, new SourceText(await readWhole(treebank, { encoding })), log);
  reportLoad({ errors: log.errors, errorCount: log.errorCount, notices: [] }, reporter);
  const margin = format === 'egret' ? searchSettings({ forestMargin }).forestMargin : 0;

  const source = new InputFile(file, text, {}, reporter);
  let [count, hasFailures] = [0, false];
  for (const input of source.inputs('sentences')) {
    const parses = parsesOf(pcfg, input, margin);
    const forest = typeof parses === 'string' ? undefined : parses;
    const tree = forest ? writeTree(bestParse(forest).tree) : FAILED_PARSE;
    await reporter.print(format === 'tree' ? `${tree}\n` : writeForest(++count, input.words ?? [], forest));
    reporter.progress('Parsing', input.end / text.bytes.length);
    if (typeof parses !== 'string') continue;
    hasFailures = true;
    reporter.line(`${displayName(file)}:${text.positionAt(input.start).line + 1}:1: no parse: ${parses}`);
  }
  reporter.progress('Parsing');
  return !hasFailures && log.errorCount === 0 && source.isFine;
}
