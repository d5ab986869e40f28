import { Byte } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { quote } from '../../base/wording';
import { isTypedByHand, type Dialect } from '../../syntax/dialects/dialect';
import type { Example } from '../../syntax/inputs/examples';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';
import type { Check } from '../check';

const MEANINGS = [
  { typed: /^(-+>|=|=+>|>|→|⇒)$/, mark: '=>', what: 'An expected translation' },
  { typed: /^(!=+>?|!-+>|!|=\/>|≠>?|⇏|\/=>|=!>)$/, mark: '!>', what: 'A forbidden translation' },
  { typed: /^(~=*>?|~-+>|~~>|≈>?|⇝)$/, mark: '~>', what: 'A derivable translation' },
  { typed: /^(#+|\/\/)$/, mark: '%', what: 'A comment' },
];

/** A line of examples that was meant as an expectation or a comment. With expectations of its own, it is an input. */
function mistypedMarks({ input: { words = [] }, claims }: Example): Problem[] {
  const first = claims.length === 0 ? words.at(0) : undefined;
  const meant = first && MEANINGS.find(({ typed }) => typed.test(first.label.normalize('NFKC')));
  if (!meant) return [];
  // The "! >" of a mark with a space in it.
  const end = words.at(1)?.label === '>' ? words[1].end : first.end;
  const message = `This line is read as a sentence to translate. ${meant.what} starts with "${meant.mark}", not with ${quote(first.label)}.`;
  return [{ code: 'mistyped-mark', start: first.start, end, message, suggestion: meant.mark }];
}

/** `#NN(cow) -> vache`, which is a rule for the label `#NN`. */
function commentedRule({ scanner, rootSpan }: ParsedRule, dialect: Dialect): Problem[] {
  if (!dialect.hasTrees || !isTypedByHand(dialect)) return [];
  const { bytes } = scanner;
  if (bytes[rootSpan.start] !== Byte.Hash && bytes[rootSpan.start] !== Byte.Slash) return [];
  const mark = /^(#+|\/\/)(?=\p{L})/u.exec(scanner.text(rootSpan))?.[0];
  if (mark === undefined || bytes[rootSpan.start - 1] === Byte.Quote) return [];
  const message = `This is a rule for the label ${scanner.text(rootSpan)}. To comment it out, start the line with "%".`;
  return [
    { code: 'mistyped-mark', start: rootSpan.start, end: rootSpan.start + mark.length, message, suggestion: '%' },
  ];
}

export const mistypedMark: Check = {
  code: 'mistyped-mark',
  inEveryRule: commentedRule,
  inExample: (_, example) => mistypedMarks(example),
};
