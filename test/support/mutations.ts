// One change to the source side of one rule. It works on the rule's text, and shares no code with the readers.
//
// A node is { label, children }, a variable { label, name }, and a word { word }.

export function randomFrom(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

function parseTreeRule(line) {
  const [source, rest] = `${line} `.split(' -> ').map((side) => side.trim());
  const [target, features] = rest.split(' ### ');
  const path = [{ children: [] }];
  for (const token of source.match(/[^\s()]+\(?|\)/g)) {
    const variable = /^(x\d+):(.+)/.exec(token);
    const { children } = path.at(-1);
    if (token === ')') path.pop();
    else if (variable) children.push({ name: variable[1], label: variable[2] });
    else if (!token.endsWith('(')) children.push({ word: token });
    else path.push(children[children.push({ label: token.slice(0, -1), children: [] }) - 1]);
  }
  return { isTree: true, root: path[0].children[0], target: target.split(' '), features };
}

function parseStringRule(line) {
  const [label, source, target, features] = line.split(' ||| ');
  const children = source.split(' ').map((token) => {
    const variable = /^\[(.+),(\d+)\]$/.exec(token);
    return variable ? { name: `[${variable[2]}]`, label: variable[1] } : { word: token };
  });
  const words = target.split(' ').map((token) => token.replace(/^\[.+,(\d+)\]$/, '[$1]'));
  return { isTree: false, root: { label: label.slice(1, -1), children }, target: words, features };
}

export function parseRule(line) {
  return line.includes(' ||| ') ? parseStringRule(line) : parseTreeRule(line);
}

function partsOf(node) {
  return [node, ...(node.children ?? []).flatMap(partsOf)];
}

/** The target side follows the source side's variables, so that the rule stays free of errors. */
export function spellRule({ isTree, root, target, features }) {
  const names = partsOf(root).flatMap(({ name }) => name ?? []);
  const kept = target.filter((token) => !/^(x\d+|\[\d+\])$/.test(token) || names.includes(token));
  const right = [...kept, ...names.filter((name) => !kept.includes(name))].join(' ');
  const spell = ({ word, name, label, children }) => {
    if (children) return `${label}(${children.map(spell).join(' ')})`;
    return word ?? (isTree ? `${name}:${label}` : `[${label},${name.slice(1)}`);
  };
  if (isTree) return `${spell(root)} -> ${right}${features ? ` ### ${features}` : ''}`;
  return [`[${root.label}]`, root.children.map(spell).join(' '), right, features ?? ''].join(' ||| ');
}

export function symbolsOf(rules) {
  const parts = rules.flatMap(({ root }) => partsOf(root));
  const distinct = (key) => [...new Set(parts.flatMap((part) => part[key] ?? []))];
  return { labels: distinct('label'), words: distinct('word') };
}

function mistype(text, letters, random) {
  const at = random.below(text.length);
  const [head, tail] = [text.slice(0, at), text.slice(at)];
  return random.pick([
    text + random.pick(letters),
    head + random.pick(letters) + tail.slice(1),
    head + tail.slice(1) || text,
    head + tail.slice(1, 2) + tail[0] + tail.slice(2),
  ]);
}

const NEW_WORDS = ['zebra', 'quietly', 'under', 'purple', 'jumped', 'of', 'machine', 'every'];
const having = (key, { root }, random) => random.pick(partsOf(root).filter((part) => part[key]));
const change = (part, key, how) => part && (part[key] = how(part[key]));

/** Each changes the rule in place. One that finds nothing to change leaves it as it is. */
export const MUTATIONS = {
  label: {
    mistyped: (rule, random) =>
      change(having('label', rule, random), 'label', (label) => mistype(label, [...'BCDNPSVX'], random)),
    'another of the grammar': (rule, random, { labels }) =>
      change(having('label', rule, random), 'label', () => random.pick(labels)),
  },
  word: {
    mistyped: (rule, random) =>
      change(having('word', rule, random), 'word', (word) => mistype(word, [...'aeinrst'], random)),
    'in another case': (rule, random) =>
      change(having('word', rule, random), 'word', (word) => word[0].toUpperCase() + word.slice(1)),
    'another of the grammar': (rule, random, { words }) =>
      change(having('word', rule, random), 'word', () => random.pick(words)),
    unrelated: (rule, random) => change(having('word', rule, random), 'word', () => random.pick(NEW_WORDS)),
  },
  child: {
    dropped(rule, random) {
      const { children } = having('children', rule, random);
      if (children.length > 1) children.splice(random.below(children.length), 1);
    },
    added(rule, random, { labels, words }) {
      const { children } = having('children', rule, random);
      const [label, word] = [random.pick(labels), random.pick(words)];
      const child = random.pick([
        { label, name: rule.isTree ? 'x9' : '[9]' },
        rule.isTree ? { label, children: [{ word }] } : { word },
      ]);
      children.splice(random.below(children.length + 1), 0, child);
    },
    swapped(rule, random) {
      const { children } = having('children', rule, random);
      const at = random.below(children.length - 1);
      children.splice(at, 2, ...children.slice(at, at + 2).reverse());
    },
  },
};
