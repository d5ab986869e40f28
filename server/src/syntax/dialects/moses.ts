import { Byte, lineEnd, wordEnd, type Span } from '../../base/bytes';
import { escapeMoses, unescapeMoses } from '../../base/escapes';
import { formatNumber, quote } from '../../base/wording';
import { COMMON_CONVENTIONS, type Conventions } from '../../model/conventions';
import { Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../../model/grammar/symbols';
import { LOG_PROB } from '../../model/grammar/weights';
import type { Scanner } from '../brackets/scanner';
import type { TokenList } from '../brackets/token-list';
import { numberAdvice, parseNumber } from '../numbers';
import { numbered } from '../rules/features';
import type { ParsedRule } from '../rules/parsed-rule';
import { dropSentenceMarks } from '../rules/string-rule';
import { scfg } from './cdec';
import type { Dialect, Features, Portability, TableShape } from './dialect';
import { abortsOnLine } from './portability';

/** The least logarithm that Moses gives a score. */
const FLOOR = -100;
const DENSE = /^TranslationModel\d+_\d+$/;

const CONVENTIONS: Conventions = {
  ...COMMON_CONVENTIONS,
  decoder: 'Moses',
  copies: 'unknown',
  confinesVariables: true,
};

/** How a table's scores are written and named. */
interface Scores {
  owner: string;
  nameOf: (position: number) => string;
  areLogarithms: boolean;
}

/** Reads the tokens of one field. `ends` says whether a `|||` followed. */
function readField(scanner: Scanner): { tokens: Span[]; ends: boolean } {
  const tokens: Span[] = [];
  while (scanner.more()) {
    if (scanner.takeBars()) return { tokens, ends: true };
    tokens.push({ start: scanner.at, end: (scanner.at = wordEnd(scanner.bytes, scanner.at, scanner.limit)) });
  }
  return { tokens, ends: false };
}

function isBracketed({ bytes }: Scanner, token: Span | undefined): token is Span {
  return (
    token !== undefined &&
    token.end - token.start > 2 &&
    bytes[token.start] === Byte.OpenSquare &&
    bytes[token.end - 1] === Byte.CloseSquare
  );
}

/** The two labels of `[NP][X]`. A left-hand side has one. */
function labelsIn({ bytes }: Scanner, { start, end }: Span): Span[] {
  const split = bytes.subarray(start, end).indexOf('][');
  return split < 0
    ? [{ start: start + 1, end: end - 1 }]
    : [
        { start: start + 1, end: start + split },
        { start: start + split + 2, end: end - 1 },
      ];
}

/** The one that says more of a source and a target label; nothing if they differ and neither is X. */
function tellingLabel({ scanner, isLiteral }: ParsedRule, [source, target = source]: Span[]): Span | undefined {
  const [a, b] = [scanner.text(source), scanner.text(target)];
  // To Moses itself the two are never one.
  if (isLiteral) return a === 'X' ? target : undefined;
  return b === 'X' || a === b ? source : a === 'X' ? target : undefined;
}

function pushSide(
  parsed: ParsedRule,
  side: TokenList,
  tokens: Span[],
  numberAt: (position: number, token: Span) => number | undefined,
): void {
  const { scanner } = parsed;
  tokens.forEach((token, position) => {
    const { start, end } = token;
    if (!isBracketed(scanner, token)) return side.push(Kind.Word, start, end, start, end);
    const label = tellingLabel(parsed, labelsIn(scanner, token)) ?? { start: start + 1, end: end - 1 };
    const number = numberAt(position, token);
    if (number !== undefined) side.push(Kind.Variable, start, end, label.start, label.end, number);
  });
}

function addFeature({ scanner, rule, symbols }: ParsedRule, name: string, span: Span, isProbability: boolean): void {
  const value = parseNumber(scanner.bytes, span.start, span.end);
  const text = scanner.text(span);
  if (Number.isNaN(value)) scanner.report('bad-number', span, `${quote(text)} is not a number. ${numberAdvice(text)}`);
  else if (isProbability && value < 0)
    scanner.report(
      'bad-probability',
      span,
      `A score of Moses is a probability, but this is ${text}. Write its exponential.`,
    );
  else
    rule.addFeature(
      symbols.intern(name === 'prob' || name === 'count' ? `${name}_` : name),
      isProbability ? Math.max(Math.log(value), FLOOR) : value,
    );
}

function addScore(parsed: ParsedRule, span: Span, position: number, { nameOf, areLogarithms }: Scores): void {
  const equals = areLogarithms ? parsed.scanner.bytes.subarray(span.start, span.end).indexOf(Byte.Equals) : -1;
  if (equals <= 0) return addFeature(parsed, nameOf(position), span, !areLogarithms);
  const name = parsed.scanner.text({ start: span.start, end: span.start + equals });
  addFeature(parsed, name, { start: span.start + equals + 1, end: span.end }, false);
}

function read(parsed: ParsedRule, style: Scores): boolean {
  const { scanner, rootSpan } = parsed;
  const source = readField(scanner);
  if (source.ends) parsed.targetStart = scanner.at;
  const target = readField(scanner);
  if (target.ends) parsed.featuresStart = scanner.at;
  const [scores, alignment, , sparse] = Array.from({ length: 4 }, () => readField(scanner).tokens);
  const left = { start: parsed.span.start, end: source.tokens.at(-1)?.end ?? parsed.span.start };
  if (!target.ends) {
    scanner.report('missing-field', left, 'A rule of Moses has at least three fields: source ||| target ||| scores.');
    return false;
  }

  const heads = [source, target].map(({ tokens }) => tokens.at(-1)).filter((token) => isBracketed(scanner, token));
  if (heads.length === 1)
    scanner.report(
      'missing-label',
      heads[0],
      'Both sides must end with their label, as in [X]; or neither, in a phrase table.',
    );
  if (heads.length === 2) {
    const labels = [source, target].map(({ tokens }) => labelsIn(scanner, tokens.pop() ?? left)[0]);
    // Moses matches a rule by its right-hand side alone.
    const label = parsed.isLiteral ? labels[1] : tellingLabel(parsed, labels);
    Object.assign(rootSpan, label ?? labels[0]);
    if (!label) parsed.rootName = labels.map((span) => scanner.text(span)).join('/');
  } else parsed.rootName = 'X';
  if (source.tokens.length === 0)
    scanner.report('empty-source', left, 'The source side is empty. Give it a word or a nonterminal.');

  // Nonterminals are linked by the alignment alone, so a variable's number is its position on the source side.
  const links = alignment.map((span) => /^(\d+)-(\d+)$/.exec(scanner.text(span))?.slice(1).map(Number) ?? []);
  pushSide(parsed, parsed.source, source.tokens, (position) => position);
  pushSide(parsed, parsed.target, target.tokens, (position, token) => {
    const partner = links.find(([from, to]) => to === position && isBracketed(scanner, source.tokens[from]))?.[0];
    if (partner === undefined)
      scanner.report(
        'missing-link',
        token,
        `The alignment field must link a source nonterminal to this one, as in 0-${position}.`,
      );
    return partner;
  });
  dropSentenceMarks(parsed);
  const isSound = scanner.problems.length === 0;
  scores.forEach((span, position) => addScore(parsed, span, position, style));
  const prefix = parsed.isLiteral ? `${style.owner}_` : '';
  for (let at = 0; at + 1 < sparse.length; at += 2)
    addFeature(parsed, prefix + scanner.text(sparse[at]), sparse[at + 1], false);
  if (sparse.length % 2 === 1) {
    const message = 'A sparse feature is a name and a value, so this is ignored. Give it a value.';
    scanner.report('ignored-feature', sparse[sparse.length - 1], message);
  }
  return isSound;
}

/** `prob`, or the scores of a table from Moses. All other features are sparse. */
function scoreNames(names: string[]): string[] {
  const scores = names.filter((name) => DENSE.test(name)).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return scores.length > 0 ? scores : ['prob'];
}

/** Moses wants the same number of scores on every line, so a rule that lacks one of `dense` has 1 there. */
function writeLine(
  { root, source, target }: Rule,
  symbols: SymbolTable,
  features: Features,
  areLogarithms: boolean,
  dense = ['prob'],
): string {
  const label = (symbol: number): string => escapeMoses(symbols.text(symbol));
  const positions = [...source.view().keys()].filter((at) => kindOf(source.data[at]) === Kind.Variable);
  const spell = (code: number): string => {
    const symbol = valueOf(code);
    if (kindOf(code) !== Kind.Word) return `[X][${label(symbol)}]`;
    return symbol === KnownSymbol.SentenceStart || symbol === KnownSymbol.SentenceEnd
      ? symbols.text(symbol)
      : label(symbol);
  };
  const links: string[] = [];
  const right = Array.from(target.view(), (code, at) => {
    if (kindOf(code) === Kind.Word) return spell(code);
    links.push(`${positions[valueOf(code)]}-${at}`);
    return spell(source.data[positions[valueOf(code)]]);
  });
  const isDense = ([name, value]: Features[number]): boolean => dense.includes(name) && value >= FLOOR;
  const values = new Map(features.filter(isDense));
  const scores = dense
    .map((name) => values.get(name) ?? 0)
    .map((log) => formatNumber(areLogarithms ? log : Math.exp(log), 15));
  const sparse = features
    .filter((feature) => !isDense(feature))
    .map(([name, value]) => `${name === 'prob' ? LOG_PROB : name} ${formatNumber(value, 15)}`);
  const fields = [
    [...Array.from(source.view(), spell), '[X]'],
    [...right, `[${label(root)}]`],
    scores,
    links,
    ...(sparse.length > 0 ? [[], sparse] : []),
  ];
  return fields.flatMap((field, index) => (index > 0 ? ['|||', ...field] : field)).join(' ');
}

function remarksOn(names: string[]): string[] {
  return [
    names.includes('prob') && 'prob has become the score that Moses calls TranslationModel0_0.',
    names.some((name) => name !== 'prob' && !DENSE.test(name)) &&
      "Moses puts the table's name before that of a sparse feature. There, give the weight of f as TranslationModel0_f.",
  ].filter((remark) => typeof remark === 'string');
}

function portability(bytes: Buffer, record: Span, parsed: ParsedRule | undefined): Portability | undefined {
  return parsed ? undefined : abortsOnLine(bytes, record, 'Moses');
}

function setupFor({ goal, isGlued, hasSentenceMarks }: TableShape): string[] {
  const task = isGlued ? 'join X' : `take ${goal}`;
  return hasSentenceMarks
    ? []
    : [
        `Moses's chart decoder has no glue of its own. Give it a table of glue rules that ${task} between <s> and </s>, and set max-chart-span for both tables.`,
      ];
}

/** A line's votes, and its scores if it could be a rule or a phrase. */
function claimOf(line: string): { votes: number; scores: string } {
  const [source, target, scores = ''] = line.split(/\s\|\|\|(?=\s|$)/);
  const endsInLabel = (side: string): boolean => /(^|\s)\[[^\s\]]+\]\s*$/.test(side);
  if (/^\[\S+\]\s*$/.test(source) || target === undefined) return { votes: 0, scores };
  if (endsInLabel(source) && endsInLabel(target) && line.length > source.length + target.length + 4)
    return { votes: 8, scores };
  // Travatar's rules have named scores too.
  if (scores.includes('=') && /^[^\s(]+ ?\(.*\)$| @ \S+$|^\(/.test(source.trimEnd())) return { votes: 0, scores };
  return { votes: /^( +(\w+=)?[-+\d.eE]+)+ *$/.test(scores) ? 2 : 0, scores };
}

/** `[X][X] de [X][X] [X] ||| [X][X] of [X][X] [X] ||| 0.5 0.2 ||| 0-2 2-0`, or a phrase table. `owner` names the scores. */
function mosesOf(owner: string, areLogarithms = false): Dialect<'moses'> {
  const style: Scores = { owner, nameOf: numbered(`${owner}_`), areLogarithms };
  const form: Dialect<'moses'> = {
    ...scfg,
    name: 'moses',
    title: 'Moses',
    extensions: ['.moses'],
    sample: 'the [X][X] [X] ||| le [X][X] [X] ||| 0.5 ||| 1-1',
    needsSentenceMarks: true,
    hasPlainVariables: false,
    pairsLabels: true,
    numericFields: 2,
    indentsRefinements: false,
    portability,
    setupFor,
    conventions: CONVENTIONS,
    scoreName: style.nameOf,
    ownedBy: (other) => mosesOf(other, areLogarithms),
    claims: (line) => claimOf(line).votes,
    // A phrase may start with any word.
    startsComment: (bytes, at) =>
      scfg.startsComment(bytes, at) && !bytes.subarray(at, lineEnd(bytes, at)).includes(' ||| '),
    read: (parsed) => read(parsed, style),
    unescape: (text) => unescapeMoses(text.replace('][', '/')),
    write: (rule, symbols) => writeLine(rule, symbols, [], areLogarithms),
    writeLine: (rule, symbols, features) =>
      writeLine(rule, symbols, features, areLogarithms, scoreNames(features.map(([name]) => name))),
    fittedTo(featureNames) {
      let dense: string[] | undefined;
      return {
        ...form,
        writeLine: (rule, symbols, features) =>
          writeLine(
            rule,
            symbols,
            features,
            areLogarithms,
            (dense ??= scoreNames(featureNames.map((name) => symbols.text(name)))),
          ),
      };
    },
    remarksOn,
    variableName: (number) => `The nonterminal at position ${number}`,
    unboundAdvice: () => 'Correct the alignment field.',
  };
  if (!areLogarithms) return form;
  return Object.assign(form, {
    title: 'Moses with log scores',
    extensions: [],
    sample: 'the cat ||| le chat ||| -0.3',
    portability: undefined,
    conventions: undefined,
    scoreName: undefined,
    claims(line: string, lineCount: number): number {
      const { votes, scores } = claimOf(line);
      // Most lines must show it, so that one wrong score stays an error.
      if (/ -[\d.]|=/.test(scores)) return votes * (lineCount > 1 ? 1.5 : 1.1);
      return /[1-9]/.test(scores) ? votes / 2 : votes;
    },
  });
}

export const moses = mosesOf('TranslationModel0');

/** The same layout, as other programs write it: scores count as they stand, and may have names. */
export const logScores = mosesOf('TranslationModel0', true);
