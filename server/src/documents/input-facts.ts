import type { Work } from '../base/cancellation';
import { limits } from '../base/limits';
import { binarize, type Binarization } from '../model/tree/binarize';
import { shorterForms } from '../model/tree/labels';
import { isWord, preorder, unwrap } from '../model/tree/tree';
import { inputKindOf, readInputs } from '../syntax/inputs/input-kinds';
import { wordsOfInput } from '../syntax/inputs/inputs';

// The labels and words that a setup's inputs have, for checks and completion.

export type Tally = Map<string, number>;

/** What one file of inputs has, for checks and completion. */
export interface InputFacts {
  labels: Tally;
  /** The labels without some or all of their function tags. */
  bases: Set<string>;
  /** The labels at the top of its trees, with and without their wrappers. */
  tops: Set<string>;
  /** By label: the labels of its children, with a space between them. */
  children: Map<string, Tally>;
  /** By label. The words of sentences stand under the empty one. */
  words: Map<string, Tally>;
  /** Of the first examples that have a `=>`: the distinct words of each side. */
  pairs: { source: Set<string>; target: Set<string> }[];
}

function add(tally: Tally, key: string): void {
  tally.set(key, (tally.get(key) ?? 0) + 1);
}

function addUnder(tallies: Map<string, Tally>, label: string, key: string): void {
  if (!tallies.has(label)) tallies.set(label, new Map());
  add(tallies.get(label) as Tally, key);
}

export function noFacts(): InputFacts {
  return { labels: new Map(), bases: new Set(), tops: new Set(), children: new Map(), words: new Map(), pairs: [] };
}

/** Adds to `facts`, if given. */
export function* factsOfInputs(
  file: string,
  bytes: Buffer,
  direction: Binarization,
  facts = noFacts(),
): Work<InputFacts> {
  for (const input of readInputs(bytes, inputKindOf(file, bytes, true), () => undefined)) {
    const { tree, words = [], expected } = input;
    if (expected && facts.pairs.length < limits.setupInputs)
      facts.pairs.push({ source: new Set(wordsOfInput(input)), target: new Set(expected.split(' ')) });
    for (const { label } of words) addUnder(facts.words, '', label);
    if (!tree) continue;
    facts.tops.add(tree.label).add(unwrap(tree, () => false).label);
    for (const { label, children } of preorder(binarize(tree, direction))) {
      if (children.length === 0 || label === '') continue;
      if (!facts.labels.has(label)) for (const form of shorterForms(label).slice(1)) facts.bases.add(form);
      add(facts.labels, label);
      if (!children.some(isWord)) addUnder(facts.children, label, children.map((child) => child.label).join(' '));
      else for (const word of children.filter(isWord)) addUnder(facts.words, label, word.label);
    }
    yield;
  }
  return facts;
}

/** Most frequent first. */
export function ranked(tallies: (Tally | undefined)[]): [key: string, count: number][] {
  const sums: Tally = new Map();
  for (const tally of tallies) for (const [key, count] of tally ?? []) sums.set(key, (sums.get(key) ?? 0) + count);
  return [...sums].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1));
}
