import fc from 'fast-check';

// Grammars whose symbols mean something in one dialect or another. Each rule has a word of its own, such as w12, so
// each input has one derivation, and its translation and score are known from how it was made.

const MARKS = String.raw`. Mr. 3.5 ... , a,b 1,000 : a:b ; " "a" a"b '' ${'``'} ' @ a@b # a#b #1 C# % 5% $ $$$ & &amp; * *e* \ a\ = a=1 -> a->b - -- ? ! / a/b { } < > | || ||| a|||b |COL| [ ] [] [a a] [a] [1] [X,1] ( ) f(x) x0 x1:A q.x0 q x 1 ### <unk> -LRB- -lsb- é 猫 、`;
const SYMBOLS = [...MARKS.split(' '), 'a\u00a0b', 'a\u3000b'];
const word = fc.oneof(fc.constantFrom('a', 'b', 'c'), fc.constantFrom(...SYMBOLS));
// A slash joins two labels in the dialects that pair them, and a bracket cannot stand in a label of any table.
const LABELS = SYMBOLS.filter((symbol) => !/[()/]|^(\|\|\||%|x1:A|"a")$/.test(symbol));
const label = fc.oneof(fc.constantFrom('NP', 'VP', 'PRP$', 'Goal', 'X'), fc.constantFrom(...LABELS));

function node(child) {
  return fc.record({
    label,
    tag: label,
    words: fc.array(word, { maxLength: 1 }),
    children: child ? fc.array(child, { maxLength: 2 }) : fc.constant([]),
    target: fc.array(word, { maxLength: 2 }),
    isSwapped: fc.boolean(),
    score: fc.constantFrom(0, 0, -1.5, 0.25, -1e-7),
  });
}

export const derivations = fc.array(node(node()), { minLength: 40, maxLength: 40 });

/** The rules are in Travatar's dialect, which quotes every word. A sample's `marks` are the own words of its rules. */
export function awkwardGrammar(drawn, hasTrees) {
  const lines = [];
  const add = ({ label: root, tag, words, children, target, isSwapped, score }) => {
    const below = children.map(add);
    const mark = `w${lines.length}w`;
    const order = isSwapped ? [...below.keys()].reverse() : [...below.keys()];
    const quoted = (list) => list.map((each) => `"${each}"`);
    const variable = (at) => `x${at}:${children[at].label}`;
    const variables = [...below.keys()].map(variable);
    const left = hasTrees
      ? [root, `( W ( "${mark}" )`, ...quoted(words).map((each) => `${tag} ( ${each} )`), ...variables, ')']
      : [...quoted([mark, ...words]), ...variables, '@', root];
    const right = hasTrees
      ? [...order.map((at) => `x${at}`), ...quoted(target)]
      : [...order.map(variable), ...quoted(target), '@', root];
    lines.push(`${left.join(' ')} ||| ${right.join(' ')} ||| f=${score}\n`);
    const leaves = [['W', mark], ...words.map((each) => [tag, each])];
    return {
      tree: {
        label: root,
        children: [
          ...leaves.map(([over, leaf]) => ({ label: over, children: [{ label: leaf, children: [] }] })),
          ...below.map(({ tree }) => tree),
        ],
      },
      words: [mark, ...words, ...below.flatMap((part) => part.words)],
      marks: [mark, ...below.flatMap((part) => part.marks)],
      target: [...order.flatMap((at) => below[at].target), ...target],
      score: below.reduce((sum, part) => sum + part.score, score),
    };
  };
  const samples = drawn.map((top) => add({ ...top, label: 'S' }));
  return { text: lines.join(''), samples };
}
