import { detectDialect, extensionOf, isGrammarName, isTableName, SAMPLE_BYTES, sampleLines } from './dialects';
import { EXAMPLES_EXTENSION } from './inputs/examples';
import { isTreebankName, looksLikeTrees } from './inputs/inputs';
import { foreignFormatOf } from './rules/foreign-grammars';
import { TRANSFORMS_EXTENSION } from './transforms-file';
import { EGRET_EXTENSION, looksLikeForests } from './trees/egret';

export type FileKind = 'rules' | 'treebank' | 'forests' | 'examples' | 'weights' | 'transforms' | 'config' | 'list';

export const CONFIG_NAME = 'treeloom.json';

export function kindOfName(fileName: string): FileKind | undefined {
  if (isGrammarName(fileName)) return 'rules';
  if (isTreebankName(fileName)) return 'treebank';
  if (['.csv', '.tsv'].includes(extensionOf(fileName))) return 'list';
  if (extensionOf(fileName) === EGRET_EXTENSION) return 'forests';
  if (extensionOf(fileName) === TRANSFORMS_EXTENSION) return 'transforms';
  if (extensionOf(fileName) === EXAMPLES_EXTENSION) return 'examples';
  if (extensionOf(fileName) === '.weights' || /(^|[\\/])weights$/.test(fileName)) return 'weights';
  return fileName.toLowerCase().split(/[\\/]/).pop() === CONFIG_NAME ? 'config' : undefined;
}

export function kindOfContent(bytes: Buffer): FileKind | undefined {
  if (looksLikeForests(bytes)) return 'forests';
  if (detectDialect(bytes, undefined)) return 'rules';
  if (looksLikeTrees(bytes)) return 'treebank';
  return foreignFormatOf(sampleLines(bytes)) ? 'rules' : undefined;
}

/** Other programs use these names too: `.psd` is Photoshop's, `.weights` a neural network's, `Grammar` a compiler's. */
export function isSharedName(fileName: string): boolean {
  return isTableName(fileName) || isTreebankName(fileName) || kindOfName(fileName) === 'weights';
}

/** Whether a file with such a name, and this start, belongs to another program. */
export function isForeign(fileName: string, head: Buffer): boolean {
  if (!isSharedName(fileName)) return false;
  const sample = head.subarray(0, SAMPLE_BYTES);
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 32)).length;
  if (controls > 1 + sample.length / 100) return true;
  if (!isTableName(fileName)) return false;
  const lines = sampleLines(head);
  // A grammar of a programming language may have arrows too, but not after a bracketed tree.
  const rules = lines.filter((line) => /\|\|\||^[^\s(]+\(.*\)\s*(->|→)/.test(line));
  return rules.length < lines.length / 5;
}
