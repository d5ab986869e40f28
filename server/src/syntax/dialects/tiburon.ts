import { Byte, hasAscii, isBracket, isSpace, skipBlanks, wordEnd } from '../../base/bytes';
import { formatNumber, quote } from '../../base/wording';
import { Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../../model/grammar/symbols';
import { ONE_LINE } from '../brackets/scanner';
import { checkBalance, checkNodes } from '../brackets/tree-shape';
import { numberAdvice, parseNumber } from '../numbers';
import { restOfLine } from '../rules/field-spacing';
import type { ParsedRule } from '../rules/parsed-rule';
import { joinTree, writeRule } from '../rules/rule-writer';
import type { Dialect, Features } from './dialect';
import { endsInMark, QUOTING, showsStringTarget, symbolPortability, UNQUOTING } from './tiburon-symbols';

/** The state of a grammar that had none. */
export const ONLY_STATE = 'q';
const LONGEST_WEIGHT = 100;
/** What can only be `state.variable`. `3.5` and `Mr.` are words that lack their quotes. */
const CALL = /^("[^"]+"|[A-Za-z_][^.]*)\.[A-Za-z_][^.]*$/;

function endsSymbol(bytes: Buffer, at: number): boolean {
  return isSpace(bytes[at]) || isBracket(bytes[at]) || bytes[at] === Byte.Percent || hasAscii(bytes, at, '->');
}

/** Quotes stay part of a symbol, and may hold spaces. */
function symbolEnd({ scanner: { bytes, limit } }: ParsedRule, at: number): number {
  for (; at < limit && !endsSymbol(bytes, at); at++) {
    if (bytes[at] !== Byte.Quote) continue;
    let close = at + 2;
    while (close < limit && bytes[close] !== Byte.Quote && bytes[close] !== Byte.LineFeed) close++;
    if (bytes[close] === Byte.Quote && bytes[at + 1] !== Byte.LineFeed) at = close;
  }
  return at;
}

/** Moves to the next token, short of a comment. */
function more({ scanner }: ParsedRule): boolean {
  return scanner.more() && scanner.bytes[scanner.at] !== Byte.Percent;
}

/** The offset of a mark that has text before it, and is not in quotes; or -1. */
function markIn({ scanner: { bytes } }: ParsedRule, start: number, end: number, mark: Byte): number {
  const token = bytes.subarray(start, end);
  const found = token.indexOf(
    mark,
    token[0] === Byte.Quote ? Math.max(token.indexOf(Byte.Quote, 2), 0) || token.length : 0,
  );
  return found > 0 ? start + found : -1;
}

/** Where the `# 0.5`, `@ 3` or both start that end the rule, or -1. They need no space before them. */
function weightStart({ scanner: { bytes, at } }: ParsedRule): number {
  const rest = restOfLine(bytes, at).split('%')[0].trimEnd();
  const from = Math.max(0, rest.length - LONGEST_WEIGHT);
  const found = rest.slice(from).search(/(#\s*[-+]?\.?\d[\d.eE+-]*(\s*@\s*\d+)?|@\s*\d+)$/);
  return found < 0 ? -1 : at + from + found;
}

/** A variable has any name, so its number is the name's symbol. */
function numberOf({ scanner, symbols }: ParsedRule, start: number, end: number): number {
  return symbols.internBytes(scanner.bytes, start, end);
}

/** Reads up to the arrow, and answers whether it was there. */
function scanSource(parsed: ParsedRule): boolean {
  const { scanner, source } = parsed;
  const { bytes } = scanner;
  while (more(parsed)) {
    const start = scanner.at;
    if (hasAscii(bytes, start, '->')) {
      parsed.targetStart = scanner.at += 2;
      return true;
    }
    if (isBracket(bytes[start])) {
      source.push(bytes[start] === Byte.Open ? Kind.Open : Kind.Close, start, ++scanner.at, start, start);
      continue;
    }
    const end = (scanner.at = symbolEnd(parsed, start));
    const colon = markIn(parsed, start, end, Byte.Colon);
    if (colon >= 0) source.push(Kind.Variable, start, end, colon + 1, end, numberOf(parsed, start, colon));
    else if (bytes[skipBlanks(bytes, end)] === Byte.Open)
      source.push(Kind.Open, start, (scanner.at = skipBlanks(bytes, end) + 1), start, end);
    else source.push(Kind.Word, start, end, start, end);
  }
  return false;
}

/** Reads `# weight`, or `@ n`, whose number is ignored. */
function readWeight(parsed: ParsedRule): void {
  const { scanner, rule } = parsed;
  const mark = scanner.at++;
  const start = more(parsed) ? scanner.at : mark;
  const token = Math.max(start + 1, symbolEnd(parsed, start));
  const tie = markIn(parsed, start, token, Byte.At);
  const end = (scanner.at = tie < 0 ? token : tie);
  const weight = parseNumber(scanner.bytes, start, end);
  const text = scanner.text({ start, end });
  if (scanner.bytes[mark] === Byte.At) return;
  if (Number.isNaN(weight))
    scanner.report(
      'bad-number',
      { start, end },
      `${quote(text)} is not a number, which a weight must be. ${numberAdvice(text)}`,
    );
  else if (weight < 0)
    scanner.report(
      'bad-probability',
      { start, end },
      `A weight is at least 0, but this is ${text}. If it is a logarithm, write its exponential.`,
    );
  else if (rule.featureNames.length === 0) rule.addFeature(KnownSymbol.Prob, Math.log(weight));
}

function readTarget(parsed: ParsedRule): void {
  const { scanner, source, target } = parsed;
  const { bytes, limit } = scanner;
  const bound = source.indexesOf(Kind.Variable).map((index) => source.number(index));
  const weight = weightStart(parsed);
  while (more(parsed)) {
    const start = scanner.at;
    const isMark = bytes[start] === Byte.Hash || bytes[start] === Byte.At;
    // Before the weight, only a mark by itself is none of a word.
    if (
      isMark &&
      ((weight >= 0 && start >= weight) || scanner.endsToken(start + 1) || (weight < 0 && bytes[start] === Byte.Hash))
    ) {
      readWeight(parsed);
      continue;
    }
    const end = (scanner.at = Math.min(symbolEnd(parsed, start), weight > start ? weight : limit));
    if (end === start) {
      const span = { start, end: (scanner.at = wordEnd(bytes, start, limit)) };
      if (isBracket(bytes[start]))
        return scanner.report(
          'unquoted-bracket',
          span,
          'The target side must be a string: rules that make trees are not read. Quote a bracket that is a word.',
        );
      return scanner.report('extra-arrow', span, 'This rule already has an arrow. Put each rule on its own line.');
    }
    const dot = markIn(parsed, start, end, Byte.Dot);
    const text = dot < 0 ? '' : scanner.text({ start, end });
    if (dot >= 0 && (/\.x\d+$/.test(text) || CALL.test(text) || bound.includes(numberOf(parsed, dot + 1, end))))
      target.push(Kind.Variable, start, end, start, dot, numberOf(parsed, dot + 1, end));
    else if (!(end - start === 3 && hasAscii(bytes, start, '*e*'))) target.push(Kind.Word, start, end, start, end);
  }
}

function read(parsed: ParsedRule): boolean {
  const { scanner, source, target, rootSpan } = parsed;
  const start = scanner.at;
  const end = symbolEnd(parsed, start);
  const dot = markIn(parsed, start, end, Byte.Dot);
  scanner.at = dot < 0 ? end : dot + 1;
  if (dot < 0 && end > start && !more(parsed)) {
    // The start state is a rule that hands the whole input to it.
    parsed.rootName = '';
    source.push(Kind.Variable, start, start, start, start, 0);
    target.push(Kind.Variable, start, end, start, end, 0);
    return true;
  }
  if (dot < 0) {
    scanner.report(
      'missing-label',
      { start, end: Math.max(end, start + 1) },
      'A rule starts with its state and a dot, as in q.NN(cat) -> chat.',
    );
    return false;
  }
  Object.assign(rootSpan, { start, end: dot });
  const hasArrow = scanSource(parsed);
  const left = { start, end: source.length > 0 ? source.end(source.length - 1) : dot + 1 };
  if (source.length === 0)
    scanner.report('empty-source', left, 'The state must be followed by a tree, a word or a variable.');
  else if (!hasArrow) scanner.report('missing-arrow', left, 'This rule has no "->". Add it after the source side.');
  else if (
    checkBalance(scanner, source) &&
    checkNodes(scanner, source, false, 'Write the label before the bracket.') < source.length
  )
    scanner.report('stray-text', left, 'The source side must be one tree, one word or one variable.');
  if (hasArrow) readTarget(parsed);
  return scanner.problems.length === 0;
}

/** A rule with no state is written in the only one. */
function write(rule: Rule, symbols: SymbolTable): string {
  if (rule.hasStates) return writeRule(rule, symbols);
  let variables = 0;
  const tree = Array.from(rule.source.view(), (code) => {
    const symbol = symbols.text(valueOf(code));
    if (kindOf(code) === Kind.Variable) return `x${variables++}:${symbol}`;
    if (kindOf(code) === Kind.Open) return `${symbol}(`;
    return kindOf(code) === Kind.Word ? symbol : ')';
  });
  const words = Array.from(rule.target.view(), (code) =>
    kindOf(code) === Kind.Word ? symbols.text(valueOf(code)) : `${ONLY_STATE}.x${valueOf(code)}`,
  );
  return `${ONLY_STATE}.${joinTree(rule.source.view(), tree)} -> ${words.join(' ') || '*e*'}`;
}

/** A rule has one weight, which takes in all its features. */
function writeLine(rule: Rule, symbols: SymbolTable, features: Features): string {
  const score = features.reduce((sum, [, value]) => sum + value, 0);
  const line = write(rule, symbols);
  const isBare = score === 0 && !(line.includes('->') && endsInMark(line));
  return isBare ? line : `${line} # ${formatNumber(Math.exp(score), 15)}`;
}

/** Tiburon's tree-to-string transducers: `q.S(x0:NP x1:) -> r.x1 wa q.x0 # 0.4`. */
export const tiburon: Dialect<'tiburon'> = {
  name: 'tiburon',
  title: 'Tiburon',
  extensions: ['.tiburon'],
  sample: 'q.NP(DT(the) x0:) -> le q.x0',
  hasTrees: true,
  hasStates: true,
  hasPlainVariables: false,
  claims: (line) => (/^("[^"]+"|[^\s.()"[]+)\.\S.*->/.test(line) && !/ (###|\|\|\|) /.test(line) ? 8 : 0),
  startsComment: (bytes, at) => bytes[at] === Byte.Percent,
  continuation: ONE_LINE,
  respelling: QUOTING,
  plainSpelling: UNQUOTING,
  canLead: showsStringTarget,
  read,
  portability: (_bytes, _record, parsed) => parsed && symbolPortability(parsed),
  write,
  writeLine,
  remarksOn: (names) =>
    names.some((name) => name !== 'prob')
      ? ['Tiburon has one weight for a rule. It is made of all the features, each at weight 1.']
      : [],
  separators: ['->', '#'],
  featureLead: ' # ',
  spelling: { firstNumber: 0, padding: '', word: (text) => text, variable: (number, label) => `x${number}:${label}` },
  variableName: (number) => `x${number}`,
  unboundAdvice: () => 'Bind it on the source side with a colon, as in x0: or x0:NP; or if it is a word, quote it.',
};
