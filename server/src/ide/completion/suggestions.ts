import type { Span } from '../../base/bytes';
import { limits } from '../../base/limits';
import { plural } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import { ranked, type Tally } from '../../documents/input-facts';
import { keyOf, LABEL_ROLES, Role } from '../../documents/label-usage';
import { Kind } from '../../model/grammar/rule';
import { pennMeaning } from '../../model/tree/penn-labels';

export interface Suggestion {
  label: string;
  kind:
    | 'label'
    | 'word'
    | 'variable'
    | 'feature'
    | 'children'
    | 'snippet'
    | 'directive'
    | 'attribute'
    | 'value'
    | 'hole'
    | 'file'
    | 'folder';
  detail?: string;
  /** In the notation of snippets. By default the label is inserted. */
  snippet?: string;
  /** Whether there is more to suggest where it leaves the cursor. */
  leadsOn?: boolean;
}

/** Best first. They replace the span. */
export interface Suggestions {
  span: Span;
  items: Suggestion[];
}

/** Text that a snippet inserts as it is. */
export function literally(text: string): string {
  return text.replace(/[$}\\]/g, '\\$&');
}

/** The child sequences that the setup's trees have under a label and that start as given, as what follows. */
export function continuations(
  grammarIndex: GrammarIndex,
  parent: string,
  before: string[],
): [rest: string[], count: number][] {
  const fit = (sequence: string): string =>
    sequence
      .split(' ')
      .map((label) => grammarIndex.fitted(label))
      .join(' ');
  const tallies = grammarIndex.inputFacts.flatMap(({ children }) =>
    [...children].filter(([label]) => grammarIndex.fitted(label) === parent).map(([, tally]) => tally),
  );
  return ranked(tallies.flatMap((tally) => Array.from(tally, ([sequence, count]) => new Map([[fit(sequence), count]]))))
    .map(([sequence, count]): [string[], number] => [sequence.split(' '), count])
    .filter(([labels]) => labels.length > before.length && before.every((label, at) => labels[at] === label))
    .map(([labels, count]) => [labels.slice(before.length), count]);
}

/** Those that come next in the trees first, then all others by how often rules and trees have them. */
export function labelsByFrequency(
  grammarIndex: GrammarIndex,
  parent?: string,
  before: string[] = [],
): { label: string; detail: string }[] {
  const inRules: Tally = new Map(
    grammarIndex
      .symbolsIn(...LABEL_ROLES)
      .map((label) => [
        grammarIndex.nameOf(label),
        LABEL_ROLES.reduce((sum, role) => sum + grammarIndex.count(role, label), 0),
      ]),
  );
  const next =
    parent === undefined
      ? []
      : ranked(continuations(grammarIndex, parent, before).map(([rest, count]) => new Map([[rest[0], count]])));
  const labels = new Set(
    [...next, ...ranked([inRules, ...grammarIndex.inputFacts.map((facts) => facts.labels)])].map(([label]) => label),
  );
  return [...labels].map((label) => {
    const rules = grammarIndex.count(Role.Root, grammarIndex.parts.symbols.intern(label));
    return { label, detail: [pennMeaning(label), plural(rules, 'rule')].filter(Boolean).join(' · ') };
  });
}

/** The words that the trees have under a label. Without one, those of all inputs. */
export function wordsUnder(grammarIndex: GrammarIndex, label?: string): Suggestion[] {
  const tallies = grammarIndex.inputFacts.flatMap(({ words }) =>
    label === undefined ? [...words.values()] : [words.get(label)],
  );
  return ranked(tallies).map(([word, count]) => ({
    label: word,
    kind: 'word',
    detail: `${plural(count, 'time')} in the inputs`,
  }));
}

/** The same, for a rule: first the words that no rule for the label has yet. */
export function wordsForRule(grammarIndex: GrammarIndex, label: string): Suggestion[] {
  const key = keyOf(Role.Root, grammarIndex.parts.symbols.intern(label));
  const rules = grammarIndex.isSmall
    ? grammarIndex.documents.flatMap(({ document }) => document.rulesWith(key, limits.listed))
    : [];
  const known = new Set(
    rules.flatMap(({ source }) => source.flatMap(({ kind, text }) => (kind === Kind.Word ? text : []))),
  );
  const words = wordsUnder(grammarIndex, label);
  return [
    ...words.filter((word) => !known.has(word.label)),
    ...words
      .filter((word) => known.has(word.label))
      .map((word) => ({ ...word, detail: `${word.detail} · has a rule` })),
  ];
}

/** The words of the expectations whose inputs have all these source words, by Dice's coefficient. */
export function translationsOf(grammarIndex: GrammarIndex, sourceWords: string[]): Suggestion[] {
  const pairs = grammarIndex.inputFacts.flatMap((facts) => facts.pairs);
  const own = pairs.filter(({ source }) => sourceWords.length > 0 && sourceWords.every((word) => source.has(word)));
  const tally = (some: typeof pairs): Tally =>
    new Map(ranked(some.map(({ target }) => new Map([...target].map((word) => [word, 1])))));
  const overall = tally(own.length > 0 ? pairs : []);
  const dice = ([word, together]: [string, number]): number => together / (own.length + (overall.get(word) ?? 0));
  return [...tally(own)]
    .sort((a, b) => dice(b) - dice(a))
    .map(([word, together]) => ({
      label: word,
      kind: 'word',
      detail: `in ${together} of ${plural(own.length, 'example')} with these words`,
    }));
}
