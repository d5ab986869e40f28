import { Byte, hasAscii, lineEnd, trimEnd, wordEnd } from '../../base/bytes';
import { quote, shorten } from '../../base/wording';
import { KnownSymbol } from '../../model/grammar/symbols';
import { meantNumber, numberAdvice, parseLogOfPower, parseNumber, scanDecimal } from '../numbers';
import type { ParsedRule } from './parsed-rule';

export interface FeatureSyntax {
  /** Names a bare value by its position among all the features, or among the bare ones, where the dialect allows them. */
  unlabelled?: (position: number, barePosition: number) => string;
  /** What a bare value stands for, if not itself. */
  ofUnlabelled?: (value: number) => number;
  /** Whether `id` and values that are text are notes on the rule, rather than mistakes. */
  annotations: boolean;
  /** Whether a semicolon separates features, as a space does. */
  takesSemicolons?: boolean;
  /** Whether a name may hold `=`, and so ends at the last one. */
  namesHoldEquals?: boolean;
  /** Whether the last value of a repeated feature counts, and not the first. */
  keepsLast?: boolean;
}

const MEANT_AS_NUMBER = /^([-+]?[\d.,]+([eE][-+]?\d*)?;?|(e|10)\^.*|)$/;

function reportProbability(parsed: ParsedRule, start: number, end: number, value: number): void {
  const text = shorten(parsed.scanner.text({ start, end }));
  let advice = 'For a frequency, write count= instead.';
  if (value === 0) advice = 'To turn the rule off, comment it out.';
  if (value < 0) advice = `If it is a logarithm, write prob=e^${text}.`;
  parsed.scanner.report(
    'bad-probability',
    { start, end },
    `A probability is above 0 and at most 1, but this is ${text}. ${advice}`,
  );
}

/** For text that is no feature. If it starts like a comment, reports the rest of the line as one and answers true. */
function reportComment({ scanner }: ParsedRule, start: number): boolean {
  const { bytes } = scanner;
  if (bytes[start] !== Byte.Percent && (bytes[start] !== Byte.Hash || bytes[start + 1] === Byte.Hash)) return false;
  scanner.at = Math.min(lineEnd(bytes, start), scanner.limit);
  const message = 'A comment cannot follow the features. Move it to a line of its own, above the rule.';
  scanner.report('bad-feature', { start, end: trimEnd(bytes, start, scanner.at) }, message);
  return true;
}

