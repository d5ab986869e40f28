import { UsageError } from '../base/errors';
import { SourceText } from '../base/source-text';
import { listOf } from '../base/wording';
import { resolve } from '../workspace/files/paths';
import type { GrammarInput } from './types';

// A program in plain JavaScript has no compiler to find a wrong option.

const TYPES = {
  setup: 'string',
  dialect: 'string',
  encoding: 'string',
  settings: 'object',
  expect: 'string',
  k: 'number',
  coverage: 'boolean',
  n: 'number',
  seed: 'number',
  depth: 'number',
  all: 'boolean',
  cover: 'boolean',
  sentences: 'boolean',
};

/** `signal` is always allowed. */
export function checkOptions(options: unknown, ...allowed: (keyof typeof TYPES)[]): void {
  if (typeof options !== 'object' || options === null) throw new UsageError('The options must be an object.');
  for (const [name, value] of Object.entries(options)) {
    const known = allowed.find((other) => other === name);
    if (!known && name !== 'signal')
      throw new UsageError(`There is no option ${name} here. There is ${listOf([...allowed, 'signal'])}.`);
    if (value !== undefined && !(known ? typeof value === TYPES[known] : value instanceof AbortSignal))
      throw new UsageError(`The option ${name} must be of the type ${known ? TYPES[known] : 'AbortSignal'}.`);
  }
}

/** Without the byte-order mark that `readFile` leaves in. */
export function withoutMark(text: string): string {
  if (typeof text !== 'string') throw new UsageError('Give the input as a string.');
  return text.replace(/^\ufeff/, '');
}

/** The text of `{ text }`, or else the absolute paths. */
export function textOrPaths(input: GrammarInput): SourceText | string[] {
  const [{ text }, paths] = [Object(input) as { text?: unknown }, [input].flat()];
  if (typeof text === 'string') return new SourceText(withoutMark(text));
  if (paths.length > 0 && paths.every((path) => typeof path === 'string')) return paths.map((path) => resolve(path));
  throw new UsageError('Give a path, a list of paths, or { text }.');
}
