import type { ParsedRule } from './parsed-rule';

/**
 * For a rule whose last field is its target side. Features may be left out, but a target that ends in one
 * means that a field or a `|||` is missing. Answers whether the target is sound.
 */
export function checkTargetField({ scanner, target }: ParsedRule): boolean {
  const isFeature = (index: number): boolean =>
    /^([^"]*[#|]{2})?[A-Za-z_]\w*=[-+]?[\d.]/.test(scanner.text(target.span(index)));
  let first = target.length;
  while (first > 0 && isFeature(first - 1)) first--;
  if (first === target.length) return true;
  const message =
    first === 0
      ? 'These features stand where the target side belongs. Add the target side and a "|||" before them.'
      : 'These features would be read as target words. Add "|||" before them.';
  const place = { start: target.start(first), end: target.end(target.length - 1) };
  scanner.report('missing-field', place, `${message} If they are words, add "|||" after them.`);
  return false;
}
