import { insert, mistype, otherWord, pickOther, removeAll, replace, swap, textOf } from './edits';
import { partsOf, spansOf } from './parse';
import { isLiteral, labelsOf, wordsOf } from './project';

// Mistakes in the words, labels, shape and weights of a rule. Each leaves the rule free of syntax errors.

const isJoin = (part) => part?.kind === 'join';
const withoutJoins = (parts) => parts.filter((part) => !isJoin(part));
const numbersOf = (parts) => parts.flatMap(({ number }) => number ?? []);

export const wordMistyped = (side) => (rule, random) => {
  const edit = mistype(random.pick(wordsOf(rule[side])), random);
  return edit && [edit];
};

export const wordWrong = (side) => (rule, random, grammar) => {
  const word = random.pick(wordsOf(rule[side]).filter(({ text }) => isLiteral(text)));
  const other = word && otherWord(word.text, grammar.words[side], random);
  return other && [replace(word, other)];
};

/** Changes one label, and with it the label of the linked variables on the target side. */
function changeLabel(rule, random, editFor) {
  const part = random.pick(rule.source.filter(({ labels }) => labels));
  const label = random.pick(part.labels);
  const edit = editFor(label);
  if (!edit) return undefined;
  const linked = labelsOf(rule.target.filter(({ number }) => number && number === part.number));
  return [label, ...linked].map(({ start }) => {
    const shift = start - label.start;
    return { ...edit, start: edit.start + shift, end: edit.end + shift };
  });
}

export const labelMistyped = (rule, random) => changeLabel(rule, random, (label) => mistype(label, random));

export function labelWrong(rule, random, { labels }) {
  return changeLabel(rule, random, (label) => {
    const other = pickOther(labels.filter(isName), label.text, random);
    return other && isLiteral(label.text) && replace(label, other);
  });
}

const isName = (label) => /^\p{L}/u.test(label);

/** Removes parts, each with one of its joins, so that no join is left without a neighbour. */
function removeJoined(parts, removed) {
  const joins = removed.flatMap((part) => {
    const at = parts.indexOf(part);
    return [parts[at - 1], parts[at + 1]].find(isJoin) ?? [];
  });
  return removeAll(parts, [...removed, ...joins]);
}

const pickBranching = (rule, random) =>
  random.pick(rule.source.filter(({ children }) => children && withoutJoins(children).length > 1))?.children;

export function childLeftOut(rule, random) {
  const children = pickBranching(rule, random);
  if (!children) return undefined;
  const child = random.pick(withoutJoins(children));
  const numbers = numbersOf(partsOf(child));
  const linked = rule.target.filter(({ number }) => numbers.includes(number));
  return [...removeJoined(children, [child]), ...removeJoined(rule.target, linked)];
}

function insertAmong(parts, text, random) {
  const at = random.below(parts.length + 1);
  return at === 0 ? insert(parts[0].start, `${text} `) : insert(parts[at - 1].end, ` ${text}`);
}

function insertInTarget({ target, targetMark }, text, random) {
  return target.length > 0 ? insertAmong(target, text, random) : insert(targetMark.end, ` ${text}`);
}

/** The text of a node such as DT(the), from any rule of the grammar. */
function pickTaggedWord({ rules }, random) {
  const tagged = rules.flatMap((rule) =>
    rule.source
      .filter(({ children }) => children?.length === 1 && children[0].kind === 'word')
      .map(({ labels, children }) => `${labels[0].text}(${children[0].text})`),
  );
  return random.pick(tagged.filter(isLiteral));
}

export function childAdded(rule, random, grammar) {
  const takesChild = ({ children }) => children && (!rule.isTree || children.some(({ kind }) => kind !== 'word'));
  const children = random.pick(rule.source.filter(takesChild))?.children;
  if (!children) return undefined;
  if (random.below(2) === 0) {
    const child = rule.isTree ? pickTaggedWord(grammar, random) : random.pick(grammar.words.source);
    return child && [insertAmong(children, child, random)];
  }
  const label = random.pick(grammar.labels.filter(isName));
  if (!label) return undefined;
  const number = Math.max(0, ...numbersOf(rule.source).map(Number)) + 1;
  const child = rule.isTree ? `x${number}:${label}` : `[${label},${number}]`;
  const stringLink = labelsOf(rule.target).length > 0 ? child : `[${number}]`;
  return [insertAmong(children, child, random), insertInTarget(rule, rule.isTree ? `x${number}` : stringLink, random)];
}

export function childrenSwapped(rule, random) {
  const children = withoutJoins(pickBranching(rule, random) ?? []);
  if (children.length < 2) return undefined;
  const at = random.below(children.length - 1);
  return swap(rule, children[at], children[at + 1]);
}

export function targetWordLeftOut({ target }, random) {
  const word = random.pick(target.filter(({ kind }) => kind === 'word'));
  return word && removeJoined(target, [word]);
}

/** The word is another of the grammar, or one of the rule's own written twice. */
export function targetWordAdded(rule, random, { words }) {
  const doubled = random.below(5) === 0 && random.pick(rule.target.filter(({ kind }) => kind === 'word'));
  if (doubled) return [insert(doubled.end, ` ${textOf(rule, doubled)}`)];
  const word = otherWord(undefined, words.target, random);
  return word && [insertInTarget(rule, word, random)];
}

/** Two items change places, or one moves past several others. */
export function targetOrderWrong(rule, random) {
  const items = withoutJoins(rule.target);
  if (items.length < 2) return undefined;
  const [from, to] = [random.below(items.length), random.below(items.length)];
  if (random.below(3) === 0) return from === to ? undefined : swap(rule, items[from], items[to]);
  const moved = items.toSpliced(from, 1).toSpliced(to, 0, items[from]);
  return items.map((item, at) => replace(item, textOf(rule, moved[at])));
}

function otherValues(name, value) {
  const slipped = [value / 10, value * 10];
  if (name === 'prob') {
    const isProbability = (other) => other > 0 && other <= 1;
    return [slipped.filter(isProbability), [1 - value, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9].filter(isProbability)];
  }
  return [slipped, name === 'count' ? [1, 2, 5, 20, 50] : [-value, -2, -0.5, 0.5, 2]];
}

export function weightWrong({ features, marks, target, targetMark }, random) {
  const all = spansOf(features, /[^\s;]+/g);
  const feature = random.pick(all.filter(({ text }) => !text.startsWith('id=')));
  if (!feature) return undefined;
  if (random.below(3) === 0) {
    if (all.length > 1) return removeAll(all, [feature]);
    const isLastField = marks.at(-1).end === features.start;
    return [replace({ start: isLastField ? (target.at(-1) ?? targetMark).end : feature.start, end: feature.end }, '')];
  }
  const [number] = spansOf(feature, /(?<=^|=)-?[\d.]+$/g);
  if (!number) return undefined;
  const others = random.pick(otherValues(feature.text.split('=')[0], Number(number.text)));
  const rounded = others.map((value) => Number(value.toPrecision(6)));
  const other = pickOther(rounded, Number(number.text), random);
  return other === undefined ? undefined : [replace(number, String(other))];
}
