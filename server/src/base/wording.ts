// Small pieces of messages.

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c"; a long list is cut after `most` items. */
export function listOf(items: readonly string[], most = 8, conjunction = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown[shown.length - 1]}`;
}

export function codePointOf(text: string): string {
  return `U+${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

export function shorten(text: string, most = 40): string {
  if (text.length <= most) return text;
  // Cutting between the halves of a surrogate pair would leave a broken character.
  return `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** A character that passes for a space, or for nothing, is named. Joiners are part of ordinary words. */
export function quote(text: string): string {
  const named = shorten(text).replace(
    /[\u00a0\u00ad\u2000-\u200b\u200e\u200f\u202f\u205f\u2060\u3000\ufeff]/g,
    (found) => `<${codePointOf(found)}>`,
  );
  return `"${named}"`;
}

/** Each is exact. */
export const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

export function formatNumber(value: number, digits = 6): string {
  // An n-best list has many numbers, and toPrecision is slow. Away from a tie, scaling rounds the same way.
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value) || 1));
  const scaled = value * POWERS_OF_TEN[decimals];
  const rounded = Math.round(scaled);
  const isClear = digits <= 12 && Math.abs(scaled - rounded) < 0.49;
  return String(isClear ? rounded / POWERS_OF_TEN[decimals] : Number(value.toPrecision(digits)));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function withLines(old: string, lines: string): string {
  return `${old}${old === '' || old.endsWith('\n') ? '' : '\n'}${lines}`;
}

export function wordsOfText(text: string): string[] {
  // As in the readers, only ASCII separates words.
  return text.split(/[\0- ]+/).filter(Boolean);
}

export function fileName(path: string): string {
  return path.replace(/^.*[\\/]/s, '');
}
