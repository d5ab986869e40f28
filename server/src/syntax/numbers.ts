import { Byte } from '../base/bytes';
import { codePointOf, formatNumber, POWERS_OF_TEN } from '../base/wording';

const INTEGER_DIGITS = 9;
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;

/**
 * Reads the plain decimal that starts here, such as -1.25, into `values[index]`, and returns its end; or -1 if there is none.
 * A result that is stored rather than returned needs no allocation, and tables hold millions of numbers.
 */
export function scanDecimal(bytes: Buffer, start: number, limit: number, values: Float64Array, index: number): number {
  const first = bytes[start] === Byte.Minus ? start + 1 : start;
  // Each part is gathered as a 32-bit integer, which is quicker than a double and exact up to nine digits.
  let whole = 0;
  let fraction = 0;
  let at = first;
  for (let digit; at < limit && (digit = bytes[at] - Byte.Zero) >>> 0 < 10; at++)
    whole = (Math.imul(whole, 10) + digit) | 0;
  const digits = at - first;
  let decimals = 0;
  if (at < limit && bytes[at] === Byte.Dot) {
    for (let digit; ++at < limit && (digit = bytes[at] - Byte.Zero) >>> 0 < 10;)
      fraction = (Math.imul(fraction, 10) + digit) | 0;
    decimals = at - first - digits - 1;
  }
  if (digits + decimals === 0 || digits + decimals >= POWERS_OF_TEN.length) return -1;
  if (digits > INTEGER_DIGITS || decimals > INTEGER_DIGITS) values[index] = Number(bytes.toString('latin1', start, at));
  else {
    // Up to 15 digits, both operands are exact, so one division rounds as a full parser would.
    const scale = POWERS_OF_TEN[decimals];
    values[index] = ((whole * scale + fraction) / scale) * (1 - 2 * (first - start));
  }
  return at;
}

const scanned = new Float64Array(1);

/** A finite decimal number, or NaN. */
export function parseNumber(bytes: Buffer, start: number, end: number): number {
  if (scanDecimal(bytes, start, end, scanned, 0) === end) return scanned[0];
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

/** The number that is meant if the commas can separate thousands. */
export function withoutThousandsSeparators(text: string): string | undefined {
  return /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text) ? text.replaceAll(',', '') : undefined;
}

/** The number that a text nearly is: `−5`, `０.５`, `50%`, `1/2`, `(0.5)`, `O.5` or `0.5f`. */
export function meantNumber(text: string): string | undefined {
  const plain = text
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[٫·。]/g, '.')
    .replace(/^[("'[<“‘~≈=]+|[)"'\]>”’;,]+$|(?<=\d)[fFdL]$|(?<=\d)_(?=\d{3})/g, '')
    .replace(/^(-?)[Oo](?=\.\d)/, '$10')
    .replace(/^--/, '-')
    .replace(/(?<=\d)[x×*]10\^?(?=-?\d+$)/, 'e');
  const [, above, below] = /^(-?[\d.]+)(?:%|[/⁄](\d{1,3}))$/.exec(plain) ?? [];
  const share = Number(above) / Number(below ?? 100);
  if (Number.isFinite(share)) return formatNumber(share);
  return DECIMAL.test(plain) && plain !== text ? plain : undefined;
}

export function numberAdvice(text: string): string {
  const whole = withoutThousandsSeparators(text);
  if (whole !== undefined)
    return `Write ${whole}, with no comma${/^[^,]+,\d+$/.test(text) ? `, or ${text.replace(',', '.')}` : ''}.`;
  if (/^[-+]?\d*,\d+$/.test(text)) return `Write ${text.replace(',', '.')}, with a decimal point.`;
  if (/^[-+]?[\d.]+[,;]$/.test(text)) return `Remove the "${text.slice(-1)}": a space is enough to separate values.`;
  const meant = meantNumber(text);
  const odd = /[^ -~]/.exec(text)?.[0];
  if (meant === undefined) return 'Write a number such as 0.5 or -1.2e-3.';
  return odd ? `It has the character ${codePointOf(odd)}. Write ${meant}.` : `Write ${meant}.`;
}
