import { mistypeText, otherWord, pickOther, withLine } from './edits';
import { readProject } from './project';

// Mistakes in a word list. Only cells that some rule reads are changed.

/** Changes one filled cell that has one of the roles. */
const inCell = (roles, change) => (project, random) => {
  const grammar = readProject(project);
  const candidates = grammar.lists.flatMap(({ rows, columns }) =>
    columns.flatMap(({ uses, values }, at) => {
      const use = uses.find(({ role }) => roles.includes(role));
      return use ? rows.filter(({ cells }) => cells[at]?.trim()).map((row) => ({ row, at, values, ...use })) : [];
    }),
  );
  const cell = random.pick(candidates);
  if (!cell) return undefined;
  const { row, at } = cell;
  const old = row.cells[at].trim();
  const text = change(old, cell, random, grammar);
  if (text === undefined || text.includes(',')) return undefined;
  const written = row.cells[at].replace(old, () => text);
  return withLine(project, row, row.cells.with(at, written).join(','));
};

export const wordWrong = inCell(['source', 'target'], (text, { values }, random) =>
  random.below(2) === 0 ? mistypeText(text, random) : otherWord(text, values, random),
);

export const valueWrong = inCell(['value', 'label'], (text, { role, attribute, values }, random, grammar) => {
  const labels = values.length > 1 ? values : grammar.labels;
  return pickOther(role === 'value' ? (grammar.attributes.get(attribute) ?? values) : labels, text, random);
});

export const leftEmpty = inCell(['source', 'target', 'value', 'label', 'feature'], () => '');

export function rowMissing(project, random) {
  const row = random.pick(readProject(project).lists.flatMap(({ rows }) => rows));
  return row && withLine(project, row, '');
}
