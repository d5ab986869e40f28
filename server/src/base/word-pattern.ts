import { RE2JS, RE2JSException } from 're2js';
import { limits } from './limits';

/** A regular expression for whole words. It runs in linear time, whatever a user writes. */
type WordPattern = (word: string) => boolean;

const KEPT = 1000;
const compiled = new Map<string, WordPattern | string>();

function compile(source: string): WordPattern | string {
  if (source.length > limits.patternLength) return `it is longer than the limit of ${limits.patternLength} characters`;
  try {
    const expression = RE2JS.compile(source);
    return (word) => expression.matches(word);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    return error.message.replace(/^error parsing regexp: /, '');
  }
}

/** Answers with the reason if the source is not in RE2's syntax. */
export function wordPattern(source: string): WordPattern | string {
  if (compiled.size > KEPT) compiled.clear();
  const pattern = compiled.get(source) ?? compile(source);
  compiled.set(source, pattern);
  return pattern;
}

export function matchesPattern(source: string, word: string): boolean {
  const pattern = wordPattern(source);
  return typeof pattern !== 'string' && pattern(word);
}
