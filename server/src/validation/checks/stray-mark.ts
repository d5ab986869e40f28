import type { Problem } from '../../base/diagnostics';
import { plural, quote } from '../../base/wording';
import { replacing } from '../../documents/edits';
import { isBare, variablesOf, type Part, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Check } from '../check';
import type { Proposal, RuleSite } from '../fix-site';

const EMPTY_SIGN = /^([εϵλ∅]|<(eps|epsilon|empty|null)>|\*e\*|\\?epsilon|eps|NULL|EMPTY|''|"")$/;
const NAMES_OF_NOTHING = /[εϵλ∅]|eps|lambda|nul|nil|none|nothing|empty|missing|unknown/i;
/** The bar of `chat | minou`, and signs for the empty string. */
function strayMarks({ source, target }: RuleSyntax): Problem[] {
  const problems: Problem[] = [];
  const sourceHas = (pattern: RegExp): boolean =>
    source.some(({ kind, text }) => kind === Kind.Word && pattern.test(text));
  const isText = (part: Part | undefined): boolean => part?.kind === Kind.Word && /^['"]?\p{L}/u.test(part.text);
  for (const side of [source, target]) {
    const bar = side.find(
      (part, at) =>
        isBare(part) &&
        (/^\p{Ll}{2,}(\|\p{Ll}{2,})+$/u.test(part.text) ||
          (part.text === '|' && isText(side[at - 1]) && isText(side[at + 1]))),
    );
    const isTranslated =
      side === source ? target.some(({ text }) => text.includes('|')) : sourceHas(/\||^(or|either|pipe|bar)$/i);
    const message = 'A "|" is read as a word, or as part of one. Write one rule for each alternative.';
    if (bar && !isTranslated) problems.push({ code: 'stray-mark', start: bar.start, end: bar.end, message });
  }
  const [only] = target;
  if (target.length === 1 && isBare(only) && EMPTY_SIGN.test(only.text) && !sourceHas(NAMES_OF_NOTHING)) {
    const message = `${quote(only.text)} is read as a word of the translation. For no words, leave the target side empty.`;
    problems.push({ code: 'stray-mark', start: only.start, end: only.end, message, suggestion: '' });
  }
  return problems;
}

/** One rule for each alternative of the side that has the bar. */
function splitting({ document: { text }, rule, span: bar }: RuleSite): Proposal[] {
  const side = bar.start < rule.targetStart ? rule.source : rule.target;
  const at = side.findIndex(({ start }) => start === bar.start);
  if (at < 0 || !side[at].text.includes('|') || variablesOf(side).length > 0) return [];
  let [first, last] = [at, at];
  while (side[at].text === '|' && side[first - 1]?.kind === Kind.Word) first--;
  while (side[at].text === '|' && side[last + 1]?.kind === Kind.Word) last++;
  const place = { start: side[first].start, end: side[last].end };
  const [before, after] = [
    text.slice({ start: rule.start, end: place.start }),
    text.slice({ start: place.end, end: rule.end }),
  ];
  const rules = text
    .slice(place)
    .split(/\s*\|\s*/)
    .map((words) => before + words + after);
  return [[`Write ${plural(rules.length, 'rule')}`, replacing(rule, rules.join('\n'))]];
}

export const strayMark: Check = { code: 'stray-mark', inSuspectRule: strayMarks, ruleFixes: splitting };
