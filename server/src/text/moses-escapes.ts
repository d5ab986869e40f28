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
