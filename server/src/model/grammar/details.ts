import type { Binding, Piece } from './template';

// What a rule or a file of version 2 has beyond a plain one. It is plain data, so that it can cross to a thread.

/** One attribute of the rule's own node (0), or of its variables (from 1, in source order). */
export interface AttributeTest {
  node: number;
  attribute: string;
  /** It has one of these values, or it equals the others with this variable. */
  values?: string[];
  variable?: string;
}

export interface Constraint {
  /** The same for the same tests. */
  key: string;
  tests: AttributeTest[];
}

/** A source side with choices: tokens, and lists of alternatives. An empty alternative makes a choice optional. */
export type Pattern = (number | Pattern[])[];

/** What a hole is for. One that makes a word may have letters `before` and `after` it there. */
export interface HoleUse {
  name: string;
  role: 'source' | 'target' | 'other';
  hasDefault: boolean;
  before: string;
  after: string;
}

export interface RuleDetails {
  /** The rule as it was written, without its features; and the same with its holes. */
  text: string;
  pieces: Piece[];
  binding?: Binding;
  holes?: HoleUse[];
  constraint?: Constraint;
  /** Where there is one, the rule's own source side is just its first variant. */
  pattern?: Pattern;
  /** For an open class. The rule's own word is a stand-in, which no input has. */
  wordPattern?: string;
  /** The variables of a tree rule that are deleted and have no attributes, and so need no translation. */
  skippable?: number[];
  copiesOrDeletes?: true;
  /** Set where choices have been multiplied out, on all but the first. They are one rule, with one count. */
  isVariant?: true;
}

export interface OutputRewrite {
  /** Each matches one word. */
  from: ({ word: string } | { pattern: string })[];
  /** Each word is text and the indexes of matched words; or it is `null`, for a join. */
  to: ((string | number)[] | null)[];
}

/** What a file says for its whole setup. */
export interface Declarations {
  attributes: Map<string, string[]>;
  rewrites: OutputRewrite[];
  text?: 'input' | 'both';
}

export function constraintOf(tests: AttributeTest[]): Constraint | undefined {
  const keys = tests.map(
    ({ node, attribute, values, variable }) => `${node} ${attribute} ${values?.join('|') ?? `?${variable}`}`,
  );
  return tests.length > 0 ? { key: keys.join(), tests } : undefined;
}

export function variantCount(pattern: Pattern): number {
  return pattern.reduce<number>(
    (product, item) => product * (typeof item === 'number' ? 1 : item.reduce((sum, one) => sum + variantCount(one), 0)),
    1,
  );
}

/** The first `most` source sides that a pattern allows, one for each way to choose. */
export function variantsOf(pattern: Pattern, most: number): number[][] {
  let variants: number[][] = [[]];
  for (const item of pattern) {
    if (typeof item === 'number') {
      for (const variant of variants) variant.push(item);
      continue;
    }
    const options = item.flatMap((one) => variantsOf(one, most)).slice(0, most);
    variants = variants
      .slice(0, Math.ceil(most / options.length))
      .flatMap((variant) => options.map((option) => [...variant, ...option]))
      .slice(0, most);
  }
  return variants;
}

export function tokensIn(pattern: Pattern): number[] {
  return pattern.flatMap((item) => (typeof item === 'number' ? item : item.flatMap(tokensIn)));
}

export function canBeEmpty(item: Pattern[number]): boolean {
  return typeof item !== 'number' && item.some((one) => one.every(canBeEmpty));
}

/** Of two attributes with one name, the first holds. */
export function mergedDeclarations(all: Declarations[]): Declarations | undefined {
  if (all.length === 0) return undefined;
  const attributes = new Map<string, string[]>();
  for (const [name, values] of all.flatMap((one) => [...one.attributes]))
    if (!attributes.has(name)) attributes.set(name, values);
  const text = all.find((one) => one.text === 'input')?.text ?? all.find((one) => one.text)?.text;
  return { attributes, rewrites: all.flatMap(({ rewrites }) => rewrites), text };
}

/** With the first alternative of each choice that has a token. */
export function firstVariant(pattern: Pattern): number[] {
  return pattern.flatMap((item) =>
    typeof item === 'number' ? item : (item.map(firstVariant).find(({ length }) => length > 0) ?? []),
  );
}
