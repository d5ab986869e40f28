import fc from 'fast-check';

// Random backoff models, and their scores by the textbook definition. A model maps an n-gram to [probability, backoff].

const eighths = (min, max) => fc.integer({ min, max }).map((value) => value / 8);
const values = fc.tuple(eighths(-24, 0), fc.oneof(fc.constant(0), eighths(-8, 4)));
/** The grammars also write r, and copy a and b, which are unknown here. */
const WORDS = ['p', 'q', '<unk>'];

function ngramOf(length) {
  const word = fc.constantFrom(...WORDS);
  const first = fc.constantFrom(...WORDS, '<s>');
  const last = fc.constantFrom(...WORDS, '</s>');
  return fc.tuple(first, ...Array.from({ length: length - 2 }, () => word), last).map((words) => words.join(' '));
}

/** Parts of an n-gram may be missing, as after pruning. */
export const languageModel = fc.integer({ min: 1, max: 5 }).chain((order) => {
  const unigrams = [...WORDS, '<s>', '</s>'].map((word) => fc.tuple(fc.constant(word), values));
  const longer = Array.from({ length: order - 1 }, (_, index) =>
    fc.array(fc.tuple(ngramOf(index + 2), values), { maxLength: 30, size: 'max' }),
  );
  return fc.tuple(fc.tuple(...unigrams), ...longer).map((sections) => ({ order, ngrams: new Map(sections.flat()) }));
});

export function arpaOf({ order, ngrams }) {
  const sections = Array.from({ length: order }, (_, index) =>
    [...ngrams]
      .filter(([ngram]) => ngram.split(' ').length === index + 1)
      .map(([ngram, [probability, backoff]]) => `${probability}\t${ngram}${index + 1 < order ? `\t${backoff}` : ''}\n`),
  );
  const header = sections.map((lines, index) => `ngram ${index + 1}=${lines.length}\n`).join('');
  const body = sections.map((lines, index) => `\n\\${index + 1}-grams:\n${lines.join('')}`).join('');
  return `\\data\\\n${header}${body}\n\\end\\\n`;
}

/** One for each word, and one for the end of the sentence. */
export function wordScores({ order, ngrams }, words) {
  const after = (history, word) =>
    ngrams.get([...history, word].join(' '))?.[0] ??
    (ngrams.get(history.join(' '))?.[1] ?? 0) + after(history.slice(1), word);
  const marked = ['<s>', ...words.map((word) => (ngrams.has(word) ? word : '<unk>')), '</s>'];
  return marked.slice(1).map((word, at) => after(marked.slice(Math.max(0, at + 2 - order), at + 1), word));
}
