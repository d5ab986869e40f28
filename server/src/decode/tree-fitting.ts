import { binarize } from '../model/binarize';
import type { Grammar } from '../model/grammar';
import { knownForm } from '../model/labels';
import type { SearchSettings } from '../model/settings';
import { isWord, preorder, unwrap, type Tree } from '../model/tree';
import { unescapeMoses } from '../text/moses-escapes';

// Fits an input to a grammar. Nodes and words keep their places in the user's text.

const EMPTY_LABEL = '-NONE-';
/** `*pro*`, `*T*-1` and `*-2`. */
const EMPTY_WORD = /^(\*[^*]+\*(-\d+)?|\*-\d+)$/;

export function spellingsOf(word: string): string[] {
  return [word, word.normalize('NFC'), word.normalize('NFD'), unescapeMoses(word)];
}

/** The word as the grammar spells it, if that differs only in Unicode normal form or in Moses's escapes. */
export function fitWord(grammar: Grammar, word: Tree): Tree {
  const { label } = word;
  if (/^[ -%'-~]*$/.test(label)) return word;
  const others = spellingsOf(label).filter((form) => form !== label);
  const known =
    others.length === 0 || grammar.hasWord(label) ? undefined : others.find((form) => grammar.hasWord(form));
  return known === undefined ? word : { ...word, label: known };
}

/** The word, without its index if only that is known; or nothing, for an empty element that the grammar does not mention. */
function fitLeaf(grammar: Grammar, word: Tree, parent: Tree, prunes: boolean): Tree | undefined {
  const isEmpty = EMPTY_WORD.test(word.label) || (word.label === '*' && parent.label.startsWith('NP'));
  if (!prunes || !(isEmpty || parent.label === EMPTY_LABEL)) return fitWord(grammar, word);
  const label = knownForm(word.label, (form) => grammar.hasWord(form));
  const isMentioned = parent.label === EMPTY_LABEL ? grammar.hasLabel(EMPTY_LABEL) : grammar.hasWord(label);
  return isMentioned ? { ...word, label } : undefined;
}

function refit(grammar: Grammar, root: Tree, { stripTags, pruneEmpty }: SearchSettings): Tree | undefined {
  const finished: (Tree | undefined)[] = [];
  for (const node of preorder(root).reverse()) {
    const children = finished
      .splice(finished.length - node.children.length)
      .reverse()
      .flatMap((child) => (child && isWord(child) ? fitLeaf(grammar, child, node, pruneEmpty) : child) ?? []);
    const label =
      stripTags && grammar.hasTreeRules && children.length > 0
        ? knownForm(node.label, (form) => grammar.hasLabel(form))
        : node.label;
    finished.push(isWord(node) ? node : children.length > 0 ? { ...node, label, children } : undefined);
  }
  return finished[0];
}

export function fitTree(grammar: Grammar, input: Tree, settings: SearchSettings): Tree {
  const hasOwnRule = (label: string): boolean =>
    grammar.hasStateRules
      ? label !== '' && grammar.hasLabel(label)
      : grammar.hasTreeRules && grammar.hasRulesFor(label);
  const tree = unwrap(input, (label) => hasOwnRule(label) || (!settings.unwrap && grammar.hasTreeRules));
  // A tree of nothing but empty elements is left to fail as it is.
  return binarize(refit(grammar, tree, settings) ?? tree, settings.binarize);
}
