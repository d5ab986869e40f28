import assert from 'node:assert/strict';
import fc from 'fast-check';

// Small random grammars in the oracle's terms, and their spelling in each dialect.

/** Set SEED and RUNS to search further than CI does. */
export function seeded(runs) {
  return { seed: Number(process.env.SEED ?? 20061), numRuns: Number(process.env.RUNS ?? runs) };
}

/** `holds` answers whether its case was a telling one, which guards against a generator of trivial cases. */
export function assertOften(cases, runs, holds) {
  let telling = 0;
  const parameters = seeded(runs);
  fc.assert(
    fc.property(cases, (value) => void (telling += Number(holds(value)))),
    parameters,
  );
  assert.ok(telling > parameters.numRuns / 8, `only ${telling} cases were telling`);
}

const sourceWord = fc.constantFrom('a', 'b');
const targetWord = fc.constantFrom('p', 'q', 'r');
// Quarters add up exactly, and tie often.
const score = fc.integer({ min: -8, max: 2 }).map((quarters) => quarters / 4);

function targetFor(rank) {
  const variables = Array.from({ length: rank }, (_, index) => index);
  return fc.array(targetWord, { maxLength: 2 }).chain((words) => {
    const items = [...variables, ...words];
    return fc.shuffledSubarray(items, { minLength: items.length });
  });
}

function rankOf(source) {
  if (typeof source === 'string') return 0;
  return source.variable ? 1 : (source.children ?? source).reduce((sum, child) => sum + rankOf(child), 0);
}

function ruleFor(root, source) {
  return fc.record({ root: fc.constant(root), source: fc.constant(source), target: targetFor(rankOf(source)), score });
}

function tree(depth) {
  const label = fc.constantFrom('A', 'B', 'C');
  const leaf = fc.record({ label, children: fc.array(sourceWord, { minLength: 1, maxLength: 2 }) });
  if (depth === 0) return leaf;
  const child = fc.oneof({ arbitrary: tree(depth - 1), weight: 9 }, { arbitrary: sourceWord, weight: 1 });
  return fc.oneof(
    { arbitrary: leaf, weight: 1 },
    { arbitrary: fc.record({ label, children: fc.array(child, { minLength: 1, maxLength: 3 }) }), weight: 4 },
  );
}

function nodesOf(node) {
  return typeof node === 'string' ? [] : [node, ...node.children.flatMap(nodesOf)];
}

function fragmentOf(node) {
  const part = (child) =>
    typeof child === 'string'
      ? fc.constant(child)
      : fc.oneof(fc.constant({ variable: child.label }), fragmentOf(child));
  return fc.tuple(...node.children.map(part)).map((children) => ({ label: node.label, children }));
}

/** Rules are cut from the tree and from another, so that many match and some nearly do. */
export const treeCase = fc
  .tuple(tree(3), tree(1))
  .filter(([input]) => nodesOf(input).length <= 8)
  .chain(([input, other]) => {
    const rulesAt = (node) =>
      fc.array(
        fragmentOf(node).chain((source) => ruleFor(node.label, source)),
        { maxLength: 3 },
      );
    return fc
      .tuple(...[...nodesOf(input), ...nodesOf(other)].map(rulesAt))
      .map((rules) => ({ input, rules: rules.flat() }));
  });

export function sentenceCase(labels) {
  const label = fc.constantFrom(...labels);
  const symbol = fc.oneof(sourceWord, fc.record({ variable: label }), fc.record({ variable: label }));
  const rule = (source) => fc.tuple(label, source).chain(([root, items]) => ruleFor(root, items));
  return fc
    .tuple(
      fc.array(sourceWord, { minLength: 1, maxLength: 4 }),
      fc.tuple(...['a', 'a', 'b', 'b'].map((word) => rule(fc.constant([word])))),
      fc.array(rule(fc.array(fc.record({ variable: label }), { minLength: 1, maxLength: 2 })), { maxLength: 3 }),
      fc.array(rule(fc.array(symbol, { minLength: 1, maxLength: 4 })), { minLength: 1, maxLength: 3 }),
    )
    .map(([words, ...rules]) => ({ words, rules: rules.flat() }));
}

export function penn(node) {
  return typeof node === 'string' ? node : `(${node.label} ${node.children.map(penn).join(' ')})`;
}

const TREE_STYLES = {
  papers: { word: (word) => word, open: '(', between: ', ', close: ')', arrow: ' → ', features: ' ### ' },
  isi: {
    word: (word) => `"${word}"`,
    open: '(',
    between: '\n   ',
    close: ')',
    arrow: ' -> ',
    features: '\n ### id=7 ',
  },
  travatar: { word: (word) => `"${word}"`, open: ' ( ', between: ' ', close: ' )', arrow: ' ||| ', features: ' ||| ' },
};

export const treeStyle = fc.constantFrom(...Object.keys(TREE_STYLES));

export function spellTreeRule({ source, target, score }, styleName) {
  const style = TREE_STYLES[styleName];
  let variables = 0;
  const spell = (item) => {
    if (typeof item === 'string') return style.word(item);
    return item.variable
      ? `x${variables++}:${item.variable}`
      : item.label + style.open + item.children.map(spell).join(style.between) + style.close;
  };
  const words = target.map((item) => (typeof item === 'number' ? `x${item}` : style.word(item)));
  return `${spell(source)}${style.arrow}${words.join(' ')}${style.features}f=${score}`;
}

export function spellStringRule({ root, source, target, score }) {
  let variables = 0;
  const left = source.map((item) => (typeof item === 'string' ? item : `[${item.variable},${++variables}]`));
  const right = target.map((item) => (typeof item === 'number' ? `[${item + 1}]` : item));
  return `[${root}] ||| ${left.join(' ')} ||| ${right.join(' ')} ||| f=${score}`;
}
