import { atomEnd, Byte, lineEnd, skipBlanks, type Span } from '../../base/bytes';
import { COMMON_CONVENTIONS, type Conventions } from '../../model/conventions';
import { Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { MODEL_FEATURES, PASS_THROUGH } from '../../model/grammar/weights';
import { Notation } from '../brackets/functional';
import { ONE_LINE } from '../brackets/scanner';
import { numbered, type FeatureSyntax } from '../rules/features';
import { lacksFeatures, misspaced, restOfLine } from '../rules/field-spacing';
import type { ParsedRule } from '../rules/parsed-rule';
import { writeRule } from '../rules/rule-writer';
import { readNonterminal, readStringRule, readTargetAndFeatures, type StringRuleSyntax } from '../rules/string-rule';
import { checkSourceTree } from '../rules/tree-rule';
import type { Dialect, FieldSyntax, Portability, TableShape } from './dialect';
import {
  abortsOnLine,
  featureMatching,
  misnumbered,
  misspelledLink,
  plainProbability,
  renamedLabels,
  unreadableLabel,
} from './portability';

export const SCFG_FEATURES: FeatureSyntax = { annotations: false, unlabelled: numbered('PhraseModel_') };

const LEXER: StringRuleSyntax = { ...SCFG_FEATURES, takesSemicolons: true, keepsLast: true, bracketsWords: true };
const CONVENTIONS: Conventions = {
  ...COMMON_CONVENTIONS,
  decoder: 'cdec',
  orderFeatures: (label, hasWords, hasNodes) => [
    PASS_THROUGH,
    `${PASS_THROUGH}:${label}`,
    `${PASS_THROUGH}_${hasWords ? (hasNodes ? 'Mix' : 'Lexical') : 'Abstract'}`,
  ],
  keepsOrderUnlessRuleDoes: true,
  alwaysGlues: true,
  added: { ofModel: MODEL_FEATURES[1], replacesWordPenalty: true },
  unaryRules: 'anywhere',
  markup: { keepsIds: true, forcesTarget: true, readsLattices: true, annotatesWords: false },
};
const TREE_FIELDS: FieldSyntax = { decoder: 'cdec', empty: 2, last: 2, hasExactHead: true };
const NOT_IN_LABELS = [Byte.Comma, Byte.OpenSquare, Byte.CloseSquare];
/** Its lexer has room for so many tokens on a side, and reads two digits of an index. */
const MOST_TOKENS = 200;
const MOST_VARIABLES = 99;
const SPAN_LIMIT = 10;

function oversized({ rule, span }: ParsedRule): Portability | undefined {
  const leaves =
    rule.isTree && rule.source.length > MOST_TOKENS
      ? rule.source.view().filter((code) => kindOf(code) < Kind.Open)
      : rule.source;
  if (Math.max(leaves.length, rule.target.length) <= MOST_TOKENS && rule.rank <= MOST_VARIABLES) return undefined;
  const refusal = `cannot read more than ${MOST_TOKENS} tokens or ${MOST_VARIABLES} nonterminals on a side`;
  return { ...span, message: `cdec ${refusal}. Split the rule.`, refusal };
}

/** Treeloom ignores what follows the features. cdec takes an alignment there, and in an SCFG a tree after that. */
function laterFields({ scanner: { bytes }, rule, featuresStart, span }: ParsedRule): Portability | undefined {
  const text = featuresStart < 0 ? '' : bytes.toString('latin1', featuresStart, span.end);
  // Of a rule for trees, no more than two such fields reach the lexer.
  const lexed = rule.isTree ? text.split(' ||| ', 2).join(' ||| ') : text;
  const [features, alignment = '', tree = ''] = lexed.split('|||');
  if (alignment.replace(/\d+-\d+/g, '').trim() === '' && /^[ \t]*(\(|$)/.test(tree)) return undefined;
  return {
    start: featuresStart + features.length,
    end: span.end,
    message: 'After the features, cdec takes only an alignment such as 0-0 1-2, and then a tree. Delete the rest.',
  };
}

/** Both forms go through one lexer. */
function lexerPortability(parsed: ParsedRule): Portability | undefined {
  return (
    unreadableLabel(parsed, 'cdec', NOT_IN_LABELS) ??
    oversized(parsed) ??
    laterFields(parsed) ??
    misspelledLink(
      parsed,
      (text) => /[[,]\d+\]$/.test(text),
      (number) => `[${number}]`,
      'cdec aborts on a target nonterminal that has no number.',
    ) ??
    featureMatching(
      parsed,
      /(?<=[ =])[-+]?\.\d\S*|(?<==)(e|10)\^\S*/,
      'cdec aborts on this number. Write it in decimals, with a digit before the point.',
    ) ??
    plainProbability(parsed, 'cdec')
  );
}

function rootPortability({ scanner, rootSpan, featuresStart, span }: ParsedRule): Portability | undefined {
  const label = scanner.text(rootSpan);
  const fault = (refusal: string): Portability => ({
    ...rootSpan,
    message: `cdec ${refusal}. Rename it wherever it stands.`,
    refusal,
  });
  if (label === 'Goal') return fault('keeps the label Goal for itself');
  if (!label.includes('=')) return undefined;
  // The lexer takes a line break and `[NP=` for one more feature of the line above, unless an alignment ends that.
  // A line is checked by itself, so its own alignment has to speak for its neighbour's.
  const isAligned = featuresStart >= 0 && scanner.text({ start: featuresStart, end: span.end }).includes('|||');
  return isAligned ? undefined : fault('cannot read "=" in the label of a rule');
}

function setupFor({ goal, isGlued, hasGlueLabel, hasSentenceMarks, unaryCycle, longestSpan }: TableShape): string[] {
  return [
    goal !== 'S' && `cdec's goal is S unless it is told otherwise. Set goal=${goal} there.`,
    hasGlueLabel &&
      !isGlued &&
      'cdec adds glue even to a grammar that has rules for its goal. Set scfg_no_hiero_glue_grammar=true there.',
    longestSpan > SPAN_LIMIT &&
      `cdec applies a rule to at most ${SPAN_LIMIT} words. For more, raise scfg_max_span_limit there.`,
    hasSentenceMarks &&
      'These rules expect <s> and </s> around the input, which cdec does not add. Add them to its input.',
    unaryCycle &&
      `cdec drops a rule of each unary cycle, such as that of ${unaryCycle[0]}, so it may find fewer translations.`,
  ].filter((notice) => typeof notice === 'string');
}

function portability(bytes: Buffer, record: Span, parsed: ParsedRule | undefined): Portability | undefined {
  const end = lineEnd(bytes, record.start);
  const first = skipBlanks(bytes, record.start);
  if (!parsed) return first < end ? abortsOnLine(bytes, record, 'cdec') : undefined;
  if (first > record.start)
    return {
      start: record.start,
      end: first,
      message: 'cdec takes an indented rule for one of a coarse-to-fine grammar.',
      suggestion: '',
    };
  if (end === bytes.length)
    return { ...parsed.span, message: 'cdec drops a last line that has no line break. Add one.' };
  return (
    misnumbered(
      parsed,
      'cdec aborts unless the source side numbers its nonterminals 1, 2 and so on, in order. Renumber them.',
    ) ??
    rootPortability(parsed) ??
    lexerPortability(parsed)
  );
}

/** Synchronous context-free rules in Treeloom's own `.scfg`: `[X] ||| [X,1] de [X,2] ||| [2] of [1] ||| prob=0.7`. */
export const scfg: Dialect<'cdec'> = {
  name: 'cdec',
  title: 'SCFG',
  extensions: ['.scfg'],
  sample: '[X] ||| the [X,1] ||| le [1] ||| f=1',
  hasTrees: false,
  hasPlainVariables: true,
  indentsRefinements: true,
  claims: (line) => (/^\[\S+\]\s+\|\|\|/.test(line) ? 4 : Number(/^\[.*\|\|\|/.test(line))),
  startsComment: (bytes, at) => bytes[at] === Byte.Percent || bytes[at] === Byte.Hash,
  continuation: ONE_LINE,
  read: (parsed) => readStringRule(parsed, SCFG_FEATURES),
  write: writeRule,
  separators: ['|||', '|||'],
  featureLead: ' ||| ',
  spelling: { firstNumber: 1, padding: '', word: (text) => text, variable: (number, label) => `[${label},${number}]` },
  variableName: (number, label) => (label ? `[${label},${number}]` : `[${number}]`),
  unboundAdvice: () => 'Correct its number, or add it to the source side.',
};

/** The same, in a file that is known to be for cdec. */
export const cdec: Dialect<'cdec'> = {
  ...scfg,
  title: 'cdec',
  extensions: ['.cdec'],
  conventions: CONVENTIONS,
  read: (parsed) => readStringRule(parsed, LEXER),
  portability,
  respelling: renamedLabels('cdec', /[,[\]=]|^Goal$/g),
  setupFor,
};

/** Reads Penn brackets up to `|||`, and answers whether that was there. */
function scanTree(parsed: ParsedRule): boolean {
  const { scanner, source } = parsed;
  const { bytes, limit } = scanner;
  let variables = 0;
  while (scanner.more()) {
    if (scanner.takeBars()) return true;
    const start = scanner.at;
    const isOpen = bytes[start] === Byte.Open;
    const end = (scanner.at = bytes[start] === Byte.Close ? start + 1 : atomEnd(bytes, start + Number(isOpen), limit));
    if (isOpen) source.push(Kind.Open, start, end, start + 1, end);
    else if (bytes[start] === Byte.Close) source.push(Kind.Close, start, end, start, start);
    else if (bytes[start] === Byte.OpenSquare && bytes[end - 1] === Byte.CloseSquare && end - start > 2)
      readNonterminal(parsed, source, start, end, ++variables);
    else source.push(Kind.Word, start, end, start, end);
  }
  return false;
}

function writeTree({ source, target }: Rule, symbols: SymbolTable): string {
  const tree = Array.from(source.view(), (code) => {
    const symbol = symbols.text(valueOf(code));
    return [` ${symbol}`, ` [${symbol}]`, ` (${symbol}`, ')'][kindOf(code)];
  });
  const words = Array.from(target.view(), (code) =>
    kindOf(code) === Kind.Word ? symbols.text(valueOf(code)) : `[${valueOf(code) + 1}]`,
  );
  return [tree.join('').slice(1), '|||', ...words].join(' ');
}

/** cdec writes a tree's leaves out as an SCFG rule, and reads that. */
function barsAsLeaf({ scanner, source }: ParsedRule): Portability | undefined {
  const isBars = (at: number): boolean =>
    scanner.bytes[source.start(at)] === Byte.Bar && scanner.text(source.span(at)) === '|||';
  const index = source.indexesOf(Kind.Word).find(isBars);
  const refusal = 'cannot read the word "|||"';
  return index === undefined ? undefined : { ...source.span(index), message: `cdec ${refusal}. Rename it.`, refusal };
}

function tabInTree({ scanner, span, source }: ParsedRule): Portability | undefined {
  const at = scanner.bytes.subarray(span.start, source.end(source.length - 1)).indexOf(Byte.Tab);
  const message = 'In a tree, cdec takes a tab for part of a word or label. Write a space.';
  return at < 0 ? undefined : { start: span.start + at, end: span.start + at + 1, message, suggestion: ' ' };
}

function treePortability(bytes: Buffer, record: Span, parsed: ParsedRule | undefined): Portability | undefined {
  if (!parsed) {
    const isSkipped = bytes[record.start] === Byte.Hash || lineEnd(bytes, record.start) === record.start;
    return isSkipped ? undefined : abortsOnLine(bytes, record, 'cdec');
  }
  const { source, featuresStart } = parsed;
  if (featuresStart < 0 || restOfLine(bytes, featuresStart).length < TREE_FIELDS.last)
    return lacksFeatures(parsed, TREE_FIELDS);
  const indexed = source.indexesOf(Kind.Variable).find((at) => source.symbolEnd(at) < source.end(at) - 1);
  if (indexed !== undefined)
    return {
      ...source.span(indexed),
      message: 'In a tree, cdec takes the number for part of the label, and never matches this rule.',
    };
  return (
    misspaced(bytes, record.start, parsed, TREE_FIELDS) ??
    tabInTree(parsed) ??
    barsAsLeaf(parsed) ??
    lexerPortability(parsed)
  );
}

/** cdec's tree-to-string rules: `(NP (DT the) [NN]) ||| le [1] ||| R=1`. */
export const cdecTrees: Dialect<'cdec'> = {
  ...scfg,
  title: 'cdec tree-to-string',
  extensions: [],
  sample: '(NP (DT the) [NN]) ||| le [1] ||| f=1',
  hasTrees: true,
  hasPlainVariables: false,
  indentsRefinements: false,
  needsFeature: true,
  fields: TREE_FIELDS,
  claims: (line) => (/^\([^\s()]+\s.*\)\s+\|\|\|/.test(line) ? 6 : 0),
  read: (parsed) => checkSourceTree(parsed, Notation.Table, scanTree(parsed)) && readTargetAndFeatures(parsed, LEXER),
  conventions: CONVENTIONS,
  portability: treePortability,
  write: writeTree,
  variableName: (number) => `[${number}]`,
};
