import { Byte, isDigit } from '../text/bytes';

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;

/** A finite decimal number, or NaN. */
export function parseNumber(bytes: Buffer, start: number, end: number): number {
  const negative = bytes[start] === Byte.Minus;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  let at = negative ? start + 1 : start;
  for (; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) {
      mantissa = mantissa * 10 + (byte - Byte.Zero);
      digits++;
    } else if (byte === Byte.Dot && point < 0) point = digits;
    else break;
  }
  // Up to 15 digits, both operands are exact, so one division rounds as a full parser would.
  if (at === end && digits > 0 && digits < POWERS_OF_TEN.length) {
    const value = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
    return negative ? -value : value;
  }
  const text = bytes.toString('latin1', start, end);
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The natural logarithm of `e^x` or `10^x`, or NaN. */
export function parseLogOfPower(bytes: Buffer, start: number, end: number): number {
  const base = /^(e|10)\^/.exec(bytes.toString('latin1', start, Math.min(end, start + 3)));
  if (!base) return NaN;
  return parseNumber(bytes, start + base[0].length, end) * (base[1] === 'e' ? 1 : Math.LN10);
}

/** A variable's number. One too large for an integer wraps around, the same way on both sides of a rule. */
export function parseIndex(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = (Math.imul(value, 10) + bytes[at] - Byte.Zero) & 0x7fffffff;
  return value;
}

export function numberAdvice(text: string): string {
  if (/^[-+]?\d*,\d+$/.test(text)) return `Write ${text.replace(',', '.')}, with a decimal point.`;
  if (/^[-+]?[\d.]+[,;]$/.test(text)) return `Remove the "${text.slice(-1)}": a space is enough to separate values.`;
  return 'Write a number such as 0.5 or -1.2e-3.';
}
