import { applyEdits, insert, mistype, removeAll, replace } from './edits';
import { spansOf } from './parse';
import { conditionsOf, distinct } from './project';

// Mistakes in the braces of a rule.

const allConditions = (rule) => rule.source.flatMap(conditionsOf);
const valuesOf = ({ value }) => (value ? spansOf(value, /\??[\p{L}\p{N}_+-]+/gu) : []);
const isTie = ({ text }) => text.startsWith('?');

/** Another declared value, or another of the rule's ties such as ?a. */
export function valueWrong(rule, random, { attributes }) {
  const condition = random.pick(allConditions(rule).filter((each) => valuesOf(each).length > 0));
  if (!condition) return undefined;
  const values = valuesOf(condition);
  const value = random.pick(values);
  const namesakes = allConditions(rule).filter(({ name }) => name.text === condition.name.text);
  const ties = distinct(namesakes.flatMap(valuesOf).flatMap((each) => (isTie(each) ? each.text : [])));
  const candidates = isTie(value) ? ties : (attributes.get(condition.name.text) ?? []);
  const other = random.pick(candidates.filter((candidate) => values.every(({ text }) => text !== candidate)));
  return other && [replace(value, other)];
}

export function leftOut(rule, random) {
  const part = random.pick(rule.source.filter((each) => conditionsOf(each).length > 0));
  if (!part) return undefined;
  const conditions = conditionsOf(part);
  return conditions.length === 1 ? [replace(part.braces, '')] : removeAll(conditions, [random.pick(conditions)]);
}

/** A value, or a tie that the rule has elsewhere. The attribute is mostly one that the label has in other rules. */
export function added(rule, random, { attributes, rules }) {
  const mayHaveBraces = (part) => part === rule.root || part.kind === 'variable';
  const part = rule.isVersion2 && random.pick(rule.source.filter(mayHaveBraces));
  if (!part || part.labels.at(-1).text.endsWith('$')) return undefined;
  const namesIn = (parts) => parts.flatMap(conditionsOf).map(({ name }) => name.text);
  const namesakes = rules
    .flatMap(({ source }) => source)
    .filter(({ labels }) => labels?.[0].text === part.labels[0].text);
  const names = random.below(4) === 0 ? [...attributes.keys()] : distinct(namesIn(namesakes));
  const name = random.pick(names.filter((each) => attributes.has(each) && !namesIn([part]).includes(each)));
  if (!name) return undefined;
  const isTied = allConditions(rule).some(({ text }) => text === name) && random.below(2) === 0;
  const condition = isTied ? name : `${name}=${random.pick(attributes.get(name))}`;
  const { text, end } = part.braces;
  return [text ? insert(end - 1, `,${condition}`) : insert(end, `{${condition}}`)];
}

export function mistyped(rule, random, { attributes }) {
  const condition = random.pick(allConditions(rule));
  if (!condition) return undefined;
  const span = random.pick([condition.name, ...valuesOf(condition).filter((value) => !isTie(value))]);
  const edit = mistype(span, random);
  if (!edit) return undefined;
  const result = applyEdits(span.text, [{ ...edit, start: edit.start - span.start, end: edit.end - span.start }]);
  const declared = span === condition.name ? [...attributes.keys()] : (attributes.get(condition.name.text) ?? []);
  return declared.includes(result) ? undefined : [edit];
}
