import { V2 } from './authored';
import { DOMAINS } from './authored-oracle';
import { randomFrom } from './seeded';

// Small random grammars of version 2 in the oracle's terms, and their spelling.

const LABELS = ['S', 'A', 'B'];
const [SOURCE_WORDS, TARGET_WORDS] = [
  ['a', 'b'],
  ['k', 'l', 'kl'],
];

/** `uses` names the constructs that may turn up beside attributes: choices, joins, copies and rewrites. */
export function randomAuthored(seed, hasTrees, uses) {
  const random = randomFrom(seed);
  const pick = (items) => items[random.below(items.length)];
  const oneIn = (odds, construct) => random.below(odds) === 0 && (!construct || uses.includes(construct));
  const some = (least, most, make) =>
    Array.from({ length: least + random.below(most - least + 1) }, (_, at) => make(at));
  const labels = () => (hasTrees && oneIn(5, 'choices') ? [pick(LABELS), pick(LABELS)] : [pick(LABELS)]);

  function word() {
    if (!oneIn(4, 'choices')) return pick(SOURCE_WORDS);
    const choice = some(2, 3, () => some(Number(hasTrees), hasTrees ? 1 : 2, () => pick(SOURCE_WORDS)));
    return { choice: choice.flat().length > 0 ? choice : [['a'], []] };
  }
  function sourceOf(isLexical) {
    if (isLexical && hasTrees) return [word()];
    const inner = () => (hasTrees && oneIn(6) ? { labels: labels(), children: [word()] } : { labels: labels() });
    const items = some(1, isLexical || hasTrees ? 2 : 3, () =>
      isLexical || (!hasTrees && oneIn(4)) ? word() : inner(),
    );
    return items.flatMap((item, at) =>
      at > 0 && !hasTrees && !item.choice && !items[at - 1].choice && oneIn(4, 'joins') ? ['&+', item] : [item],
    );
  }
  function rule(at) {
    const source = sourceOf(at % 2 === 1);
    const rank = source.filter((item) => item.labels && !item.children).length;
    const variables = [...Array(rank).keys()].flatMap((variable) =>
      oneIn(6, 'copies') ? pick([[], [variable, variable]]) : variable,
    );
    const parts = [...variables, ...some(Number(rank === 0), 1, () => pick(TARGET_WORDS))]
      .map((item) => [random.below(9), item])
      .sort(([a], [b]) => a - b);
    const tests = some(0, 2 + rank, () => {
      const [node, attribute] = [random.below(rank + 1), pick(['p', 'q'])];
      return oneIn(rank > 0 ? 4 : 1) && !oneIn(6)
        ? { node, attribute, values: some(1, 2, () => pick(DOMAINS[attribute])) }
        : { node, attribute, variable: pick([attribute, 'p', 't']) };
    });
    const target = parts.flatMap(([, item]) => (oneIn(6, 'joins') ? ['&+', item] : [item]));
    return { labels: at === 0 ? ['S'] : labels(), source, target, tests, score: -random.below(64) / 8 };
  }
  const rewrite = () => {
    const from = some(1, 2, () => (oneIn(3) ? { pattern: pick(['k.*', '.', '.*l']) } : pick(TARGET_WORDS)));
    return {
      from,
      to: some(0, 3, () => pick(['k', 'm', random.below(from.length), ...(uses.includes('joins') ? ['&+'] : [])])),
    };
  };
  const tree = (depth) => [
    pick(LABELS),
    ...(depth === 0 || oneIn(3) ? [pick(SOURCE_WORDS)] : some(1, 2, () => tree(depth - 1))),
  ];
  const sentence = () => some(1, 3, () => pick(SOURCE_WORDS) + (oneIn(4, 'joins') ? pick(SOURCE_WORDS) : '')).join(' ');
  return {
    hasTrees,
    rules: some(10, hasTrees ? 26 : 14, rule),
    rewrites: uses.includes('rewrites') ? some(0, 2, rewrite) : [],
    inputs: some(8, 8, () => (hasTrees ? tree(2) : sentence())),
  };
}

export const spellTree = (node) => (typeof node === 'string' ? node : `(${node.map(spellTree).join(' ')})`);

function spellRule({ labels, source, target, tests, score }, hasTrees) {
  const bracesOf = (node) => {
    const own = tests.filter((test) => test.node === node);
    const spelled = own.map(({ attribute, values, variable }) =>
      variable === attribute ? attribute : `${attribute}=${values?.join('|') ?? `?${variable}`}`,
    );
    return own.length > 0 ? `{${spelled.join(node % 2 ? ', ' : ',')}}` : '';
  };
  let variables = 0;
  const spell = (item) => {
    if (typeof item === 'string') return item;
    if (item.children) return `${item.labels.join('|')}(${item.children.map(spell).join(' ')})`;
    if (item.labels)
      return hasTrees
        ? `x${++variables}:${item.labels.join('|')}${bracesOf(variables)}`
        : `[${item.labels[0]}${bracesOf(++variables)},${variables}]`;
    const options = item.choice.map((words) => words.join(' '));
    if (hasTrees) return options.join('|');
    return options.at(-1) === '' && options[0] !== ''
      ? `(${options.slice(0, -1).join('|')})?`
      : `(${options.join('|')})`;
  };
  const [head, left] = [labels.join('|') + bracesOf(0), source.map(spell).join(' ')];
  const right = target
    .map((item) => (typeof item !== 'number' ? item : hasTrees ? `x${item + 1}` : `[${item + 1}]`))
    .join(' ');
  return hasTrees ? `${head}(${left}) -> ${right} ### f=${score}` : `[${head}] ||| ${left} ||| ${right} ||| f=${score}`;
}

/** The plainest rules for single words become the rows of a list. */
export function spellAuthored({ hasTrees, rules, rewrites }) {
  const isRow = ({ labels, source, target, tests }) =>
    labels.length === 1 &&
    source.every((item) => typeof item === 'string' && item !== '&+') &&
    !target.includes('&+') &&
    tests.every(({ values }) => values) &&
    tests.length < 2;
  const rows = rules.slice(1).filter(isRow);
  const cellsOf = ({ labels, source, target, tests: [test], score }) =>
    [
      labels[0],
      source.join(' '),
      target.join(' '),
      test?.attribute,
      test?.values.join('|'),
      String(score).replace('.', ','),
    ].join(';');
  const head = '$label{${name|p}=${values|u|v}}';
  const lines = [
    '@allow copy delete',
    ...Object.entries(DOMAINS).map(([name, values]) => `@attribute ${name} ${values.join(' ')}`),
    ...rules.filter((rule) => !rows.includes(rule)).map((rule) => spellRule(rule, hasTrees)),
    '@for rows.csv',
    hasTrees ? `  ${head}($source) -> $target ### f=$score` : `  [${head}] ||| $source ||| $target ||| f=$score`,
    '@end',
    ...rewrites.map(
      ({ from, to }) =>
        `@rewrite ${from.map((item) => (item.pattern ? `/${item.pattern}/` : item)).join(' ')} -> ${to.map((item) => (typeof item === 'number' ? `\\${item + 1}` : item)).join(' ')}`,
    ),
  ];
  return {
    [hasTrees ? 'g.xrs' : 'g.scfg']: `${V2}${lines.join('\n')}\n`,
    'rows.csv': ['label;source;target;name;values;score', ...rows.map(cellsOf)].join('\n'),
  };
}
