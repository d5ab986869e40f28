/** Egret marks some labels with `^g`. */
export function withoutEgretMark(label: string): string {
  return label.length > 2 && label.endsWith('^g') ? label.slice(0, -2) : label;
}

/** A label with fewer and fewer of its function tags and indexes: `NP-SBJ-1`, `NP-SBJ`, `NP`. `-LRB-` has none. */
export function shorterForms(label: string): string[] {
  const unmarked = withoutEgretMark(label);
  if (unmarked !== label) return [label, ...shorterForms(unmarked.replace(/(\^g)+$/, ''))];
  const forms = [label];
  if (label.startsWith('-')) return forms;
  for (let at = label.length - 2; at > 0; at--)
    if (label[at] === '-' || label[at] === '=') forms.push(label.slice(0, at));
  return forms;
}

/** The longest form that is known, or else the label itself. */
export function knownForm(label: string, isKnown: (form: string) => boolean): string {
  const forms = shorterForms(label);
  return forms.length === 1 ? label : (forms.find(isKnown) ?? label);
}
