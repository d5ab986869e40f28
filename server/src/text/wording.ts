export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c"; a long list is cut after `most` items. */
export function listOf(items: readonly string[], most = 8, conjunction = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown[shown.length - 1]}`;
}

export function shorten(text: string, most = 40): string {
  if (text.length <= most) return text;
  // Cutting between the halves of a surrogate pair would leave a broken character.
  return `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function quote(text: string): string {
  return `"${shorten(text)}"`;
}

export function formatNumber(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
