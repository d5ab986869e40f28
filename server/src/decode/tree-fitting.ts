import { binarize } from '../model/binarize';
import type { Grammar } from '../model/grammar';
import { knownForm } from '../model/labels';
import { binarizeForest, type ParseForest } from '../model/parse-forest';
import type { SearchSettings } from '../model/settings';
import { transformed, type Reshaped, type Transformation } from '../model/transformation';
import { isWord, preorder, unwrap, withoutBareWrapper, type Tree } from '../model/tree';
import { unescapeJoshua, unescapeMoses } from '../text/escapes';

// Fits an input to a grammar. Nodes and words keep their places in the user's text.

const EMPTY_LABEL = '-NONE-';
/** `*pro*`, `*T*-1` and `*-2`. */
const EMPTY_WORD = /^(\*[^*]+\*(-\d+)?|\*-\d+)$/;

export function spellingsOf(word: string): string[] {
  return [word, word.normalize('NFC'), word.normalize('NFD'), unescapeMoses(word), unescapeJoshua(word)];
}

/** The word as the grammar spells it, if that differs only in Unicode normal form or in a decoder's escapes. */
export function fitWord(grammar: Grammar, word: Tree): Tree {
  const { label } = word;
  if (/^[ -%'-,.-~]*$/.test(label)) return word;
  const others = spellingsOf(label).filter((form) => form !== label);
  const known =
    others.length === 0 || grammar.hasWord(label) ? undefined : others.find((form) => grammar.hasWord(form));
  return known === undefined ? word : { ...word, label: known };
}

function isEmptyElement({ label }: Tree, parent: Tree): boolean {
  return parent.label === EMPTY_LABEL || EMPTY_WORD.test(label) || (label === '*' && parent.label.startsWith('NP'));
}

/** The word, without its index if only that is known; or nothing, for an empty element that the grammar does not mention. */
function fitLeaf(grammar: Grammar, word: Tree, parent: Tree, prunes: boolean): Tree | undefined {
  if (!prunes || !isEmptyElement(word, parent)) return fitWord(grammar, word);
  const label = knownForm(word.label, (form) => grammar.hasWord(form));
  const isMentioned = parent.label === EMPTY_LABEL ? grammar.hasLabel(EMPTY_LABEL) : grammar.hasWord(label);
  return isMentioned ? { ...word, label } : undefined;
}

/** A node that is left with no words goes. */
function rebuilt(
  root: Tree,
  leafFor: (word: Tree, parent: Tree) => Tree | undefined,
  labelFor: (node: Tree) => string,
): Tree | undefined {
  const finished: (Tree | undefined)[] = [];
  for (const node of preorder(root).reverse()) {
    const children = finished
      .splice(finished.length - node.children.length)
      .reverse()
      .flatMap((child) => (child && isWord(child) ? leafFor(child, node) : child) ?? []);
    finished.push(isWord(node) ? node : children.length > 0 ? { ...node, label: labelFor(node), children } : undefined);
  }
  return finished[0];
}

export function withoutEmptyElements(tree: Tree): Tree | undefined {
  return rebuilt(
    tree,
    (word, parent) => (isEmptyElement(word, parent) ? undefined : word),
    ({ label }) => label,
  );
}

function fitLabel(grammar: Grammar, label: string, { stripTags }: SearchSettings): string {
  return stripTags && grammar.hasTreeRules ? knownForm(label, (form) => grammar.hasLabel(form)) : label;
}

export function keepsWrapper(grammar: Grammar, label: string, settings: SearchSettings): boolean {
  const hasOwnRule = grammar.hasStateRules
    ? label !== '' && grammar.hasLabel(label)
    : grammar.hasTreeRules && grammar.hasRulesFor(label);
  return hasOwnRule || (!settings.unwrap && grammar.hasTreeRules);
}

export function fitForest(grammar: Grammar, { words, nodes }: ParseForest, settings: SearchSettings): ParseForest {
  const fitted = {
    words: words.map((word) => fitWord(grammar, word)),
    nodes: nodes.map((node) => ({ ...node, label: fitLabel(grammar, node.label, settings) })),
  };
  return binarizeForest(fitted, settings.binarize);
}

/** Transformations come first, so that they meet the tree as written, as they do in extraction. */
export function fitTree(
  grammar: Grammar,
  input: Tree,
  settings: SearchSettings,
  transformations: readonly Transformation[] = [],
): Tree {
  const reshaped = transformed(settings.unwrap ? withoutBareWrapper(input) : input, transformations);
  const tree = unwrap(reshaped, (label) => keepsWrapper(grammar, label, settings));
  const fitted = rebuilt(
    tree,
    (word, parent) => fitLeaf(grammar, word, parent, settings.pruneEmpty),
    ({ label, isMerged }: Reshaped) => (isMerged ? label : fitLabel(grammar, label, settings)),
  );
  // A tree of nothing but empty elements is left to fail as it is.
  return binarize(fitted ?? tree, settings.binarize);
}
