import { TABS, type SavedQuery } from './panel-messages';

const VIEWS: Record<SavedQuery['view'], unknown> = {
  translation: true,
  trees: true,
  rule: true,
  alignment: true,
  ...TABS,
};

export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? { ...value } : {};
}

function isView(value: unknown): value is SavedQuery['view'] {
  return typeof value === 'string' && Object.hasOwn(VIEWS, value);
}

export function isIndex(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

/** The query in a webview's stored state, which may be damaged, or of another version. */
export function savedQueryIn(state: unknown, schemes = ['file']): SavedQuery | undefined {
  const { id, view, uri, start, end, expect, typed, seed } = fieldsOf(fieldsOf(state).query);
  if (typeof id !== 'string' || !isView(view) || typeof uri !== 'string') return undefined;
  // Opening a document of another scheme would run some other extension's code.
  if (![...schemes, 'untitled'].some((scheme) => uri.startsWith(`${scheme}:`))) return undefined;
  if (!isIndex(start) || !isIndex(end) || start > end) return undefined;
  const [asked, text] = [expect, typed].map((value) => (typeof value === 'string' ? value : undefined));
  return { id, view, uri, start, end, expect: asked, ...(text && { typed: text }), ...(isIndex(seed) && { seed }) };
}
