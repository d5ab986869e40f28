import { limits } from '../../base/limits';
import type { Grammar } from '../../model/grammar/grammar';
import { copyOf, isWord, preorder, wordsOf, type Tree } from '../../model/tree/tree';
import { Lexicon } from './lexicon';
import { CLOSER, firstLetterOf, SENTENCE_END, withoutCapital } from './typed-text';

// `@text` for an input that is a tree: its capital may match in lower case, and its closing marks may be carried.

export interface TypedTree {
  tree: Tree;
  hasCapital: boolean;
  marks: string[];
}

/** Without its last word, and the nodes that had only that. */
function withoutLastWord(tree: Tree): Tree | undefined {
  const spine = [tree];
  while (!isWord(spine[spine.length - 1]))
    spine.push(spine[spine.length - 1].children[spine[spine.length - 1].children.length - 1]);
  return spine.slice(0, -1).reduceRight<Tree | undefined>((last, node) => {
    const children = [...node.children.slice(0, -1), ...(last ? [last] : [])];
    return children.length > 0 ? { ...node, children } : undefined;
  }, undefined);
}

function withWord(tree: Tree, word: Tree, label: string): Tree {
  const copy = copyOf(tree);
  for (const node of preorder(copy))
    if (node.children.includes(word)) node.children[node.children.indexOf(word)] = { ...word, label };
  return copy;
}

/** The trees to try, in order. A failure is told of the first that has no unknown mark or capital. */
export function readingsOfTree(grammar: Grammar, input: Tree): TypedTree[] {
  const [lexicon, words] = [new Lexicon(grammar), wordsOf(input)];
  const lead = words.find(({ label }) => firstLetterOf(label) >= 0);
  const lower = lead && lexicon.spelled(withoutCapital(lead.label));
  const hasCapital = lead !== undefined && withoutCapital(lead.label) !== lead.label;
  const lowered = hasCapital && lower !== undefined ? [withWord(input, lead, lower)] : [];
  let trees = lead && lexicon.spelled(lead.label) === undefined ? [...lowered, input] : [input, ...lowered];
  const readings = trees.map((tree): TypedTree => ({ tree, hasCapital, marks: [] }));
  const marks: string[] = [];
  for (const { label } of words.slice(1).slice(-limits.nesting).reverse()) {
    if (![SENTENCE_END, CLOSER].some((pattern) => pattern.test(label))) break;
    marks.unshift(label);
    trees = trees.flatMap((tree) => withoutLastWord(tree) ?? []);
    const shorter = trees.map((tree) => ({ tree, hasCapital, marks: [...marks] }));
    if (lexicon.spelled(label) === undefined && !lexicon.isInClass(label)) readings.length = 0;
    readings.push(...shorter);
  }
  return readings;
}
