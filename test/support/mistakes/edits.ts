import { spanAt, spansOf } from './parse';
import { readProject } from './project';

// An edit is a span with the text that replaces it.

export const replace = ({ start, end }, text) => ({ start, end, text });
export const insert = (position, text) => ({ start: position, end: position, text });
export const textOf = (rule, { start, end }) => rule.text.slice(start, end);
export const swap = (rule, one, other) => [replace(one, textOf(rule, other)), replace(other, textOf(rule, one))];

export function pickOther(items, item, random) {
  return random.pick(items.filter((other) => other !== item));
}

/** Edits may overlap if they only delete. */
export function applyEdits(text, edits) {
  let [result, position] = ['', 0];
  for (const edit of edits.toSorted((one, other) => one.start - other.start)) {
    result += text.slice(position, Math.max(position, edit.start)) + edit.text;
    position = Math.max(position, edit.end);
  }
  return result + text.slice(position);
}

/** Removes some items of a list, with the spaces or commas that part them from the rest. */
export function removeAll(items, removed) {
  const firstKept = items.findIndex((item) => !removed.includes(item));
  return items.flatMap((item, at) => {
    if (!removed.includes(item)) return [];
    if (at < firstKept) return replace({ start: item.start, end: items[at + 1].start }, '');
    return replace({ start: items[at - 1]?.end ?? item.start - 1, end: item.end }, '');
  });
}

/** The project with one line replaced, or undefined if that changes nothing. */
export function withLine({ files }, { file, line }, text) {
  const lines = files[file].split('\n');
  lines[line - 1] = text + (lines[line - 1].endsWith('\r') ? '\r' : '');
  const content = lines.join('\n');
  if (content === files[file]) return undefined;
  return { files: { ...files, [file]: content }, places: [{ file, line }], isMissing: text === '' };
}

const TRIES = 30;

/** Makes a mistake out of a function that gives the edits for one rule, or nothing if the rule does not suit it. */
export const inRule = (editsFor) => (project, random) => {
  const grammar = readProject(project);
  for (let tries = 0; tries < TRIES && grammar.rules.length > 0; tries++) {
    const rule = random.pick(grammar.rules);
    const edits = editsFor(rule, random, grammar);
    const mutant = edits && withLine(project, rule, applyEdits(rule.text, edits));
    if (mutant) return mutant;
  }
  return undefined;
};

/** A letter that might be hit in this text: one of its own script and case. */
function letterFor(letters, random) {
  const text = letters.join('');
  if (/^\d+$/.test(text)) return String(random.below(10));
  if (!/[a-z]/i.test(text)) return random.pick(letters);
  return random.pick([...(text === text.toUpperCase() ? 'ABCDJMNPRSTV' : 'aaeeiioudhlmnrst')]);
}

function slip(text, random) {
  const letters = [...text];
  const at = random.below(letters.length);
  const spliced = (...change) => letters.toSpliced(...change).join('');
  const [first, ...rest] = letters;
  const capital = first === first.toUpperCase() ? first.toLowerCase() : first.toUpperCase();
  return random.pick([
    spliced(random.below(letters.length + 1), 0, letterFor(letters, random)),
    spliced(at, 0, letters[at]),
    spliced(at, 1),
    spliced(at, 1, letterFor(letters, random)),
    spliced(at, 2, ...letters.slice(at, at + 2).reverse()),
    capital + rest.join(''),
  ]);
}

/** A slip in the letters or digits of a span. Holes, marks and escapes stay, and the span is never emptied. */
export function mistype(span, random) {
  const run = span && random.pick(spansOf(span, /[\p{L}\p{M}\p{N}]+/gu));
  if (!run) return undefined;
  const text = slip(run.text, random);
  const isUsable = text !== run.text && (text !== '' || run.text !== span.text) && !/^x\d+$/.test(text);
  return isUsable ? replace(run, text) : undefined;
}

export function mistypeText(text, random) {
  const edit = mistype(spanAt(0, text), random);
  return edit && applyEdits(text, [edit]);
}

const UNRELATED = ['zebra', 'quietly', 'under', 'purple', 'jumped', 'of', 'machine', 'every', 'lantern', 'seven'];

/** Mostly another word of the same side of the grammar, and sometimes one that has nothing to do with it. */
export function otherWord(word, words, random) {
  return pickOther(random.below(4) === 0 ? UNRELATED : words, word, random);
}
