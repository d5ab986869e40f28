// A sentence of 40 words, and grammars that translate it into head-final capitals.

export const LONG_TREE = `(S
  (NP (NP (DT the) (JJ young) (NN engineer))
    (SBAR (WP who) (VP (VBD repaired) (NP (NP (DT the) (JJ broken) (NN telescope)) (PP (IN on) (NP (DT the) (NN mountain)))))))
  (VP (VBD told) (NP (PRP her) (JJ astonished) (NNS colleagues)) (PP (IN at) (NP (DT the) (JJ weekly) (NN meeting)))
    (SBAR (IN that)
      (S (NP (NP (DT a) (JJ faint) (NN comet)) (PP (IN with) (NP (CD two) (NNS tails))))
        (VP (MD would) (VP (VB pass) (PP (IN behind) (NP (DT the) (JJ largest) (NN planet)))
          (PP (IN before) (NP (NP (DT the) (NN end)) (PP (IN of) (NP (DT the) (JJ following) (NN winter))))))))))
  (PUNC .))`.replace(/\s+/g, ' ');

export const LONG_SENTENCE = LONG_TREE.replace(/\(\S+ |\)/g, '');

/** A rule for each node, children first. */
function grammarOf(lexical, phrasal) {
  const rules = new Set();
  const open = [[]];
  for (const token of LONG_TREE.match(/[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else if (token !== ')') open.at(-1).push(token);
    else {
      const [label, ...children] = open.pop();
      const order = children.map((_, index) => index);
      if (label === 'VP' || label === 'PP') order.push(order.shift());
      rules.add(/^[A-Z]/.test(children[0]) ? phrasal(label, children, order) : lexical(label, children[0]));
      open.at(-1).push(label);
    }
  }
  return `${[...rules].join('\n')}\n`;
}

export const LONG_XRS = grammarOf(
  (label, word) => `${label}(${word}) -> ${word.toUpperCase()}`,
  (label, children, order) =>
    `${label}(${children.map((child, at) => `x${at}:${child}`).join(' ')}) -> ${order.map((at) => `x${at}`).join(' ')}`,
);

export const LONG_SCFG = grammarOf(
  (label, word) => `[${label}] ||| ${word} ||| ${word.toUpperCase()}`,
  (label, children, order) => {
    const slots = children.map((child, at) => `[${child},${at + 1}]`);
    return `[${label}] ||| ${slots.join(' ')} ||| ${order.map((at) => slots[at]).join(' ')}`;
  },
);
