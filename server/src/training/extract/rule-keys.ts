import type { IntList } from '../../base/int-list';

// Lists of integers as short strings, which the runtime hashes and sorts quickly. No character is a control or a surrogate.

/** Sorts before every other character, so the keys that start with one part lie together. */
export const SEPARATOR = '\x01';

const FIRST = 32;
const WIDE = 0x8000;
const LOW_BITS = 14;

const characters: number[] = [];

export function keyOf(values: ArrayLike<number>, length = values.length): string {
  characters.length = 0;
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (value + FIRST < WIDE) characters.push(value + FIRST);
    else characters.push(WIDE + (value >> LOW_BITS), FIRST + (value & ((1 << LOW_BITS) - 1)));
  }
  // A call takes only so many arguments.
  return characters.length < 10_000
    ? String.fromCharCode(...characters)
    : characters.map((character) => String.fromCharCode(character)).join('');
}

export function readKey(key: string, values: IntList): IntList {
  values.length = 0;
  for (let at = 0; at < key.length; at++) {
    const first = key.charCodeAt(at);
    values.push(first < WIDE ? first - FIRST : ((first - WIDE) << LOW_BITS) + key.charCodeAt(++at) - FIRST);
  }
  return values;
}

/** Quicker than `split`, which calls into the runtime. */
export function partsOf(key: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < key.length; at++) {
    if (key.charCodeAt(at) !== SEPARATOR.charCodeAt(0)) continue;
    parts.push(key.slice(start, at));
    start = at + 1;
  }
  parts.push(key.slice(start));
  return parts;
}
