import { detectDialect, extensionOf, isGrammarName } from './dialects';
import { EGRET_EXTENSION, looksLikeForests } from './egret';
import { EXAMPLES_EXTENSION } from './examples';
import { isTreebankName, looksLikeTrees } from './inputs';
import { TRANSFORMS_EXTENSION } from './transforms-file';

export type FileKind = 'rules' | 'treebank' | 'forests' | 'examples' | 'weights' | 'transforms' | 'config';

export const CONFIG_NAME = 'treeloom.json';

export function kindOfName(fileName: string): FileKind | undefined {
  if (isGrammarName(fileName)) return 'rules';
  if (isTreebankName(fileName)) return 'treebank';
  if (extensionOf(fileName) === EGRET_EXTENSION) return 'forests';
  if (extensionOf(fileName) === TRANSFORMS_EXTENSION) return 'transforms';
  if (extensionOf(fileName) === EXAMPLES_EXTENSION) return 'examples';
  if (extensionOf(fileName) === '.weights' || /(^|[\\/])weights$/.test(fileName)) return 'weights';
  return fileName.toLowerCase().split(/[\\/]/).pop() === CONFIG_NAME ? 'config' : undefined;
}

export function kindOfContent(bytes: Buffer): FileKind | undefined {
  if (looksLikeForests(bytes)) return 'forests';
  if (detectDialect(bytes, undefined)) return 'rules';
  return looksLikeTrees(bytes) ? 'treebank' : undefined;
}
