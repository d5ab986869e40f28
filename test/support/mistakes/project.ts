import { posix } from 'node:path';
import { ESCAPE, HOLE, parseRule, spanAt, spansOf } from './parse';

// What a project holds: its rules, its lists, and the words, labels and attributes that a mistake may draw on.

export const distinct = (items) => [...new Set(items)];
export const isLiteral = (text) => !text.includes(HOLE) && !text.includes(ESCAPE);
export const wordsOf = (parts) => parts.flatMap((part) => part.words ?? []);
export const labelsOf = (parts) => parts.flatMap((part) => part.labels ?? []);

/** The conditions in the braces of a node or a variable, such as gen=f, each with its name and its value. */
export function conditionsOf({ braces }) {
  return spansOf(braces ?? spanAt(0, ''), /[^\s{},]+/g).map((span) => {
    const [name, value] = spansOf(span, /[^=]+/g);
    return { ...span, name, value };
  });
}

const DIRECTIVE = /^@(treeloom|attribute|for|end|include|class|allow|rewrite|text)(?!\S)/;

function readGrammar(file, content, { rules, attributes }) {
  let context = { isTree: file.endsWith('.xrs'), isVersion2: false, lists: [] };
  for (const [index, text] of content.split(/\r?\n/).entries()) {
    const [first, name, ...values] = text.replace(/\s[%#].*/, '').match(/\S+/g) ?? [];
    if (!first || /^\s*[%#]/.test(text)) continue;
    if (!DIRECTIVE.test(first)) rules.push({ file, line: index + 1, ...parseRule(text, context) });
    else if (first === '@treeloom') context = { ...context, isVersion2: true };
    else if (first === '@attribute') attributes.set(name, values);
    else if (first === '@end') context = { ...context, lists: context.lists.slice(0, -1) };
    else if (first === '@for') context = { ...context, lists: [...context.lists, posix.join(file, '..', name)] };
  }
}

/** How a rule uses a hole at some position: { role }, with the attribute's name if the role is "value". */
function useAt(rule, position) {
  const holds = ({ start, end }) => start <= position && position < end;
  const condition = rule.source.flatMap(conditionsOf).find(holds);
  if (condition) return { role: 'value', attribute: condition.name.text };
  if (labelsOf([...rule.source, ...rule.target]).some(holds)) return { role: 'label' };
  if (wordsOf(rule.source).some(holds)) return { role: 'source' };
  return { role: wordsOf(rule.target).some(holds) ? 'target' : 'feature' };
}

function readList(file, content, rules) {
  const [header, ...rows] = content
    .split(/\r?\n/)
    .map((text, index) => ({ file, line: index + 1, cells: text.split(',') }))
    .filter(({ cells }) => cells.some((cell) => cell.trim()));
  const uses = rules
    .filter(({ lists }) => lists.includes(file))
    .flatMap((rule) =>
      [...rule.text.matchAll(/\$\{?([\p{L}\d_]+)/gu)].map((hole) => ({
        name: hole[1].toLowerCase(),
        ...useAt(rule, hole.index),
      })),
    );
  const usesOf = (title) => uses.filter(({ name }) => name === title.trim().toLowerCase().replaceAll(' ', '_'));
  const columns = header.cells.map((title, at) => ({
    uses: usesOf(title),
    values: distinct(rows.map(({ cells }) => cells[at]?.trim()).filter(Boolean)),
  }));
  return { rows, columns };
}

/** Whether a word can be written in any rule without quotes or escapes. */
const isPlain = (word) => isLiteral(word) && !/[()[\]{}|$\\"]|.[,=]|=.|^(x\d+(:.*)?|->|→|###|&\+)$/.test(word);

function read({ files }) {
  const found = { rules: [], attributes: new Map() };
  for (const [file, content] of Object.entries(files))
    if (/\.(xrs|scfg)$/.test(file)) readGrammar(file, content, found);
  const { rules } = found;
  const lists = distinct(rules.flatMap((rule) => rule.lists))
    .filter((file) => Object.hasOwn(files, file))
    .map((file) => readList(file, files[file], rules));
  const cellsAs = (role) =>
    lists
      .flatMap(({ columns }) => columns)
      .flatMap(({ uses, values }) => (uses.some((use) => use.role === role) ? values : []));
  const wordsOn = (side) =>
    distinct([
      ...rules.flatMap((rule) => wordsOf(rule[side]).map(({ text }) => text)),
      ...cellsAs(side).flatMap((cell) => cell.split(' ')),
    ]).filter(isPlain);
  const written = rules.flatMap(({ source }) => labelsOf(source).map(({ text }) => text));
  const labels = distinct([...written, ...cellsAs('label')]).filter(isLiteral);
  return { ...found, lists, labels, words: { source: wordsOn('source'), target: wordsOn('target') } };
}

const READ = new WeakMap();

/** A project is read once, so its files must not change afterwards. */
export function readProject(project) {
  if (!READ.has(project)) READ.set(project, read(project));
  return READ.get(project);
}
