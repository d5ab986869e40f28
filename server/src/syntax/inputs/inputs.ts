import { lineEnd, skipSpace, textOf, trimEnd, wordEnd, type Span } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { encodingProblem } from '../../base/encoding';
import type { Range } from '../../base/range';
import type { ParseForest } from '../../model/tree/parse-forest';
import { wordsOf, type Tree } from '../../model/tree/tree';
import { extensionOf, SAMPLE_BYTES, sampleLines } from '../dialects';
import { lengthProblem, TreeReader } from '../trees/tree-reader';
import { isFailureMark, otherNotationOf, type TreeReading } from '../trees/treebank-lines';

/** What an example says of a translation. Its line's range and text are absent if the user has only asked about one. */
export interface PlacedClaim {
  kind: 'best' | 'derivable' | 'forbidden';
  text: string;
  range?: Range;
  written?: string;
}

/** One thing to translate. With neither a tree nor words it could not be read, and `problems` says why. */
export interface Input extends Span {
  tree?: Tree;
  words?: Tree[];
  /** The parses of `words`. */
  forest?: ParseForest;
  problems: Problem[];
  /** The translation that its author wants. */
  expected?: string;
  /** All that its example says of it. */
  claims?: PlacedClaim[];
  /** The number that its markup gives it. */
  id?: string;
}

export function wordsOfInput({ tree, words }: Input): string[] {
  return (words ?? (tree ? wordsOf(tree) : [])).map(({ label }) => label);
}

const TREEBANK_EXTENSIONS: readonly string[] = ['.mrg', '.ptb', '.penn', '.psd', '.trees'];

export function isTreebankName(fileName: string): boolean {
  return TREEBANK_EXTENSIONS.includes(extensionOf(fileName));
}

/** A tokenized sentence spaces its brackets, as in `( a + b )`; a tree sets a label right against one. */
const TREE_STARTS = [
  /^<tree\s+\w+\s*=/,
  /^(\S+\s+)?(\(\s*)?\([^\s()]+\s*\(/, // (S (NP, perhaps after an id or a wrapper
  /^(\(\s*)?\([A-Z][^\sa-z()]*(\s[^()]*[()]|$)/, // (NN cat), or (ROOT by itself
  /^\(\(\)\)$/, // a failed parse
  /^[A-Z][^\s()]*\([^\s()]+\s*[()]/, // S(NP( or NN(cat)
  /^[A-Z][^\s()]* \([^\s()]+ ?\(/, // NP (DT (
];

/** By its first lines alone. */
export function startsWithTree(bytes: Buffer): boolean {
  const [first = '', ...rest] = sampleLines(bytes).filter((line) => !/^(\*x\*|<(?!tree\s))/.test(line));
  const isUnfinished = /^\(\S*$|\($/.test(first);
  const openings = isUnfinished ? [first, first + rest.slice(0, 2).join('')] : [first];
  return openings.some((opening) => TREE_STARTS.some((pattern) => pattern.test(opening)));
}

/** Whether a line, trimmed, speaks for trees (1), for sentences (-1), or could stand among either. */
function voteOf(line: string): number {
  if (otherNotationOf(line)) return 1;
  const bare = line.replace(/^<(?!tree\s)[^<>]*>\s*/, '');
  if (/^(\*x\*|<(?!tree\s)|[%#;/])/.test(bare) || !/[\s(]/.test(bare) || isFailureMark(bare)) return 0;
  // Words after a bracket that has closed, as in "(NEW YORK) Prices fell".
  const goesOn = /^\([^()]*\)\s*[^\s()%#]/.test(bare);
  if (!goesOn && TREE_STARTS.some((pattern) => pattern.test(bare))) return 1;
  return goesOn || !/^[()]|[()]$/.test(bare) ? -1 : 0;
}

/** By the majority of its first lines. The very first settles a tie. */
export function looksLikeTrees(bytes: Buffer): boolean {
  const start = bytes.toString('utf8', 0, SAMPLE_BYTES).replace(/^\/~?\*[^]*?\*~?\//gm, '');
  // An id such as #12 would make a comment of its line.
  const lines = sampleLines(Buffer.from(start.replace(/^#(?=\S*\d\S*\s+\()/gm, '')));
  const votes = lines.reduce((sum, line) => sum + voteOf(line), 0);
  return votes > 0 || (votes === 0 && startsWithTree(bytes));
}

/** For the reader's last reading. Nothing, where that was no try at a tree. */
export function treeInput(reader: TreeReader, { span, isSound, problems }: TreeReading): Input | undefined {
  return span && { ...span, tree: isSound ? reader.build() : undefined, problems };
}

/** To a transducer, a word by itself is a tree. */
export function leafIn(bytes: Buffer, { start, end }: Span): Tree | undefined {
  const written = textOf(bytes, start, end);
  const [whole, quoted] = /^(?:"([^"]+|")"|[^\0- ()"]+)$/.exec(written) ?? [];
  return whole === undefined ? undefined : { label: quoted ?? written, written, children: [], start, end };
}

/** Problems outside any tree go to `stray`. */
export function* readTrees(bytes: Buffer, stray: (problem: Problem) => void, takesLeaves = false): Generator<Input> {
  const reader = new TreeReader();
  for (let at = 0; at < bytes.length;) {
    const reading = reader.read(bytes, at);
    const input = treeInput(reader, reading);
    const line = takesLeaves && !input ? reading.problems.find(({ code }) => code === 'stray-text') : undefined;
    const leaf = line && leafIn(bytes, line);
    if (input) yield input;
    else if (leaf) yield { start: leaf.start, end: leaf.end, tree: leaf, problems: [] };
    else reading.problems.forEach(stray);
    at = reading.end;
  }
}

export function readSentence(bytes: Buffer, line: Span): Input {
  const start = skipSpace(bytes, line.start, line.end);
  const end = trimEnd(bytes, start, line.end);
  const problem = lengthProblem(start, end) ?? encodingProblem(bytes, start, end);
  if (problem) return { start, end, problems: [problem] };
  const words: Tree[] = [];
  for (let at = start; at < end;) {
    const after = wordEnd(bytes, at, end);
    words.push({ label: textOf(bytes, at, after), children: [], start: at, end: after });
    at = skipSpace(bytes, after, end);
  }
  return { start, end, words, problems: [] };
}

/** One input a line, blank ones too, so that output stays parallel to input. */
export function* readSentences(bytes: Buffer): Generator<Input> {
  for (let start = 0; start < bytes.length;) {
    const end = lineEnd(bytes, start);
    yield readSentence(bytes, { start, end });
    start = end + 1;
  }
}
