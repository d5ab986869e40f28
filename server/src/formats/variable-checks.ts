import { Kind } from '../model/rule';
import { listOf, quote, shorten } from '../text/wording';
import type { Dialect, Draft } from './draft';
import type { TokenList } from './token-list';

/** Says what is wrong with a rule whose variables do not pair up one to one. */
export function reportVariables(draft: Draft, dialect: Dialect): void {
  const { scanner, source, target } = draft;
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
      else if (side === source || !dialect.hasStates)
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
    'Each variable is used exactly once: remove this one, or correct its number.',
  );

  const boundNames = listOf([...bound.values()].map((index) => nameOf(source, index)));
  for (const [number, index] of used) {
    const partner = bound.get(number);
    const name = nameOf(target, index);
    if (partner === undefined) {
      const has = bound.size === 0 ? 'no variables' : `only ${boundNames}`;
      const message = `${name} is on the target side, but the source side has ${has}. ${dialect.unboundAdvice(name)}`;
      scanner.report('unbound-variable', target.span(index), message);
    } else if (!dialect.hasStates && !labelsAgree(draft, partner, index)) {
      const [wanted, found] = [labelOf(source, partner), labelOf(target, index)];
      const message = `${nameOf(source, partner)} has the label ${wanted} on the source side, but ${found} here. Use the same label on both sides.`;
      scanner.report('label-mismatch', target.span(index), message);
    }
  }

  const punctuated = new Map<string, string>();
  for (const index of target.indexesOf(Kind.Word)) {
    const word = scanner.text(target.span(index));
    punctuated.set(word.replace(/[,.;?!。、]+$/, ''), word);
  }
  for (const [number, index] of bound) {
    if (used.has(number) || dialect.hasStates) continue;
    const name = nameOf(source, index);
    const word = punctuated.get(name);
    const advice = word
      ? `${quote(word)} is read as one word: put a space after ${name}.`
      : 'Add it there, or remove it here.';
    scanner.report('unused-variable', source.span(index), `${name} is never used on the target side. ${advice}`);
  }
}

/** A target variable may leave its label out. */
export function labelsAgree({ scanner, source, target }: Draft, sourceIndex: number, targetIndex: number): boolean {
  if (!target.hasSymbol(targetIndex)) return true;
  const { bytes } = scanner;
  const [start, end] = [target.symbolStart(targetIndex), target.symbolEnd(targetIndex)];
  return bytes.compare(bytes, start, end, source.symbolStart(sourceIndex), source.symbolEnd(sourceIndex)) === 0;
}
