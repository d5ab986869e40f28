import { seededRandom } from '../../server/src/base/random';

// Small grammars, configurations and inputs in each decoder's own terms. A seed always gives the same files.

export const K = 5;
const WORDS = ['a', 'b', 'c', '(', 'é'];

function diceOf(seed) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const dice = {
    below,
    chance: (share) => random() < share,
    pick: (items) => items[below(items.length)],
    times: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, at) => make(at)),
    number: (least, most) => Number((least + random() * (most - least)).toFixed(3)),
    shuffled: (items) =>
      items
        .map((item) => [random(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
    sometimes: (share, text) => (dice.chance(share) ? text : ''),
  };
  return dice;
}

const linesOf = (lines) =>
  [lines]
    .flat(2)
    .filter(Boolean)
    .map((line) => `${line}\n`)
    .join('');

/** Names that mean something to Treeloom are among them. */
function featuresOf(dice, names) {
  const more = names.filter(() => dice.chance(0.2));
  return ['f', ...more].map((name) => `${name}=${dice.number(-3, 1)}`);
}

function weightsOf(dice, names) {
  return [
    ['f', 1],
    ...names
      .filter(() => dice.chance(0.75))
      .map((name) => [name, /^(lm|LanguageModel)$/.test(name) ? dice.number(0.1, 2) : dice.number(-2.5, 0.5)]),
  ];
}

/** A node is a label and its children, and a word a string. */
function treeOf(dice, depth, words = WORDS.slice(0, 3)) {
  if (depth === 0 || dice.chance(0.25)) return [dice.pick(['N', 'V', 'N-SBJ']), dice.pick(words)];
  return [
    dice.pick(['S', 'P', 'ROOT']),
    ...dice.times(1, dice.chance(0.4) ? 4 : 2, () => treeOf(dice, depth - 1, words)),
  ];
}

const isWord = (node) => typeof node === 'string';
const nodesOf = (node) => (isWord(node) ? [] : [node, ...node.slice(1).flatMap(nodesOf)]);
const pennOf = (node) => (isWord(node) ? node : `(${node[0]} ${node.slice(1).map(pennOf).join(' ')})`);

function binarized(node, direction) {
  if (isWord(node)) return node;
  const [label, ...children] = node;
  const parts = children.map((child) => binarized(child, direction));
  while (direction !== 'none' && parts.length > 2) {
    const at = direction === 'left' ? 0 : parts.length - 2;
    parts.splice(at, 2, [`${label}'`, parts[at], parts[at + 1]]);
  }
  return [label, ...parts];
}

/** The top of a node, as `spell` writes it, and the labels of its variables. */
function fragmentOf(dice, root, spell) {
  const labels = [];
  const write = (node) => {
    if (isWord(node)) return spell.word(node, labels);
    if (node !== root && dice.chance(0.75)) return spell.variable(node[0], labels.push(node[0]) - 1);
    return spell.node(node[0], node.slice(1).map(write));
  };
  return { text: write(root), labels };
}

function targetOf(dice, variables, word = (text) => text, least = 0) {
  const words = dice.times(variables.length > 0 ? 0 : least, 2, () => word(dice.pick(['p', 'q', 'r', 's', 't', 'u'])));
  return dice.chance(0.3) ? [...variables, ...words] : dice.shuffled([...variables, ...words]);
}

/** Unary rules lead only to earlier labels, since the decoders refuse or break a cycle. */
function stringRule(dice, labels) {
  const root = dice.chance(0.6) ? labels.at(-2) : dice.pick(labels);
  const source = dice.times(1, dice.chance(0.5) ? 1 : 4, () =>
    dice.chance(0.35) ? { label: dice.chance(0.6) ? labels.at(-2) : dice.pick(labels) } : dice.pick(WORDS.slice(0, 3)),
  );
  const variables = source.filter((part) => !isWord(part));
  if (
    variables.length > 2 ||
    (source.length === 1 && variables.length === 1 && labels.indexOf(source[0].label) <= labels.indexOf(root))
  )
    return stringRule(dice, labels);
  variables.forEach((variable, at) => (variable.number = at));
  return { root, source, variables };
}

const sentencesOf = (dice) =>
  dice.times(4, 4, () => dice.times(1, 6, () => dice.pick(dice.chance(0.9) ? WORDS.slice(0, 3) : WORDS)).join(' '));

/** A model of pairs of the target words. */
function modelOf(dice) {
  const words = ['p', 'q', 'r', 's', 't', 'a'];
  const unigrams = ['<unk>', '<s>', '</s>', ...words].map(
    (word) => `${dice.number(-2, -0.3)}\t${word}\t${word === '</s>' || word === '<unk>' ? 0 : dice.number(-0.8, -0.1)}`,
  );
  const bigrams = ['<s>', ...words].flatMap((first) =>
    [...words, '</s>'].filter(() => dice.chance(0.3)).map((next) => `${dice.number(-1, -0.1)}\t${first} ${next}`),
  );
  return `\\data\\\nngram 1=${unigrams.length}\nngram 2=${bigrams.length}\n\n\\1-grams:\n${linesOf(unigrams)}\n\\2-grams:\n${linesOf(bigrams)}\n\\end\\\n`;
}

const SPECIAL = ['prob', 'count', 'logprob', 'WordPenalty'];

/** A forest with two bracketings of three words. */
function forestOf(dice, number) {
  const words = dice.times(3, 3, () => dice.pick(WORDS.slice(0, 3)));
  const [mark, inner] = [dice.sometimes(0.3, '^g'), dice.pick(['S', 'P'])];
  const edges = [
    ...words.flatMap((word, at) => [`N[${at},${at}] => ${word}`, `V[${at},${at}] => ${word}`]),
    `P${mark}[0,1] => N[0,0] V[1,1]`,
    `P${mark}[0,1] => V[0,0] N[1,1]`,
    `${inner}[1,2] => N[1,1] N[2,2]`,
    `S[0,2] => P${mark}[0,1] V[2,2]`,
    `S[0,2] => N[0,0] ${inner}[1,2]`,
    `S[0,2] => N[0,0] V[1,1] N[2,2]`,
  ];
  const trees = [
    ['S', ['P', ['N', words[0]], ['V', words[1]]], ['V', words[2]]],
    ['S', ['N', words[0]], [inner, ['N', words[1]], ['N', words[2]]]],
  ];
  return {
    trees,
    text: `sentence ${number} :\n${words.join(' ')}\n${linesOf(edges.map((edge) => `${edge} ||| ${dice.number(-2, 0)}`))}`,
  };
}

function travatarTrees(dice) {
  const forests = dice.chance(0.2) ? dice.times(3, 3, (at) => forestOf(dice, at + 1)) : undefined;
  const trees = forests?.flatMap((forest) => forest.trees) ?? dice.times(4, 4, () => treeOf(dice, 3));
  const [direction, hasLabels] = [dice.pick(['none', 'left', 'right', 'right']), dice.chance(0.35)];
  const nodes = trees.flatMap((tree) => nodesOf(binarized(tree, direction)));
  const spell = {
    word: (word) => `"${word}"`,
    variable: (label, number) => `x${number}:${label}`,
    node: (label, children) => `${label} ( ${children.join(' ')} )`,
  };
  const table = () =>
    linesOf(
      dice
        .times(3, 16, () => {
          const { text, labels } = fragmentOf(dice, dice.pick(nodes), spell);
          const label = (lead) => (hasLabels ? `${lead}${dice.pick(['m', 'n'])}` : '');
          const target = targetOf(
            dice,
            labels.map((_, at) => `x${at}${label(':')}`),
            spell.word,
            Number(hasLabels),
          );
          return `${text} ||| ${target.join(' ')}${label(' @ ')} ||| ${featuresOf(dice, [...SPECIAL, 'a=b']).join(' ')}`;
        })
        .sort(),
    );
  return {
    tables: dice.times(1, dice.chance(0.15) ? 2 : 1, table),
    settings: {
      binarize: direction === 'right' && dice.chance(0.5) ? '' : direction,
      in_format: forests ? 'egret' : '',
      consider_trg: hasLabels && dice.chance(0.7) ? 'true' : dice.sometimes(0.2, 'false'),
      all_unk: dice.sometimes(0.25, 'true'),
      tm_storage: dice.sometimes(0.2, 'hash'),
    },
    inputs: forests?.map(({ text }) => text) ?? trees.map(pennOf),
  };
}

function travatarStrings(dice) {
  const [goal, usual] = [dice.chance(0.2) ? 'G' : 'S', dice.chance(0.2) ? 'U' : 'X'];
  const rule = () => {
    const { root, source, variables } = stringRule(dice, [goal, 'Y', usual, 'Z']);
    const spell = (part) => (isWord(part) ? `"${part}"` : `x${part.number}:${part.label}`);
    const target = targetOf(dice, variables, undefined, 1).map(spell);
    return `${source.map(spell).join(' ')} @ ${root} ||| ${target.join(' ')} @ ${root} ||| ${featuresOf(dice, SPECIAL).join(' ')}`;
  };
  const join = dice.chance(0.5) ? `x0:${usual} x1:${goal}` : `x0:${goal} x1:${usual}`;
  const glue = [`x0:${usual}`, join].map((side, at) => `${side} @ ${goal} ||| ${side} @ ${goal} ||| glue=${at}`);
  const own = dice.times(1, 2, () => dice.times(2, 9, rule));
  const tables = (
    dice.chance(0.2) ? [[...own.flat(), ...glue]] : dice.chance(0.15) ? [glue, ...own] : [...own, glue]
  ).map(linesOf);
  return {
    tables,
    settings: {
      tm_storage: 'fsm',
      in_format: 'word',
      hiero_span_limit: tables.map(() => dice.pick([1, 2, 3, 20, 20, 1000])).join(' '),
      root_symbol: goal === 'S' ? '' : goal,
      unk_symbol: usual === 'X' ? '' : usual,
    },
    inputs: sentencesOf(dice),
  };
}

function travatar(dice) {
  const { tables, settings, inputs } = dice.chance(0.55) ? travatarTrees(dice) : travatarStrings(dice);
  const files = Object.fromEntries(tables.map((table, at) => [`rules${at}`, table]));
  const model = dice.chance(0.2) ? { lm: modelOf(dice) } : {};
  const weights = weightsOf(dice, [...SPECIAL, 'a=b', 'unk', 'glue', 'unmatch_trg', 'parse', 'lm', 'lmunk']);
  const sections = {
    tm_file: Object.keys(files).join(dice.pick([' ', '\n'])),
    weight_vals: weights.map((pair) => pair.join('=')).join(dice.pick([' ', '\n'])),
    lm_file: model.lm ? 'lm' : '',
    // Its default search aborts on some of these models.
    search: model.lm ? 'cp' : '',
    nbest: model.lm ? 1 : K,
    nbest_uniq: 'true',
    ...settings,
  };
  const config = Object.entries(sections).map(([name, value]) => (value ? `[${name}]\n${value}\n` : ''));
  return { files: { ...files, ...model, config: linesOf(config) }, inputs };
}

function cdec(dice) {
  const features = () =>
    [...featuresOf(dice, [...SPECIAL, 'f']), dice.sometimes(0.2, String(dice.number(-1, 1)))]
      .filter(Boolean)
      .join(dice.pick([' ', ' ', ';']));
  const word = (text) => (dice.chance(0.05) ? `[${text}]` : text);
  const [goal, usual] = [dice.chance(0.2) ? 'G' : 'S', dice.chance(0.2) ? 'U' : 'X'];
  const trees = dice.chance(0.35) ? dice.times(4, 4, () => treeOf(dice, 3)) : undefined;
  const treeRule = () => {
    const spell = {
      word: String,
      variable: (label) => `[${label}]`,
      node: (label, children) => `(${label} ${children.join(' ')})`,
    };
    const { text, labels } = fragmentOf(dice, dice.pick(trees.flatMap(nodesOf)), spell);
    return `${text} ||| ${targetOf(
      dice,
      labels.map((_, at) => `[${at + 1}]`),
      word,
    ).join(' ')} ||| ${features()}`;
  };
  const rule = () => {
    const { root, source, variables } = stringRule(dice, [goal, 'Y', usual, 'Z']);
    const left = source.map((part) =>
      isWord(part) ? part : `[${part.label}${dice.sometimes(0.7, `,${part.number + 1}`)}]`,
    );
    const right = targetOf(
      dice,
      variables.map(({ label, number }) => `[${dice.sometimes(0.5, `${label},`)}${number + 1}]`),
      word,
    );
    return `[${root}] ||| ${left.join(' ')} ||| ${right.join(' ')} ||| ${features()}`;
  };
  const files = Object.fromEntries(
    dice.times(1, 2, (at) => [`rules${at}`, linesOf(dice.times(3, trees ? 20 : 10, trees ? treeRule : rule))]),
  );
  const tables = Object.keys(files);
  if (!trees && dice.chance(0.2)) files.glue = linesOf(dice.times(1, 3, rule));
  if (dice.chance(0.2)) files.lm = modelOf(dice);
  const supplied = [
    'Glue',
    'PassThrough',
    'PassThrough:N',
    'PassThrough_Lexical',
    'PassThrough_Abstract',
    'LanguageModel',
    'LanguageModel_OOV',
  ];
  files.weights = `# tuned\n${linesOf(weightsOf(dice, [...SPECIAL, ...supplied, 'PhraseModel_1', 'PhraseModel_2']).map((pair) => pair.join(dice.pick([' ', '=']))))}`;
  files.config = linesOf([
    `formalism=${trees ? 't2s' : 'scfg'}`,
    tables.map((table) => `grammar=${table}`),
    files.glue && 'scfg_extra_glue_grammar=glue',
    files.lm && ['feature_function=KLanguageModel lm', 'cubepruning_pop_limit=5000'],
    'weights=weights',
    dice.sometimes(0.7, `add_pass_through_rules=${dice.pick(['true', 'true', 'false'])}`),
    dice.sometimes(0.3, 'feature_function=WordPenalty'),
    dice.sometimes(0.5, `scfg_max_span_limit=${1 + dice.below(4)}`),
    dice.sometimes(0.15, 'scfg_no_hiero_glue_grammar=true'),
    goal !== 'S' && `goal=${goal}`,
    usual !== 'X' && `scfg_default_nt=${usual}`,
    `k_best=${files.lm ? 1 : K}`,
    'unique_k_best=true',
  ]);
  const marked = (sentence, at) =>
    dice.chance(0.15) ? `<seg id="${at}">${dice.pick(['', ' '])}${sentence}</seg>` : sentence;
  return { files, inputs: trees?.map(pennOf) ?? sentencesOf(dice).map(marked) };
}

function joshua(dice) {
  const usual = dice.chance(0.2) ? 'U' : 'X';
  const rule = () => {
    const { root, source, variables } = stringRule(dice, ['Y', usual, 'Z']);
    const spell = (part) => (isWord(part) ? part : `[${part.label},${part.number + 1}]`);
    const features = [dice.number(0, 3), dice.number(-1, 1), ...featuresOf(dice, ['prob', 'count', 'f'])];
    return `[${root}] ||| ${source.map(spell).join(' ')} ||| ${targetOf(dice, variables, undefined, 1).map(spell).join(' ')} ||| ${features.join(' ')}`;
  };
  const owners = ['pt', 'more'].slice(0, 1 + dice.below(2));
  const files = Object.fromEntries(owners.map((owner) => [owner, linesOf(dice.times(3, 10, rule))]));
  const glue = ['<s>', `[GOAL,1] [${usual},2]`, '[GOAL,1] [Y,2]', '[GOAL,1] </s>'];
  if (dice.chance(0.6))
    files.glue = linesOf(glue.map((side) => `[GOAL] ||| ${side} ||| ${side} ||| ${dice.number(-1, 1)}`));
  const names = [
    'prob',
    'count',
    'WordPenalty',
    'OOVPenalty',
    'tm_glue_0',
    ...owners.flatMap((owner) => [`tm_${owner}_0`, `tm_${owner}_1`]),
  ];
  files.config = linesOf([
    owners.map((owner) => `tm = thrax -owner ${owner} -maxspan ${dice.pick([1, 2, 3, 20])} -path ${owner}`),
    files.glue && 'tm = thrax -owner glue -maxspan -1 -path glue',
    dice.sometimes(0.8, 'feature-function = OOVPenalty'),
    dice.sometimes(0.5, 'feature-function = WordPenalty'),
    usual !== 'X' && `default-non-terminal = ${usual}`,
    'output-format = %i ||| %s ||| %f ||| %c',
    `top-n = ${K}`,
    weightsOf(dice, names).map((pair) => pair.join(' ')),
  ]);
  return { files, inputs: sentencesOf(dice) };
}

function tiburon(dice) {
  const states = ['q', 'r', dice.chance(0.2) ? '"s t"' : 's'].slice(0, 1 + dice.below(3));
  const trees = dice.times(3, 3, () => (dice.chance(0.1) ? 'a' : treeOf(dice, 2, ['a', 'b', '"a"', '"b c"'])));
  const write = (node) => (isWord(node) ? node : `${node[0]}(${node.slice(1).map(write).join(' ')})`);
  const name = dice.pick(['x', 'x', 'part']);
  const spell = {
    word: (word, labels) => (dice.chance(0.5) ? word : spell.variable(word, labels.push(word) - 1)),
    variable: (label, number) => `${name}${number}:${dice.sometimes(0.4, label)}`,
    node: (label, children) => `${label}(${children.join(' ')})`,
  };
  const weight = (most) =>
    `${dice.pick([' # ', ' # ', '#', ' #'])}${dice.chance(0.03) ? '0.0' : dice.number(0.05, most)}${dice.sometimes(0.1, ' @ 2')}`;
  const rule = (state, { text, labels }, ending) => {
    const uses = labels.flatMap((_, at) => Array(dice.pick([1, 1, 1, 1, 0, 2])).fill(at));
    const target = targetOf(
      dice,
      uses.map((at) => `${dice.pick(states)}.${name}${at}`),
      (word) => (dice.chance(0.1) ? `"${word} ${word}"` : word),
    );
    return `${state}.${text} -> ${target.join(' ') || '*e*'}${ending}${dice.sometimes(0.1, ' % a note')}`;
  };
  const leaves = ['a', 'b', '"a"', '"b c"'].map((text) => ({ text, labels: [] }));
  const sides = () => [...leaves, ...trees.flatMap(nodesOf).map((node) => fragmentOf(dice, node, spell))];
  const rules = [...states, dice.pick(states)].flatMap((state) =>
    sides()
      .filter(() => dice.chance(0.75))
      .map((side) => rule(state, side, dice.sometimes(0.85, weight(1.2)))),
  );
  const changes = dice.times(
    0,
    dice.chance(0.4) ? 3 : 0,
    () => `${dice.pick(states)}.${name}0: -> ${dice.pick(['very ', 'so '])}${dice.pick(states)}.${name}0${weight(0.8)}`,
  );
  // Tiburon tells the kind of a file by its first rule.
  return {
    files: {
      rules: linesOf(['% made up', 'q', 'q.FIRST(x0: x1:) -> q.x0 q.x1', dice.shuffled([...rules, ...changes])]),
    },
    inputs: trees.map(write),
  };
}

const MAKERS = { travatar, cdec, joshua, tiburon };

/** `files` has the configuration under the name `config`; or for Tiburon, which has none, just `rules`. */
export function randomSetup(decoder, seed) {
  return MAKERS[decoder](diceOf(seed));
}
