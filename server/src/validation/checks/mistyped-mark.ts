import type { Problem } from '../../base/diagnostics';
import { quote } from '../../base/wording';
import type { Example } from '../../syntax/inputs/examples';

const MEANINGS = [
  { typed: /^(-+>|=|=+>|>|→|⇒)$/, mark: '=>', what: 'An expected translation' },
  { typed: /^(!=+>?|!-+>|!|=\/>|≠>?|⇏|\/=>|=!>)$/, mark: '!>', what: 'A forbidden translation' },
  { typed: /^(~=*>?|~-+>|~~>|≈>?|⇝)$/, mark: '~>', what: 'A derivable translation' },
  { typed: /^(#+|\/\/)$/, mark: '%', what: 'A comment' },
];

/** A line of examples that was meant as an expectation or a comment. With expectations of its own, it is an input. */
export function mistypedMarks({ input: { words = [] }, claims }: Example): Problem[] {
  const first = claims.length === 0 ? words.at(0) : undefined;
  const meant = first && MEANINGS.find(({ typed }) => typed.test(first.label.normalize('NFKC')));
  if (!meant) return [];
  // The "! >" of a mark with a space in it.
  const end = words.at(1)?.label === '>' ? words[1].end : first.end;
  const message = `This line is read as a sentence to translate. ${meant.what} starts with "${meant.mark}", not with ${quote(first.label)}.`;
  return [{ code: 'mistyped-mark', start: first.start, end, message, suggestion: meant.mark }];
}
