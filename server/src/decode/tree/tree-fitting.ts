import { spellingsOf } from '../../base/escapes';
import type { Grammar } from '../../model/grammar/grammar';
import type { SearchSettings } from '../../model/settings';
import { binarize } from '../../model/tree/binarize';
import { knownForm, shorterForms } from '../../model/tree/labels';
import { binarizeForest, type ParseForest } from '../../model/tree/parse-forest';
import { transformed, type Reshaped, type Transformation } from '../../model/tree/transformation';
import { isWord, preorder, unwrap, withoutBareWrapper, type Tree } from '../../model/tree/tree';
import { conventionsOf } from '../../syntax/dialects';

// Fits an input to a grammar. Nodes and words keep their places in the user's text.

const EMPTY_LABEL = '-NONE-';
/** `*pro*`, `*T*-1` and `*-2`. */
const EMPTY_WORD = /^(\*[^*]+\*(-\d+)?|\*-\d+)$/;

/** What the annotators of a `.psd` file put under CODE: `{COM:...}`, `<P_12>` or `VS:I_1J`. */
const ANNOTATION = /^[{<]|:/;

/** The word as the grammar spells it, if that differs only in Unicode normal form or in escapes. */
export function fitWord(grammar: Grammar, word: Tree, settings: SearchSettings): Tree {
  const { label } = word;
  const forms = conventionsOf(settings).foldsSpellings
    ? spellingsOf(label)
    : [...new Set([label, ...grammar.layers.map(({ dialect }) => dialect?.unescape?.(label) ?? label)])];
  const known = forms.length === 1 ? label : (forms.find((form) => grammar.hasWord(form)) ?? label);
  return known === label ? word : { ...word, label: known };
}

function isAnnotation({ label }: Tree, parent: Tree): boolean {
  return parent.label === 'CODE' && ANNOTATION.test(label);
}

function isEmptyElement(word: Tree, parent: Tree): boolean {
  const { label } = word;
  const isTrace = EMPTY_WORD.test(label) || (label === '*' && parent.label.startsWith('NP'));
  return parent.label === EMPTY_LABEL || isTrace || isAnnotation(word, parent);
}

/** The word, without its index if only that is known; or nothing, for an empty element that the grammar does not mention. */
function fitLeaf(grammar: Grammar, word: Tree, parent: Tree, settings: SearchSettings): Tree | undefined {
  if (!settings.pruneEmpty || !isEmptyElement(word, parent)) return fitWord(grammar, word, settings);
  const isOfLabel = parent.label === EMPTY_LABEL || isAnnotation(word, parent);
  const label = knownForm(word.label, (form) => grammar.hasWord(form));
  return (isOfLabel ? grammar.hasLabel(parent.label) : grammar.hasWord(label)) ? { ...word, label } : undefined;
}

/** Whether a tree holds nothing but an annotation, so that there is nothing to translate. */
export function isOnlyAnnotation(grammar: Grammar, input: Tree, { pruneEmpty }: SearchSettings): boolean {
  const tree = withoutBareWrapper(input);
  return pruneEmpty && isAnnotation(tree.children[0] ?? tree, tree) && !grammar.hasLabel(tree.label);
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

function fitLabel(grammar: Grammar, label: string, settings: SearchSettings): string {
  if (!grammar.hasTreeRules) return label;
  const forms = settings.stripTags ? shorterForms(label) : [label];
  const spelled = conventionsOf(settings).foldsSpellings ? forms.flatMap(spellingsOf) : forms;
  return spelled.length === 1 ? label : (spelled.find((form) => grammar.hasLabel(form)) ?? label);
}

export function keepsWrapper(grammar: Grammar, label: string, settings: SearchSettings): boolean {
  const hasOwnRule = grammar.hasStateRules
    ? label !== '' && grammar.hasLabel(label)
    : grammar.hasTreeRules && grammar.hasRulesFor(label);
  return hasOwnRule || (!settings.unwrap && grammar.hasTreeRules);
}

export function fitForest(grammar: Grammar, { words, nodes }: ParseForest, settings: SearchSettings): ParseForest {
  const fitted = {
    words: words.map((word) => fitWord(grammar, word, settings)),
    nodes: nodes.map((node) => ({ ...node, label: fitLabel(grammar, node.label, settings) })),
  };
  return binarizeForest(fitted, settings.binarize);
}

/** Transformations come first, so that they meet the tree as written, as they do in extraction. */
export function fitTree(
  grammar: Grammar,
  input: Tree,
  given: SearchSettings,
  transformations: readonly Transformation[] = [],
): Tree {
  // A transducer takes a tree in its own notation as Tiburon does: with its quotes, and with nothing left out.
  const isOwn = grammar.hasStateRules && input.written !== undefined;
  const settings = isOwn ? { ...given, unwrap: false, stripTags: false, pruneEmpty: false } : given;
  const spelled = (node: Tree): string => (isOwn ? (node.written ?? node.label) : node.label);
  const reshaped = transformed(settings.unwrap ? withoutBareWrapper(input) : input, transformations);
  const tree = unwrap(reshaped, (label) => keepsWrapper(grammar, label, settings));
  const fitted = rebuilt(
    tree,
    (word, parent) => fitLeaf(grammar, isOwn ? { ...word, label: spelled(word) } : word, parent, settings),
    (node: Reshaped) => (node.isMerged ? node.label : fitLabel(grammar, spelled(node), settings)),
  );
  // A tree of nothing but empty elements is left to fail as it is.
  return binarize(fitted ?? tree, settings.binarize);
}
