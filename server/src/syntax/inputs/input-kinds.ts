import { lineEnd, lineStart, textOf } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { SourceText } from '../../base/source-text';
import { extensionOf } from '../dialects';
import { EGRET_EXTENSION, looksLikeForests, readForests } from '../trees/egret';
import { EXAMPLES_EXTENSION, inputOfExample, readExamples } from './examples';
import { isTreebankName, looksLikeTrees, readSentences, readTrees, type Input } from './inputs';

export const INPUT_KINDS = ['trees', 'sentences', 'examples', 'forests'] as const;
export type InputKind = (typeof INPUT_KINDS)[number];

/** Any bracket but one round an aside in a sentence, as in "Ana (my aunt) sleeps." */
function triesTree(bytes: Buffer): boolean {
  const isTry = (line: string): boolean =>
    /^\S*\(|\([^()]*\(/.test(line) || !line.includes(')') || (/^\S+\s+\(/.test(line) && !/[.!?]["”]?$/.test(line));
  for (let at = bytes.indexOf('('); at >= 0; at = bytes.indexOf('(', lineEnd(bytes, at)))
    if (isTry(textOf(bytes, lineStart(bytes, at), lineEnd(bytes, at)).trim())) return true;
  return false;
}

/** For a grammar of trees, a try at one deserves a tree's diagnostics. */
export function inputKindOf(fileName: string, bytes: Buffer, takesSentences: boolean): InputKind {
  if (extensionOf(fileName) === EXAMPLES_EXTENSION) return 'examples';
  if (extensionOf(fileName) === EGRET_EXTENSION || looksLikeForests(bytes)) return 'forests';
  const isTrees = isTreebankName(fileName) || looksLikeTrees(bytes) || (!takesSentences && triesTree(bytes));
  return isTrees ? 'trees' : 'sentences';
}

/** Problems outside any input go to `stray`. */
export function readInputs(
  bytes: Buffer,
  kind: InputKind,
  stray: (problem: Problem) => void,
  takesLeaves = false,
): Iterable<Input> {
  if (kind === 'forests') return readForests(bytes, stray);
  if (kind !== 'examples') return kind === 'trees' ? readTrees(bytes, stray, takesLeaves) : readSentences(bytes);
  const { examples, problems } = readExamples(bytes);
  for (const problem of problems) stray(problem);
  const text = new SourceText(bytes);
  return examples.map((example) => inputOfExample(example, text));
}