function reportNotNumber(
  parsed: ParsedRule,
  name: number,
  featureStart: number,
  start: number,
  end: number,
  syntax: FeatureSyntax,
): void {
  const { scanner } = parsed;
  if (start === featureStart && reportComment(parsed, start)) return;
  const text = scanner.text({ start, end });
  const isNote = syntax.annotations && name !== KnownSymbol.Prob && name !== KnownSymbol.Count;
  const feature = shorten(parsed.symbols.text(name));
  if (isNote && !MEANT_AS_NUMBER.test(text)) {
    const suggestion = meantNumber(text);
    if (suggestion === undefined && !/^[-+]?(inf(inity)?|nan|∞|(log|ln|exp)\(.*)$/i.test(text)) return;
    // Text that only looks like a number is never a note.
    if (suggestion === undefined || !/[^ -~]/.test(text)) {
      const message = `${quote(text)} is not a number, so ${feature} is taken for a note and does not count. ${numberAdvice(text)}`;
      return void scanner.problems.push({ code: 'ignored-feature', start, end, message, suggestion });
    }
  }
  if (text === '')
    scanner.report(
      'bad-number',
      { start: featureStart, end },
      `${feature} has no value. Write one right after the "=".`,
    );
  else
    scanner.report(
      'bad-number',
      { start, end },
      `${quote(text)} is not a number, which ${feature} needs. ${numberAdvice(text)}`,
    );
}

function addValue(
  parsed: ParsedRule,
  name: number,
  featureStart: number,
  start: number,
  end: number,
  syntax: FeatureSyntax,
): void {
  const { scanner, rule } = parsed;
  const plain = parseNumber(scanner.bytes, start, end);
  let value = plain;
  if (Number.isNaN(plain)) {
    value = parseLogOfPower(scanner.bytes, start, end);
    if (Number.isNaN(value)) return reportNotNumber(parsed, name, featureStart, start, end, syntax);
    if (name === KnownSymbol.Count) value = Math.exp(value);
  } else if (name === KnownSymbol.Prob) value = Math.log(plain);

  if (name === KnownSymbol.Prob && !(value <= 0 && value > -Infinity))
    return reportProbability(parsed, start, end, plain);
  if (name === KnownSymbol.Count && !(value > 0 && value < Infinity)) {
    return scanner.report(
      'bad-number',
      { start, end },
      'A count must be above 0. To turn the rule off, comment it out.',
    );
  }
  const index = rule.featureIndex(name);
  if (index < 0) return rule.addFeature(name, value);
  if (syntax.keepsLast) rule.featureValues[index] = value;
  const effect = syntax.keepsLast ? 'which this value replaces' : 'so this value is ignored';
  const message = `This rule already has ${shorten(parsed.symbols.text(name))}, ${effect}. Keep one of the two.`;
  scanner.report('ignored-feature', { start: featureStart, end }, message);
}

function skipBracedText(parsed: ParsedRule, start: number): void {
  const { scanner } = parsed;
  const line = scanner.bytes.subarray(start, lineEnd(scanner.bytes, start));
  const closing = line.indexOf('}}}');
  scanner.at = closing < 0 ? start + line.length : wordEnd(scanner.bytes, start + closing, scanner.limit);
  if (closing < 0)
    scanner.report('bad-feature', { start, end: start + 3 }, 'This "{{{" is not closed. End the text with "}}}".');
}

/** The quick way for nearly all of a table: a plain decimal under a name that is new to the rule and has no special meaning. */
function takeOrdinary(
  { scanner, symbols, rule, isLiteral }: ParsedRule,
  start: number,
  equals: number,
  syntax: FeatureSyntax,
): boolean {
  const { bytes, limit } = scanner;
  if (equals === start || equals === limit || bytes[equals] !== Byte.Equals) return false;
  const end = scanDecimal(bytes, equals + 1, limit, rule.featureValues, rule.featureNames.length);
  if (end < 0 || !scanner.endsToken(end) || (syntax.annotations && hasAscii(bytes, start, 'id='))) return false;
  const written = symbols.internBytes(bytes, start, equals);
  const name = isLiteral ? symbols.literal(written) : written;
  if (name === KnownSymbol.Prob || name === KnownSymbol.Count || rule.featureIndex(name) >= 0) return false;
  rule.keepFeature(name);
  scanner.at = end;
  return true;
}

/** Reads `name=value` pairs up to the end of the record or the next `|||`. */
export function readFeatures(parsed: ParsedRule, syntax: FeatureSyntax): void {
  const { scanner, symbols } = parsed;
  const { bytes, limit } = scanner;
  const separator = syntax.takesSemicolons ? Byte.Semicolon : -1;
  parsed.featuresStart = scanner.at;
  for (let position = 0, bare = 0; scanner.more() && !scanner.takeBars(); position++) {
    const start = scanner.at;
    let equals = start;
    while (equals < limit && bytes[equals] > Byte.Space && bytes[equals] !== Byte.Equals && bytes[equals] !== separator)
      equals++;
    if (takeOrdinary(parsed, start, equals, syntax)) continue;
    let end = equals;
    while (end < limit && bytes[end] > Byte.Space && bytes[end] !== separator) end++;
    scanner.at = end + Number(bytes[end] === separator && end < limit);
    if (end === start) {
      position--;
      continue;
    }
    if (syntax.namesHoldEquals && equals < end) equals = bytes.lastIndexOf(Byte.Equals, end - 1);

    if (equals === end && syntax.unlabelled) {
      const { rule } = parsed;
      const index = rule.featureNames.length;
      addValue(parsed, symbols.intern(syntax.unlabelled(position, bare++)), start, start, end, syntax);
      if (syntax.ofUnlabelled && rule.featureNames.length > index)
        rule.featureValues[index] = syntax.ofUnlabelled(rule.featureValues[index]);
    } else if (equals === end || equals === start) {
      if (reportComment(parsed, start)) return;
      const message = `${quote(scanner.text({ start, end }))} is not a feature. Write name=value with no spaces, such as prob=0.5.`;
      scanner.report('bad-feature', { start, end }, message);
      return;
    } else if (syntax.annotations && hasAscii(bytes, equals + 1, '{{{')) {
      skipBracedText(parsed, equals + 1);
    } else if (!(syntax.annotations && hasAscii(bytes, start, 'id='))) {
      const name = symbols.internBytes(bytes, start, equals);
      addValue(parsed, parsed.isLiteral ? symbols.literal(name) : name, start, equals + 1, end, syntax);
    }
  }
}

/** Names bare values by a prefix and a number. A table has millions, so each name is made once. */
export function numbered(prefix: string): (position: number) => string {
  const names: string[] = [];
  return (position) => (names[position] ??= `${prefix}${position}`);
}
