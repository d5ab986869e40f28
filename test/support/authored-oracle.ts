// Version 2 by brute force: every derivation is listed, and every assignment of values is tried on it.
// It shares no code with the decoder. Its grammars are those of random-authored.ts.

export const DOMAINS = { p: ['u', 'v'], q: ['u', 'v', 'w'] };

const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((some) => list.map((item) => [...some, item])), [[]]);
const ASSIGNMENTS = product(Object.values(DOMAINS)).map(([p, q]) => ({ p, q }));

/** `nodes` has the assignment of the rule's own node, and then those of its variables. */
function holds({ tests }, nodes) {
  const valueOf = ({ node, attribute }) => nodes[node][attribute];
  return tests.every((test) =>
    test.values
      ? test.values.includes(valueOf(test))
      : tests.every((other) => other.variable !== test.variable || valueOf(other) === valueOf(test)),
  );
}

/** Nothing, if no assignment satisfies it. */
function applied(rule, children) {
  const below = product(children.map(({ allowed }) => allowed));
  const allowed = ASSIGNMENTS.filter((own) => below.some((others) => holds(rule, [own, ...others])));
  const written = rule.target.flatMap((item) => (typeof item === 'number' ? children[item].written : item));
  return allowed.length > 0
    ? { allowed, written, score: children.reduce((sum, { score }) => sum + score, rule.score) }
    : [];
}

/** Each way to make the choices of a sequence of words and variables. */
const variantsOf = (source) => product(source.map((item) => item.choice ?? [[item]])).map((parts) => parts.flat());

function parses(rules, words, goal) {
  const known = new Map();
  /** `above` has the labels that this span has had further up. */
  function derive(label, start, end, above) {
    const key = [label, start, end, above].join();
    if (above.includes(label)) return [];
    const fits = (items, at, isAlone) => {
      if (items.length === 0) return at === end ? [[]] : [];
      const [item, ...rest] = items;
      if (typeof item === 'string') return at < end && words[at] === item ? fits(rest, at + 1) : [];
      const stops = Array.from({ length: Math.max(0, end - rest.length - at) }, (_, more) => at + 1 + more);
      return stops.flatMap((stop) => {
        const tails = fits(rest, stop);
        return tails.length === 0
          ? []
          : derive(item.labels[0], at, stop, isAlone ? [...above, label] : []).flatMap((child) =>
              tails.map((others) => [child, ...others]),
            );
      });
    };
    if (!known.has(key))
      known.set(
        key,
        rules
          .filter(({ labels }) => labels.includes(label))
          .flatMap((rule) =>
            variantsOf(rule.source).flatMap((items) =>
              fits(items, start, items.length === 1).flatMap((children) => applied(rule, children)),
            ),
          ),
      );
    return known.get(key);
  }
  return derive(goal, 0, words.length, []);
}

/** All the derivations of an SCFG's label within a depth, each with its `source`, its `rules` and its `probability`. */
export function derivationsOfDepth(grammar, depth, label = 'S', above = []) {
  if (depth === 0 || above.includes(label)) return [];
  const own = grammar.rules.filter(({ labels }) => labels.includes(label));
  const total = own.reduce((sum, { score }) => sum + Math.exp(score), 0);
  return own.flatMap((rule) => {
    const variants = variantsOf(rule.source).filter(({ length }) => length > 0);
    return variants.flatMap((items) => {
      const options = items
        .filter(({ labels }) => labels)
        .map(({ labels }) =>
          derivationsOfDepth(grammar, depth - 1, labels[0], items.length === 1 ? [...above, label] : []),
        );
      if (options.reduce((count, { length }) => count * length, 1) > 3000) throw new RangeError('Too many to list.');
      return product(options).flatMap((children) => {
        const below = children.values();
        const source = items.flatMap((item) => (item.labels ? below.next().value.source : item));
        const probability = children.reduce(
          (all, child) => all * child.probability,
          Math.exp(rule.score) / total / variants.length,
        );
        const rules = [rule, ...children.flatMap((child) => child.rules)];
        return [applied(rule, children)].flat().map((derivation) => ({ ...derivation, source, probability, rules }));
      });
    });
  });
}

/** Every way to write the word as pieces with joins between them. */
const cutsOf = (word) => [
  [word],
  ...[...word]
    .slice(1)
    .flatMap((_, at) => cutsOf(word.slice(at + 1)).map((rest) => [word.slice(0, at + 1), '&+', ...rest])),
];

export function derivationsOfSentence({ rules }, sentence) {
  return product(sentence.split(' ').map(cutsOf)).flatMap((parts) => parses(rules, parts.flat(), 'S'));
}

/** A tree is `[label, ...children]`, and a word is a string. */
export function derivationsOfTree(grammar, [label, ...children]) {
  /** Each way to match is a list of the subtrees that the variables bind. */
  const match = (items, nodes) =>
    items.length !== nodes.length
      ? []
      : product(
          items.map((item, at) => {
            const node = nodes[at];
            if (!item.labels) return (item.choice?.flat() ?? [item]).filter((word) => word === node).map(() => []);
            const ways = typeof node === 'string' ? [] : item.labels.filter((one) => one === node[0]);
            return ways.flatMap(() => (item.children ? match(item.children, node.slice(1)) : [[node]]));
          }),
        ).map((parts) => parts.flat(1));
  return grammar.rules.flatMap((rule) =>
    rule.labels
      .filter((one) => one === label)
      .flatMap(() => match(rule.source, children))
      .flatMap((bound) => {
        const options = bound.map((node, at) => {
          const own = derivationsOfTree(grammar, node);
          const needsNone = !rule.target.includes(at) && rule.tests.every((test) => test.node !== at + 1);
          return own.length === 0 && needsNone ? [{ allowed: ASSIGNMENTS, written: [], score: 0 }] : own;
        });
        return product(options).flatMap((below) => applied(rule, below));
      }),
  );
}

export const joined = (words) =>
  ` ${words.join(' ')} `
    .replace(/( &\+)+ /g, '\0')
    .replace(/^\0|\0$/g, ' ')
    .replaceAll('\0', '')
    .split(' ')
    .filter(Boolean);

export function finishedText({ rewrites }, written) {
  const [words, result] = [joined(written), []];
  while (words.length > 0) {
    const fits = (item, at) =>
      at < words.length && (item.pattern ? new RegExp(`^(?:${item.pattern})$`).test(words[at]) : item === words[at]);
    const rewrite = rewrites.find(({ from }) => from.every(fits));
    const matched = words.splice(0, rewrite?.from.length ?? 1);
    result.push(...(rewrite?.to.map((item) => (typeof item === 'number' ? matched[item] : item)) ?? matched));
  }
  return joined(result).join(' ');
}
