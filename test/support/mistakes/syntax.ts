import { inRule, replace } from './edits';
import { HOLE, spanAt, spansOf } from './parse';
import { readProject } from './project';

// Slips in the notation of a rule.

/** Replaces one match of a pattern, within the spans that `where` gives, by one of the texts that `texts` gives. */
const slip = (where, pattern, texts) => (rule, random) => {
  const span = random.pick(where(rule).flatMap((each) => spansOf(each, pattern)));
  return span && [replace(span, random.pick(texts(span.text, rule)))];
};

const sourceSide = ({ masked, targetMark }) => [spanAt(0, masked.slice(0, targetMark.start))];
const marks = (rule) => rule.marks;
const features = (rule) => [rule.features];
const variablesOf = (parts) => parts.filter(({ kind }) => kind === 'variable');
const sourceVariables = ({ source }) => variablesOf(source);
const targetVariables = ({ target }) => variablesOf(target);
const variables = (rule) => [...sourceVariables(rule), ...targetVariables(rule)];
const braces = ({ source }) => source.flatMap((part) => part.braces ?? []);
const choices = ({ source }) => source.filter(({ kind }) => kind === 'choice');
const ownLabel = (rule) => [spanAt(0, rule.masked.slice(0, rule.marks[0].start))];
const holes = (rule) =>
  spansOf(spanAt(0, rule.masked), new RegExp(`${HOLE}+`, 'g')).map(({ start, end }) =>
    spanAt(start, rule.text.slice(start, end)),
  );

const lost = () => [''];
const doubled = (text) => [text + text];
const otherNumber = (text) => [Number(text) + 1, Number(text) + 2, Number(text) - 1 || 3, text + text].map(String);

const EITHER = [
  slip(targetVariables, /\d+(?=\]?$)/g, otherNumber),
  slip(targetVariables, /.+/g, (text) => ['', `${text} ${text}`]),
  slip(features, /(?<==)-?[\d.]+/g, (text) => [
    text.includes('.') ? text.replace('.', ',') : `${text},0`,
    text.includes('.') ? text.replace('.', '..') : `${text}..`,
    text.includes('0') ? text.replace('0', 'O') : `${text}o`,
    `${text}.5.`,
    '',
  ]),
  slip(features, /(?<=prob=)0\.\d+/g, (text) => [text.replace('.', '').replace(/^0+1$/, '10'), `-${text}`]),
  slip(features, /=/g, () => [':', '==', ' ', '']),
  slip(braces, /[{}]/g, lost),
  slip(braces, /[{}]/g, (text) => [text + text, text === '{' ? '(' : ')', text === '{' ? '[' : ']']),
  slip(braces, /[=,]/g, (text) => (text === '=' ? [':', '==', ''] : [' ', ';', ',,', '.'])),
  slip(holes, /[{}]/g, lost),
];

const TREE = [
  slip(sourceSide, /\(/g, lost),
  slip(sourceSide, /\)/g, lost),
  slip(sourceSide, /[()]/g, doubled),
  slip(sourceSide, /[()]/g, (text) => (text === '(' ? ['[', '{', '9', ')'] : [']', '}', '0', '('])),
  slip(marks, /->|→/g, () => ['', '-', '>', '- >', '=>', '-->', '<-', '=', '->>']),
  slip(marks, /###/g, () => ['', '#', '##', '####', '|||']),
  slip(sourceVariables, /(?<=^x\d+):/g, () => ['', ';', ' ', '.', '::', ': ']),
  slip(sourceVariables, /(?<=^x)\d+/g, (text) => [...otherNumber(text), '']),
  slip(sourceVariables, /:.+/g, () => ['', ':']),
  slip(variables, /^x/g, () => ['X', '', 'z', 'x ']),
];

const STRING = [
  slip(ownLabel, /[[\]]/g, (text) => ['', '', text + text, text === '[' ? '(' : ')']),
  slip(variables, /[[\]]/g, lost),
  slip(variables, /[[\]]/g, (text) => [text + text, text === '[' ? '{' : '}', text === '[' ? '(' : ')']),
  slip(marks, /.+/g, () => ['||', '||', '|', '||||', '|| |', '///', '->']),
  slip(marks, /.+/g, lost),
  slip(variables, /,(?=\d+\]$)/g, () => ['', ' ', '.', ':', ';', ',,', ', ']),
  slip(sourceVariables, /\d+(?=\]$)/g, (text) => [...otherNumber(text), '']),
  slip(choices, /[()]/g, (text) => ['', '', text + text]),
];

/** The kind of slip is chosen before the rule, so that those of rare constructs come up too. */
export function syntaxError(project, random) {
  const isTree = random.pick(readProject(project).rules)?.isTree;
  const editsFor = random.pick([...EITHER, ...(isTree ? TREE : STRING)]);
  return inRule((rule) => rule.isTree === isTree && editsFor(rule, random))(project, random);
}
