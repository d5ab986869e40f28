// Brute-force enumeration on plain data. It shares no code with the decoder.
//
// A tree is { label, children }, and a word is a string. A variable is { variable: label } in a source side,
// and its index in a target side. A rule is { root, source, target, score }. A derivation is { words, score }.

function combine(rule, choices) {
  let partial = [{ picked: [], score: rule.score }];
  for (const options of choices) {
    partial = partial.flatMap(({ picked, score }) =>
      options.map((option) => ({ picked: [...picked, option], score: score + option.score })),
    );
  }
  return partial.map(({ picked, score }) => ({
    words: rule.target.flatMap((item) => (typeof item === 'number' ? picked[item].words : item)),
    score,
  }));
}

/** The subtrees that the pattern's variables bind, or undefined if it does not match. */
function bind(pattern, tree) {
  if (typeof pattern === 'string' || typeof tree === 'string') return pattern === tree ? [] : undefined;
  if (pattern.variable) return pattern.variable === tree.label ? [tree] : undefined;
  if (pattern.label !== tree.label || pattern.children.length !== tree.children.length) return undefined;
  const parts = pattern.children.map((child, index) => bind(child, tree.children[index]));
  return parts.includes(undefined) ? undefined : parts.flat();
}

export function treeDerivations(rules, tree, fallbackScore) {
  const matches = rules.map((rule) => ({ rule, bound: bind(rule.source, tree) })).filter(({ bound }) => bound);
  if (matches.length === 0 && fallbackScore !== undefined) {
    const bound = tree.children.filter((child) => typeof child !== 'string');
    const target = tree.children.map((child) => (typeof child === 'string' ? child : bound.indexOf(child)));
    matches.push({ rule: { target, score: fallbackScore }, bound });
  }
  return matches.flatMap(({ rule, bound }) =>
    combine(
      rule,
      bound.map((subtree) => treeDerivations(rules, subtree, fallbackScore)),
    ),
  );
}

/** Every way to lay a source side over the words from `start` to `end`, as the spans of its variables. */
function layouts(source, words, start, end) {
  if (source.length === 0 || start === end) return source.length === 0 && start === end ? [[]] : [];
  const [first, ...rest] = source;
  if (typeof first === 'string') return first === words[start] ? layouts(rest, words, start + 1, end) : [];
  return Array.from({ length: end - start }, (_, i) => start + i + 1).flatMap((split) =>
    layouts(rest, words, split, end).map((others) => [{ label: first.variable, start, end: split }, ...others]),
  );
}

/** Rules marked `isGlue` apply from position 0 alone, and are free of the span limit. */
export function sentenceDerivations(rules, words, goal, spanLimit = Infinity) {
  function derive({ label, start, end }, above) {
    if (above.includes(label)) return [];
    return rules
      .filter((rule) => rule.root === label && (rule.isGlue ? start === 0 : end - start <= spanLimit))
      .flatMap((rule) =>
        layouts(rule.source, words, start, end).flatMap((spans) =>
          combine(
            rule,
            spans.map((span) => derive(span, span.end - span.start === end - start ? [...above, label] : [])),
          ),
        ),
      );
  }
  return derive({ label: goal, start: 0, end: words.length }, []);
}

/** Each string once, with its best score, best first. */
export function distinctBest(derivations) {
  const best = new Map();
  for (const { words, score } of derivations)
    best.set(words.join(' '), Math.max(score, best.get(words.join(' ')) ?? -Infinity));
  return [...best].map(([text, score]) => ({ text, score })).sort((a, b) => b.score - a.score);
}
