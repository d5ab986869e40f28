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

const PENN_ESCAPED = new Map(
  Object.entries({ '(': 'LRB', ')': 'RRB', '[': 'LSB', ']': 'RSB', '{': 'LCB', '}': 'RCB' }),
);
const PENN_ESCAPES = new Map([...PENN_ESCAPED].map(([character, name]) => [name, character]));
/** ASCII with nothing that is an escape or has one. */
const ONE_SPELLING = /^[ !#-%*-,.0-;=?-Z^-z~]*$/;

/** The same for all the ways to write a word: Unicode's normal forms, and the escapes of Penn, Moses and Joshua. */
export function foldSpelling(word: string): string {
  if (ONE_SPELLING.test(word)) return word;
  return unescapeJoshua(unescapeMoses(word))
    .replace(/-([LR][RSC]B)-/gi, (escape, name: string) => PENN_ESCAPES.get(name.toUpperCase()) ?? escape)
    .replaceAll('\\/', '/')
    .normalize('NFC');
}

export function isSameText(a: string | undefined, b: string | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && foldSpelling(a) === foldSpelling(b));
}

/** The word itself, and then the other ways to write it. */
export function spellingsOf(word: string): string[] {
  if (ONE_SPELLING.test(word)) return [word];
  const plain = foldSpelling(word);
  const penn = (marks: RegExp, isLower: boolean): string =>
    plain.replace(marks, (mark) => `-${isLower ? PENN_ESCAPED.get(mark)?.toLowerCase() : PENN_ESCAPED.get(mark)}-`);
  const ofPenn = [/[()]/g, /[()[\]{}]/g].flatMap((marks) => [penn(marks, false), penn(marks, true)]);
  const escaped = [word, plain, ...ofPenn, plain.replaceAll('/', '\\/'), escapeMoses(plain), escapeJoshua(plain)];
  return [...new Set([word, ...escaped.flatMap((form) => [form.normalize('NFC'), form.normalize('NFD')])])];
}
