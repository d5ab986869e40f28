const ESCAPES = new Map(
  Object.entries({
    '&amp;': '&',
    '&#124;': '|',
    '&lt;': '<',
    '&gt;': '>',
    '&apos;': "'",
    '&quot;': '"',
    '&#91;': '[',
    '&#93;': ']',
  }),
);
const ESCAPED = new Map([...ESCAPES].map(([escape, character]) => [character, escape]));

export function unescapeMoses(text: string): string {
  return text.includes('&') ? text.replace(/&#?\w+;/g, (escape) => ESCAPES.get(escape) ?? escape) : text;
}

export function escapeMoses(text: string): string {
  return text.replace(/[&|<>'"[\]]/g, (character) => ESCAPED.get(character) ?? character);
}

const JOSHUA_ESCAPES = new Map([
  ['-lsb-', '['],
  ['-rsb-', ']'],
  ['-pipe-', '|'],
]);
const JOSHUA_ESCAPED = new Map([...JOSHUA_ESCAPES].map(([escape, character]) => [character, escape]));

export function escapeJoshua(text: string): string {
  return text.replace(/[[\]|]/g, (character) => JOSHUA_ESCAPED.get(character) ?? character);
}

export function unescapeJoshua(text: string): string {
  return text.replace(/-(lsb|rsb|pipe)-/g, (escape) => JOSHUA_ESCAPES.get(escape) ?? escape);
}
