import type { Problem } from '../../base/diagnostics';
import { extensionOf } from '../dialects';
import { EGRET_EXTENSION, looksLikeForests, readForests } from '../trees/egret';
import { EXAMPLES_EXTENSION, expectedBest, readExamples } from './examples';
import { isTreebankName, looksLikeTrees, readSentences, readTrees, type Input } from './inputs';

export const INPUT_KINDS = ['trees', 'sentences', 'examples', 'forests'] as const;
export type InputKind = (typeof INPUT_KINDS)[number];

/** For a grammar that only takes trees, any bracket is a try at one, and deserves a tree's diagnostics. */
export function inputKindOf(fileName: string, bytes: Buffer, takesSentences: boolean): InputKind {
  if (extensionOf(fileName) === EXAMPLES_EXTENSION) return 'examples';
  if (extensionOf(fileName) === EGRET_EXTENSION || looksLikeForests(bytes)) return 'forests';
  const isTrees = isTreebankName(fileName) || looksLikeTrees(bytes) || (!takesSentences && bytes.includes('('));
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
  return examples.map((example) => ({ ...example.input, expected: expectedBest(example)?.text }));
}
