import { Byte, hasAscii, textOf } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import type { Dialect } from '../../syntax/dialects/dialect';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';
import type { Check } from '../check';

/** A quick test for the rest of most rules in a table: whole numbers and links, or nothing. */
function isPlainAlignment(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++)
    if (bytes[at] === Byte.Dot || (bytes[at] > Byte.Nine && bytes[at] !== Byte.Bar)) return false;
  return true;
}

/** Fields after the features hold alignments and counts, which are ignored. Anything else there was meant to count. */
function lateFields(
  { scanner, featuresStart, span, rule }: ParsedRule,
  { separators, numericFields = Infinity }: Dialect,
): Problem[] {
  const { bytes } = scanner;
  if (featuresStart < 0 || separators[1] !== '|||') return [];
  let bars = featuresStart;
  while (bars < span.end && !(bytes[bars] === Byte.Bar && hasAscii(bytes, bars, '|||'))) bars++;
  if (isPlainAlignment(bytes, bars, span.end)) return [];
  const place = { code: 'ignored-feature', start: bars, end: span.end } as const;
  const rest = textOf(bytes, place.start, span.end);
  // cdec may have a tree there.
  const ignored = rest
    .split('|||', 1 + Math.min(numericFields, rest.length))
    .filter((field) => !/^\s*\(.*\)\s*$/.test(field));
  const isFeatures = (field: string): boolean =>
    /^(\s+([A-Za-z_]\w*=)?[-\d.e]+)+\s*$/.test(field) &&
    (field.includes('=') || (rule.featureNames.length === 0 && field.includes('.')));
  if (ignored.some(isFeatures) && ignored.every((field) => isFeatures(field) || field.trim() === '')) {
    const message = 'The features have one field, and what follows it is ignored. Delete the "|||" before these.';
    return [{ ...place, message, suggestion: rest.replace(/\|\|\|\s*/g, '') }];
  }
  const message =
    'What follows the features is ignored, and this is more than an alignment or counts. If it is another rule, put it on a line of its own.';
  return ignored.some((field) => /\p{L}/u.test(field.replace(/\de[-+]?\d/g, ''))) ? [{ ...place, message }] : [];
}

export const ignoredFeature: Check = { code: 'ignored-feature', inEveryRule: lateFields };
