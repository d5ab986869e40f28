import { Byte, wordEnd, type Span } from '../../base/bytes';
import { COMMON_CONVENTIONS, type Conventions } from '../../model/conventions';
import { unaryStepOf } from '../../model/grammar/layer';
import { Kind, kindOf, targetLabelsOf, valueOf, type Rule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { GLUE, MODEL_FEATURES, UNKNOWN } from '../../model/grammar/weights';
import { Notation } from '../brackets/functional';
import { ONE_LINE } from '../brackets/scanner';
import { readFeatures, type FeatureSyntax } from '../rules/features';
import { lacksFeatures, misspaced } from '../rules/field-spacing';
import type { ParsedRule } from '../rules/parsed-rule';
import { checkTargetField } from '../rules/table-fields';
import { readSourceTree, readTargetToken, treeUnboundAdvice, treeVariableName } from '../rules/tree-rule';
import type { Dialect, FieldSyntax, Portability, TableShape } from './dialect';
import { abortsOnLine, featureMatching, misspelledLink, plainProbability } from './portability';

/** A bare number is a count, as rule extraction leaves it. */
const FEATURES: FeatureSyntax = { annotations: false, unlabelled: () => 'count', namesHoldEquals: true };
const CONVENTIONS: Conventions = {
  ...COMMON_CONVENTIONS,
  decoder: 'Travatar',
  copyFeature: [UNKNOWN, 1],
  copies: 'unlabelled',
  spanLimitOf: 'variable',
  unaryRules: 'limited',
  appliesTablesInOrder: true,
  clashFeature: 'unmatch_trg',
  normalizesForests: true,
  added: { ofModel: MODEL_FEATURES[0] },
};

const FIELDS: FieldSyntax = { decoder: 'Travatar', empty: 2, last: 1 };
/** A source tree is looked up as text. */
const TREE_FIELDS: FieldSyntax = { ...FIELDS, hasExactHead: true };
const SPAN_LIMIT = 20;

/** Reads up to the features, and answers whether there are any. */
function readTarget(parsed: ParsedRule): boolean {
  const { scanner } = parsed;
  let afterAt = false;
  while (scanner.more()) {
    if (scanner.takeBars()) return true;
    if (afterAt) {
      const label = { start: scanner.at, end: (scanner.at = wordEnd(scanner.bytes, scanner.at, scanner.limit)) };
      parsed.targetRoot ||= scanner.text(label);
    } else if (scanner.bytes[scanner.at] === Byte.At && scanner.endsToken(scanner.at + 1)) {
      afterAt = true;
      scanner.at++;
    } else readTargetToken(parsed, false);
  }
  return false;
}

/** Travatar wants every word in quotes, spaces around brackets, and variables counted from 0. */
function write(rule: Rule, symbols: SymbolTable): string {
  const { source, target, root, isTree } = rule;
  const [targetRoot = '', ...ofTarget] = targetLabelsOf(rule)?.map((label) => symbols.text(label)) ?? [];
  const labels: string[] = [];
  const onTarget = isTree ? ofTarget : labels;
  let line = '';
  for (const side of [source, target]) {
    for (let at = 0; at < side.length; at++) {
      const kind = kindOf(side.data[at]);
      const value = valueOf(side.data[at]);
      if (kind === Kind.Close) line += ') ';
      else if (kind === Kind.Word) line += `"${symbols.text(value)}" `;
      else if (kind === Kind.Open) line += `${symbols.text(value)} ( `;
      else if (side === source) line += `x${labels.push(symbols.text(value)) - 1}:${symbols.text(value)} `;
      else line += onTarget[value] ? `x${value}:${onTarget[value]} ` : `x${value} `;
    }
    const label = isTree ? (side === target ? targetRoot : '') : symbols.text(root);
    line += label === '' ? '||| ' : `@ ${label} ||| `;
  }
  return line.slice(0, -1);
}

/** The source side of the SCFG form: words and variables, then `@` and the label. */
function readStringSource(parsed: ParsedRule): boolean {
  const { scanner, source, target, rootSpan } = parsed;
  const { bytes, limit } = scanner;
  while (scanner.more() && parsed.targetStart < 0) {
    if (scanner.takeBars()) parsed.targetStart = scanner.at;
    else if (bytes[scanner.at] === Byte.At && scanner.endsToken(scanner.at + 1)) {
      scanner.at++;
      if (!scanner.more()) break;
      if (scanner.takeBars()) parsed.targetStart = scanner.at;
      else Object.assign(rootSpan, { start: scanner.at, end: (scanner.at = wordEnd(bytes, scanner.at, limit)) });
    } else {
      // Both sides are spelled alike, so the token is read as the target's, and moved.
      readTargetToken(parsed, true);
      const [kind, symbol] = [target.kind(--target.length), target.symbolSpan(0)];
      source.push(kind, target.start(0), target.end(0), symbol.start, symbol.end, target.number(0));
      if (symbol.end === symbol.start)
        scanner.report('missing-label', target.span(0), 'On the source side a variable needs a label, as in x0:X.');
    }
  }
  const whole = {
    start: parsed.span.start,
    end: Math.max(parsed.span.start, parsed.targetStart - 3, source.length > 0 ? source.end(source.length - 1) : 0),
  };
  if (parsed.targetStart < 0)
    scanner.report('missing-field', whole, 'This rule has no "|||". Add it, and then the target side.');
  else if (source.length === 0)
    scanner.report('empty-source', whole, 'The source side is empty. Give it a word or a variable.');
  else if (rootSpan.end === 0)
    scanner.report('missing-label', whole, 'The source side must end with its label, as in "de" x0:X @ X.');
  return scanner.problems.length === 0;
}

function readRest(parsed: ParsedRule): boolean {
  if (!readTarget(parsed)) return checkTargetField(parsed);
  readFeatures(parsed, FEATURES);
  return true;
}

function tokenPortability({ scanner, source, target, rule }: ParsedRule): Portability | undefined {
  const { bytes } = scanner;
  const isSpaced = (start: number, end: number): boolean => end === start + 1 && bytes[start] === Byte.Space;
  let variables = 0;
  for (const side of [source, target]) {
    for (let i = 0; i < side.length; i++) {
      const [kind, place] = [side.kind(i), side.span(i)];
      if (kind === Kind.Word && side.symbolStart(i) === place.start)
        return { ...place, message: 'Travatar takes a word only in quotes.', suggestion: `"${scanner.text(place)}"` };
      if (side === target) continue;
      if (kind === Kind.Variable && side.number(i) !== variables++)
        return {
          ...place,
          message: 'Travatar never matches a rule whose variables are not x0, x1 and so on, in order. Renumber them.',
        };
      if (!rule.isTree) continue;
      if (
        (i > 0 && !isSpaced(side.end(i - 1), place.start)) ||
        (kind === Kind.Open && !isSpaced(side.symbolEnd(i), place.end - 1))
      )
        return {
          ...place,
          message:
            'Travatar loads this rule and never matches it: it needs one space around each bracket and token. Format the file.',
        };
    }
  }
  return undefined;
}

/** In the SCFG form, labels are pairs, and the target side must give its half. */
function labelPortability(parsed: ParsedRule): Portability | undefined {
  const { scanner, rule, span, rootSpan, featuresStart } = parsed;
  const step = unaryStepOf(rule);
  if (step && step.from === step.to) {
    const refusal = 'aborts on a rule that turns a label into itself';
    return { ...span, message: `Travatar ${refusal}. Delete it.`, refusal };
  }
  const unlabelled = misspelledLink(
    parsed,
    (text) => /:./.test(text),
    (number, label) => `x${number}:${label}`,
    'In a rule for sentences, Travatar needs the label of a target variable too.',
  );
  if (unlabelled || parsed.targetRoot) return unlabelled;
  return {
    start: featuresStart - 3,
    end: featuresStart,
    message: 'Travatar never uses a rule for sentences whose target side does not end with its label.',
    suggestion: `@ ${scanner.text(rootSpan)} |||`,
  };
}

function factorMark({ targetRoot, targetStart, span }: ParsedRule): Portability | undefined {
  if (targetRoot !== '|COL|') return undefined;
  const refusal = 'takes the label |COL| for the start of another factor';
  return { start: targetStart, end: span.end, message: `Travatar ${refusal}. Rename it.`, refusal };
}

function portability(bytes: Buffer, record: Span, parsed: ParsedRule | undefined): Portability | undefined {
  if (!parsed) return abortsOnLine(bytes, record, 'Travatar');
  const { isTree } = parsed.rule;
  return (
    tokenPortability(parsed) ??
    (parsed.featuresStart < 0 ? lacksFeatures(parsed, FIELDS) : undefined) ??
    misspaced(bytes, record.start, parsed, isTree ? TREE_FIELDS : FIELDS) ??
    factorMark(parsed) ??
    (isTree ? undefined : labelPortability(parsed)) ??
    featureMatching(
      parsed,
      /(?<==)(e|10)\^\S*/,
      'Travatar reads only the digits at the start of this value. Write the number itself.',
    ) ??
    featureMatching(
      parsed,
      /(?<= )[^\s=]+(?= |$)/,
      'Travatar aborts on a feature with no name. Treeloom takes it for a count.',
    ) ??
    plainProbability(parsed, 'Travatar')
  );
}

function setupForTrees({ mostChildren, hasTargetLabels }: TableShape): string[] {
  return [
    mostChildren > 2 &&
      'Travatar binarizes its input by default, and would never match a node with more than two children. Set binarize to none there.',
    hasTargetLabels && 'Travatar ignores target labels by default. Set consider_trg to true there.',
  ].filter((notice) => typeof notice === 'string');
}

function setupForStrings({ goal, isGlued, hasSentenceMarks, unaryCycle, longestSpan }: TableShape): string[] {
  const glue = [`x0:X @ ${goal}`, `x0:${goal} x1:X @ ${goal}`].map(
    (side, at) => `${side} ||| ${side} ||| ${GLUE}=${at}`,
  );
  return [
    'Travatar reads rules for sentences only with tm_storage set to fsm and in_format to word.',
    goal !== 'S' && `Travatar's goal is S unless it is told otherwise. Set root_symbol to ${goal} there.`,
    isGlued &&
      `Travatar adds no glue, and no rule here makes ${goal}, so it would translate nothing. Add a second tm_file, with a hiero_span_limit of its own, that has the lines "${glue[0]}" and "${glue[1]}".`,
    longestSpan === Infinity &&
      `Travatar lets a variable cover at most ${SPAN_LIMIT} words. For more, raise hiero_span_limit there.`,
    hasSentenceMarks &&
      'These rules expect <s> and </s> around the input, which Travatar does not add. Add them to its input.',
    unaryCycle &&
      `Travatar fails on a cycle of unary rules, such as that of ${unaryCycle[0]}. Delete one of its rules.`,
  ].filter((notice) => typeof notice === 'string');
}

/** Travatar's tree-to-string tables: `vp ( vbd ( "saw" ) x0:np ) ||| x0 "o" "mita" ||| p=1`. */
export const travatar: Dialect<'travatar'> = {
  name: 'travatar',
  title: 'Travatar',
  extensions: ['.travatar'],
  sample: 'NP ( DT ( "the" ) x0:NN ) ||| "le" x0 ||| p=1',
  hasTrees: true,
  hasPlainVariables: true,
  hasTargetLabels: true,
  needsGroups: true,
  needsFeature: true,
  fields: TREE_FIELDS,
  conventions: CONVENTIONS,
  setupFor: setupForTrees,
  claims(line) {
    if (!/^[^([]+\(.*\s\|\|\|(\s|$)/.test(line)) return 0;
    return /^\S+ ?\(.*("|x\d+:)\S* ?\).*\|\|\|/.test(line) ? 7 : 1;
  },
  startsComment: (bytes, at) => bytes[at] === Byte.Percent,
  continuation: ONE_LINE,
  resumes: true,
  read: (parsed) => readSourceTree(parsed, Notation.Table) && readRest(parsed),
  portability,
  write,
  separators: ['|||', '|||'],
  featureLead: ' ',
  spelling: {
    firstNumber: 0,
    padding: ' ',
    word: (text) => `"${text}"`,
    variable: (number, label) => `x${number}:${label}`,
  },
  variableName: treeVariableName,
  unboundAdvice: treeUnboundAdvice,
};

/** Its SCFG tables: `x0:X "de" x1:X @ X ||| x1:X "of" x0:X @ X ||| p=1`. */
export const travatarStrings: Dialect<'travatar'> = {
  ...travatar,
  title: 'Travatar SCFG',
  extensions: [],
  sample: '"the" x0:X @ X ||| "le" x0:X @ X ||| p=1',
  hasTrees: false,
  hasPlainVariables: false,
  claims: (line) => (/^(("\S+"|x\d+:\S+)\s+)+@\s+\S+\s+\|\|\|/.test(line) ? 8 : 0),
  pairsLabels: true,
  fields: FIELDS,
  setupFor: setupForStrings,
  resumes: false,
  read: (parsed) => readStringSource(parsed) && readRest(parsed),
};
