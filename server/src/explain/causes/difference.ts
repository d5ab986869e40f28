import { differingCodePoints, slipBetween, spacingAdvice } from '../../base/spelling';
import { quote, shorten } from '../../base/wording';
import { Kind, kindOf, Rule, token, valueOf } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { Cause } from '../report';
import type { WrittenRule } from './candidate-rules';

// The ways in which a rule can nearly match.

/** One way in which a rule's source side is not what the input has. Both sides are given as tokens. */
export interface Difference {
  /** `missing`: the rule lacks what the input has. `extra`: the input lacks what the rule has. */
  kind: 'word' | 'label' | 'root' | 'missing' | 'extra' | 'child' | 'order';
  wants: number[];
  has: number[];
  /** What a mended rule would have in place of `wants`, where variables stand for the subtree in `has`, or for parts of it. */
  puts?: number[];
  /** The position in the rule's source side. */
  at: number;
}

export interface NearMiss<Placed extends Difference = Difference> {
  rule: WrittenRule;
  /** Empty for a rule that would match, had it no error. */
  differences: Placed[];
}

export const CODE_OF_KIND: Record<Difference['kind'], Cause['code']> = {
  word: 'word-differs',
  label: 'label-differs',
  root: 'label-differs',
  missing: 'missing-child',
  extra: 'extra-child',
  child: 'child-differs',
  order: 'child-order',
};

/** The position after the word, variable or subtree that starts at `at`. */
export function childEnd(tokens: ArrayLike<number>, at: number): number {
  let depth = 0;
  do {
    const kind = kindOf(tokens[at++]);
    if (kind === Kind.Open) depth++;
    else if (kind === Kind.Close) depth--;
  } while (depth > 0);
  return at;
}

export function wordTokens(tokens: number[]): number[] {
  return tokens.filter((code) => kindOf(code) === Kind.Word);
}

/** The same words under more nodes, or fewer. */
export function isRebracketed(wants: number[], has: number[]): boolean {
  const words = wordTokens(wants).join();
  return wants.length !== has.length && words !== '' && words === wordTokens(has).join();
}

const WORTH = { word: 1, label: 0.3 };

/** How much of the rule agrees with the input. Words say more than labels. */
export function inCommon({ rule: { store, address }, differences }: NearMiss): number {
  const worth = (tokens: Iterable<number>): number => {
    let sum = 0;
    for (const code of tokens)
      if (kindOf(code) !== Kind.Close) sum += kindOf(code) === Kind.Word ? WORTH.word : WORTH.label;
    return sum;
  };
  const source = store.source(address);
  const whole = worth(source) + (kindOf(source[0]) === Kind.Open ? 0 : WORTH.label);
  return differences.reduce((sum, { kind, wants }) => sum - (kind === 'order' ? 0 : worth(wants)), whole);
}

/** The rule as the input would have it. */
export function changedSource({ rule: { store, address }, differences }: NearMiss): { root: number; source: number[] } {
  let [root, source] = [store.root(address), [...store.source(address)]];
  for (const { kind, at, wants, has, puts = has } of differences.toReversed()) {
    const relabelled = token(kindOf(source[at]), valueOf(has[0]));
    if (kind === 'root') root = valueOf(has[0]);
    if (kind === 'label' || (kind === 'root' && kindOf(source[0]) === Kind.Open)) source = source.with(at, relabelled);
    else if (kind === 'order')
      source = source
        .toSpliced(at, wants.length)
        .toSpliced(childEnd(source, at + wants.length) - wants.length, 0, ...wants);
    else if (kind !== 'root') source = source.toSpliced(at, wants.length, ...puts);
  }
  return { root, source };
}

/** A rule that differs from the close one only in labels most likely translates as that does. */
export function borrowTarget(skeleton: Rule, { rule: { store, address }, differences }: NearMiss): void {
  const close = store.unpack(address, new Rule());
  const isRelabelled = differences.length > 0 && differences.every(({ kind }) => kind === 'label' || kind === 'root');
  if (!isRelabelled || close.rank !== skeleton.rank || close.source.length !== skeleton.source.length) return;
  skeleton.target.length = 0;
  for (const code of close.target.view()) skeleton.target.push(code);
}

/** `NP "the police"`. A label such as `.` would read as a stray mark, so its word stands alone. */
export function labelled(label: string, words: string): string {
  if (words === '') return label;
  return /[\p{L}\p{N}]/u.test(label) ? `${label} ${quote(words)}` : quote(words);
}

/** A word in quotes, a label, or a label with its words. */
export function spell(tokens: number[], symbols: SymbolTable): string {
  const words = wordTokens(tokens).map((code) => symbols.text(valueOf(code)));
  const label = kindOf(tokens[0]) === Kind.Word ? '' : shorten(symbols.text(valueOf(tokens[0]))) || 'no label';
  return labelled(label, words.join(' '));
}

function slipNote(wanted: string, found: string, isLabel: boolean, isSentence: boolean): string {
  const spacing = isSentence && !isLabel && spacingAdvice(wanted, found);
  if (spacing) return `: ${spacing}`;
  const slip = slipBetween(wanted, found);
  if (slip === 'Unicode form') return `: they differ in Unicode form (${differingCodePoints(wanted, found)})`;
  return slip === 'case' || (slip && !isLabel) ? `: they differ in ${slip}` : '';
}

/** A label and the word right under it that both differ are told as one child. */
export function asTold(differences: Difference[]): Difference[] {
  const [label, word] = differences;
  const isOneChild =
    differences.length === 2 &&
    label.kind === 'label' &&
    kindOf(label.wants[0]) === Kind.Open &&
    word.kind === 'word' &&
    word.at === label.at + 1;
  return isOneChild
    ? [{ kind: 'child', at: label.at, wants: [...label.wants, ...word.wants], has: [...label.has, ...word.has] }]
    : differences;
}

/** What follows the rule's name in a message: `wants VBN here, but the tree has VBD`. */
export function describeDifference(
  { kind, wants, has }: Difference,
  symbols: SymbolTable,
  input: 'tree' | 'sentence',
): string {
  const [wanted, found] = [wants, has].map((tokens) => (tokens.length > 0 ? spell(tokens, symbols) : ''));
  if (kind === 'missing') return `has no place for ${found}, which the ${input} has here`;
  if (kind === 'extra') return `wants ${wanted} here, which the ${input} lacks`;
  if (kind === 'order') return `wants ${wanted} before ${found}, but the ${input} has them the other way round`;
  const [a, b] = [wants, has].map(([first]) => symbols.text(valueOf(first)));
  const note = kind === 'child' ? '' : slipNote(a, b, kind !== 'word', input === 'sentence');
  if (kind === 'root' && input === 'sentence') return `has the label ${wanted}, where ${found} is needed${note}`;
  return `wants ${wanted} here, but the ${input} has ${found}${note}`;
}
