import { Byte, hasAscii, textOf } from '../../base/bytes';
import type { Problem } from '../../base/diagnostics';
import { isBare, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Dialect } from '../../syntax/dialects/dialect';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';

// Weights that do not stand where features do.

const NUMBER_WORD = /\d|^(CD|QP|NUM)|half|halv|quarter|third|tenth|point|zero|cent|demi|halb|medi[oa]/i;

/** `# 0.4`, `||| 0.4`, `[0.4]` and a bare `0.4`, as other dialects write a weight. */
export function strayWeights({ source, target, featuresStart }: RuleSyntax, { featureLead }: Dialect): Problem[] {
  const [before, last] = [target.at(-2), target.at(-1)];
  if (featuresStart >= 0 || !isBare(last)) return [];
  const [, mark, written] = /^([[<{(]|#+|\|\|+)?(-?\d*\.\d+(?:e-?\d+)?|0,\d+|-?\d+)[\]>})]?$/.exec(last.text) ?? [];
  const number = written?.replace(',', '.');
  const isMarked = isBare(before) && /^(#+|\|{2,})$/.test(before.text);
  const value = Number(number);
  if (number === undefined || source.some(({ text }) => text === number || text === written)) return [];
  const isWhole = !number.includes('.');
  if (isWhole ? !(isMarked && before.text.length > 1) : value > 1 && !isMarked) return [];
  // With no mark, it may be the translation of a number, or an operand.
  const followsText = before !== undefined && (before.kind !== Kind.Word || /^\p{L}/u.test(before.text));
  const mayBeWord = !followsText || source.some(({ text }) => NUMBER_WORD.test(text));
  if (!isMarked && mark === undefined && mayBeWord) return [];
  const isProbability = value > 0 && value <= 1;
  const suggestion = `${featureLead.trimStart()}${isProbability ? 'prob' : 'score'}=${number}`;
  const message = `This is read as words of the translation. For a ${isProbability ? 'probability' : 'score'}, write ${suggestion}.`;
  return [{ code: 'stray-weight', start: isMarked ? before.start : last.start, end: last.end, message, suggestion }];
}

/** A quick test for the rest of most rules in a table: whole numbers and links, or nothing. */
function isPlainAlignment(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++)
    if (bytes[at] === Byte.Dot || (bytes[at] > Byte.Nine && bytes[at] !== Byte.Bar)) return false;
  return true;
}

/** Fields after the features hold alignments and counts, which are ignored. Anything else there was meant to count. */
export function lateFields(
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
