/** What the user has chosen in the panel, by the id of what it was chosen in. It outlasts a refresh, but not a new question. */
export const viewState = {
  /** The rank of the translation that is drawn. */
  ranks: new Map<string, number>(),
  pieces: new Map<string, number>(),
  scrolls: new Map<string, number>(),
  /** By the text of an offered rule. */
  chosen: new Map<string, boolean>(),
  fitted: new Map<string, boolean>(),
  drafts: new Map<string, string>(),
};

export function forgetViewState(): void {
  for (const choices of Object.values(viewState)) choices.clear();
}
