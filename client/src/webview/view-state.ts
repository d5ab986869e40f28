import type { SavedQuery } from '../translate/panel-messages';
import { fieldsOf, isIndex } from '../translate/saved-query';
import { isFigureState } from './drawing/figure-state';
import { host } from './host';

let query: SavedQuery | undefined;

function save(): void {
  const choices = Object.entries(viewState).map(([name, map]) => [name, Object.fromEntries<unknown>(map)] as const);
  host.setState({ query, choices: Object.fromEntries(choices) });
}

/** A map that is stored with the webview. */
class Choices<Value> extends Map<string, Value> {
  constructor(private readonly isValue: (value: unknown) => value is Value) {
    super();
  }

  override set(key: string, value: Value): this {
    super.set(key, value);
    saveSoon();
    return this;
  }

  /** What was stored may be damaged, or of another version. */
  load(stored: unknown): void {
    this.clear();
    for (const [key, value] of Object.entries(fieldsOf(stored))) if (this.isValue(value)) super.set(key, value);
  }
}

let isSaveDue = false;

function saveSoon(): void {
  if (isSaveDue) return;
  isSaveDue = true;
  queueMicrotask(() => {
    isSaveDue = false;
    save();
  });
}

/** What the user has chosen in the panel, by the id of what it was chosen in. It outlasts a refresh and a reload, but not a new query. */
export const viewState = {
  /** The rank of the translation that is drawn. */
  ranks: new Choices(isIndex),
  pieces: new Choices(isIndex),
  scrolls: new Choices(isIndex),
  figures: new Choices(isFigureState),
  /** By the text of an offered rule. */
  chosen: new Choices((value) => typeof value === 'boolean'),
  drafts: new Choices((value) => typeof value === 'string'),
};

/** Stores the query. If it is the one that was stored before, its choices come back. */
export function useQuery(next: SavedQuery): void {
  if (next.id !== query?.id) {
    const stored = fieldsOf(host.getState());
    const choices = fieldsOf(fieldsOf(stored.query).id === next.id ? stored.choices : undefined);
    for (const [name, map] of Object.entries(viewState)) map.load(choices[name]);
  }
  query = next;
  save();
}

/** Gives an element, once it is in the page, the vertical position that the last one with this id had. */
export function keepScroll(id: string, element: Element, source: EventTarget = element): void {
  queueMicrotask(() => (element.scrollTop = viewState.scrolls.get(id) ?? 0));
  source.addEventListener('scroll', () => viewState.scrolls.set(id, Math.round(element.scrollTop)));
}
