import type { Code } from '../../base/codes';
import type { Problem } from '../../base/diagnostics';
import { listOf, quote, shorten } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import type { TokenList } from '../brackets/token-list';
import type { Dialect } from '../dialects/dialect';
import type { ParsedRule } from './parsed-rule';

/** So that a long rule with many errors stays linear. */
const WORDS_SEARCHED = 100;

/** Says what is wrong with a rule whose variables do not pair up one to one. */
export function reportVariables(
  parsed: ParsedRule,
  dialect: Dialect,
  /** Given in version 2, where a file can allow these. */
  allowed?: { mayCopy: boolean; mayDelete: boolean },
): void {
  const { scanner, source, target } = parsed;
  const labelOf = (side: TokenList, index: number): string => shorten(scanner.text(side.symbolSpan(index)));
  const nameOf = (side: TokenList, index: number): string =>
    dialect.hasStates
      ? shorten(scanner.text(side.span(index)))
      : dialect.variableName(side.number(index), labelOf(side, index));

  const firstUses = (side: TokenList, sideName: string, advice: string): Map<number, number> => {
    const first = new Map<number, number>();
    for (const index of side.indexesOf(Kind.Variable)) {
      const earlier = first.get(side.number(index));
      if (earlier === undefined) first.set(side.number(index), index);
      else if (side === source || !(dialect.hasStates ?? allowed?.mayCopy))
        scanner.report(
          'repeated-variable',
          side.span(index),
          `${nameOf(side, earlier)} is already on the ${sideName} side. ${advice}`,
        );
    }
    return first;
  };
  const bound = firstUses(source, 'source', 'Give this one a number of its own.');
  const used = firstUses(
    target,
    'target',
    allowed
      ? 'Remove this one, correct its number, or add @allow copy to the file.'
      : 'Each variable is used exactly once: remove this one, or correct its number.',
  );

  const boundNames = listOf([...bound.values()].map((index) => nameOf(source, index)));
  for (const [number, index] of used) {
    const partner = bound.get(number);
    const name = nameOf(target, index);
    if (partner === undefined) {
      if (!dialect.hasTrees && reportGlued(parsed, source, 'unbound-variable', [name])) continue;
      const has = bound.size === 0 ? 'no variables' : `only ${boundNames}`;
      const message = `${name} is on the target side, but the source side has ${has}. ${dialect.unboundAdvice(name)}`;
      scanner.report('unbound-variable', target.span(index), message);
    } else if (!dialect.hasStates && !labelsAgree(parsed, partner, index)) {
      const [wanted, found] = [labelOf(source, partner), labelOf(target, index)];
      const message = `${nameOf(source, partner)} has the label ${wanted} on the source side, but ${found} here. Use the same label on both sides.`;
      scanner.report('label-mismatch', target.span(index), message);
    }
  }

  for (const [number, index] of bound) {
    if (used.has(number) || dialect.hasStates || allowed?.mayDelete) continue;
    const name = nameOf(source, index);
    if (!reportGlued(parsed, target, 'unused-variable', [name, dialect.variableName(number, '')]))
      scanner.report(
        'unused-variable',
        source.span(index),
        `${name} is never used on the target side. ${allowed ? 'Add it there, remove it here, or add @allow delete to the file' : 'Add it there, or remove it here'}.`,
      );
  }
}

/** Reports the first word of a side that holds a variable, by one of its names. Answers whether there is one. */
function reportGlued({ scanner }: ParsedRule, side: TokenList, code: Code, names: string[]): boolean {
  for (const index of side.indexesOf(Kind.Word).slice(0, WORDS_SEARCHED)) {
    const word = scanner.text(side.span(index));
    const isIn = (name: string): boolean =>
      word
        .split(name)
        .some((rest, at, parts) => at > 0 && !/^\d/.test(rest) && !(name[0] === 'x' && /\p{L}$/u.test(parts[at - 1])));
    const name = side.symbolStart(index) === side.start(index) ? names.find(isIn) : undefined;
    if (name === undefined) continue;
    const message = `${quote(word)} is read as one word, so this side lacks ${name}. Put a space on each side of ${name}.`;
    const suggestion = word.replace(name, ` ${name} `).trim();
    scanner.problems.push({ code, ...side.span(index), message, suggestion });
    return true;
  }
  return false;
}

/** A token such as `[V,1][NP,2]`. */
export const JOINED_NONTERMINALS = /(?<![^\0- ])(\[[^\0- [\]]+\]){2,}(?![^\0- ])/g;

/** For an SCFG rule with errors. Nonterminals that run together are the cause of whatever is wrong with its links. */
export function blameJoinedNonterminals({ scanner, span, targetStart, featuresStart }: ParsedRule): void {
  const isOfLinks = ({ code }: Problem): boolean => /-(variable|link|mismatch)$/.test(code);
  if (targetStart < 0 || !scanner.problems.some(isOfLinks)) return;
  // The pattern sees bytes, so that its indexes are offsets.
  const sides = scanner.bytes.toString('latin1', span.start, featuresStart < 0 ? span.end : featuresStart);
  const joined = [...sides.matchAll(JOINED_NONTERMINALS)];
  if (joined.length > 0) scanner.problems = scanner.problems.filter((problem) => !isOfLinks(problem));
  for (const { 0: found, index } of joined) {
    const place = { start: span.start + index, end: span.start + index + found.length };
    scanner.report('joined-nonterminals', place, joinedMessage(scanner.text(place)));
  }
}

export function joinedMessage(written: string): string {
  return `${quote(written)} is read as one nonterminal. Put a space between "]" and "[".`;
}

/** A target variable may leave its label out. */
export function labelsAgree(
  { scanner, source, target }: ParsedRule,
  sourceIndex: number,
  targetIndex: number,
): boolean {
  if (!target.hasSymbol(targetIndex)) return true;
  const { bytes } = scanner;
  const [start, end] = [target.symbolStart(targetIndex), target.symbolEnd(targetIndex)];
  return bytes.compare(bytes, start, end, source.symbolStart(sourceIndex), source.symbolEnd(sourceIndex)) === 0;
}
