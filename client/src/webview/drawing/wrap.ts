const MOST_LINES = 6;
const LONGEST_WORD = 18;
const MOST_IN_EXCERPT = 8;

function shortened(word: string): string {
  if (word.length <= LONGEST_WORD) return word;
  const letters = Array.from(new Intl.Segmenter().segment(word), ({ segment }) => segment);
  return letters.length > LONGEST_WORD ? `${letters.slice(0, LONGEST_WORD - 1).join('')}…` : word;
}

/** Names a stretch of the input in one line. Of too many words, the middle is left out. */
export function excerpt(words: string[]): string {
  const half = MOST_IN_EXCERPT / 2;
  return (words.length > MOST_IN_EXCERPT + 1 ? [...words.slice(0, half), '…', ...words.slice(-half)] : words).join(' ');
}

/** The words of a fold as a few short lines. Of too many, the middle is left out. */
export function wrap(words: string[], width: number, measure: (text: string) => number): string[] {
  const texts = words.map(shortened);
  const room = Math.max(width, ...texts.map(measure));
  const lines: string[] = [];
  for (const text of texts) {
    const longer = `${lines.at(-1)} ${text}`;
    if (lines.length > 0 && measure(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(text);
  }
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 3), '⋯', ...lines.slice(-2)] : lines;
}
