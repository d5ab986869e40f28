import { Byte, hasAscii, lineEnd, nextLine, skipBlanks, textOf, trimEnd, type Span } from '../../base/bytes';
import { isError } from '../../base/codes';
import { shiftProblem, type Problem } from '../../base/diagnostics';
import { encodingProblem } from '../../base/encoding';
import { limits } from '../../base/limits';
import { slipBetween } from '../../base/spelling';
import { wordPattern } from '../../base/word-pattern';
import { listOf } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import { SymbolTable } from '../../model/grammar/symbols';
import { holesIn, literalOf } from '../../model/grammar/template';
import { ONE_LINE } from '../brackets/scanner';
import type { TokenList } from '../brackets/token-list';
import { scfg, SCFG_FEATURES } from '../dialects/cdec';
import type { Features } from '../dialects/dialect';
import { FEATURES, xrs } from '../dialects/xrs';
import { readFeatures } from '../rules/features';
import { lengthProblemOfRule, ParsedRule } from '../rules/parsed-rule';
import { blameJoinedNonterminals, reportVariables } from '../rules/variable-checks';
import type { AuthoredRule, Item, RuleContext, RuleReading } from './authored-rule';
import { directiveAt, DIRECTIVES } from './directives';
import { ItemReader } from './items';
import { reportMisplacedAttributes } from './misplaced';
import { plainFormOf } from './plain-form';
import { TermReader } from './terms';

// Reads a rule or an open class of version 2.

const CLASS_SHAPE = 'Write @class LABEL /PATTERN/, such as @class NUM /[0-9]+/.';
const CLASS_LINE = /^(\s*@class\s+)((?:[^\s{]|\{[^}]*\})+)\s+\/(.+?)\/(\s+(?:###|\|\|\|)(?!\S)|\s*$)/d;
/** The words of the plain form are interned nowhere, so these only ever hold the names of features. */
const PLAIN = [scfg, xrs].map((dialect) => new ParsedRule(new SymbolTable(), dialect.continuation));
const FEATURES_ONLY = new ParsedRule(new SymbolTable(), ONE_LINE);
const KEPT = 20_000;
const readings = new Map<string, RuleReading>();

function indentOf(bytes: Buffer, line: number): number {
  return skipBlanks(bytes, line) - line;
}

/** The end of the last line that the rule which starts here may go on in, and the furthest offset that was looked at. */
function extentOf(bytes: Buffer, start: number, hasTrees: boolean): { end: number; horizon: number } {
  let end = lineEnd(bytes, start);
  if (!hasTrees || (bytes[skipBlanks(bytes, start)] === Byte.At && directiveAt(bytes, skipBlanks(bytes, start))))
    return { end, horizon: end };
  const indent = indentOf(bytes, start);
  for (let line = end + 1; line < bytes.length; line = nextLine(bytes, line)) {
    const [first, last] = [skipBlanks(bytes, line), lineEnd(bytes, line)];
    if (first === last || bytes[first] === Byte.Percent || hasAscii(bytes, first, '$$$')) continue;
    if (first - line <= indent || directiveAt(bytes, first) || end - start > limits.ruleBytes)
      return { end, horizon: last };
    end = last;
  }
  return { end, horizon: bytes.length };
}

function emptyItem(span: Span): Item {
  return { ...span, kind: Kind.Open, symbol: span, number: 0, labels: [], tests: [] };
}

class RuleReader {
  private readonly reader: TermReader;
  private readonly parsed: ParsedRule;

  constructor(
    text: string,
    private readonly context: RuleContext,
  ) {
    this.reader = new TermReader(text, context.isInTemplate);
    this.parsed = PLAIN[Number(context.hasTrees)];
  }

  read(): RuleReading {
    const { reader } = this;
    const [rule, end] = /^\s*@class(?!\S)/.test(reader.text) ? this.openClass() : this.rule();
    if (reader.problems.some(isError)) this.blameDirective();
    const span = reader.spanOf(...reader.trimmed(0, end));
    return { rule, span, end: reader.offsetOf(end), problems: reader.problems.sort((a, b) => a.start - b.start) };
  }

  /** A broken rule that starts with `@` and has no separator was meant as a directive. */
  private blameDirective(): void {
    const { reader } = this;
    const [, indent, name] = /^(\s*)@(\w+)(?![^\s:])/.exec(reader.text) ?? [];
    if (!name || name === 'class' || reader.text.includes('|||') || /\(.*(->|→)/s.test(reader.text)) return;
    const meant = name.startsWith('end') ? 'end' : DIRECTIVES.find((other) => slipBetween(name, other) !== undefined);
    const message = `There is no directive @${name}. ${
      meant
        ? `Did you mean @${meant}?`
        : `There are ${listOf(
            DIRECTIVES.map((other) => `@${other}`),
            10,
          )}.`
    }`;
    reader.problems.length = 0;
    reader.report(
      'bad-directive',
      indent.length,
      indent.length + 1 + name.length + Number(reader.text[indent.length + 1 + name.length] === ':'),
      message,
      meant && `@${meant}`,
    );
  }

  /** Answers with the index at which its last line ends, too. */
  private rule(): [AuthoredRule, number] {
    const { reader, parsed, context } = this;
    const { bytes, indexes, choices } = plainFormOf(reader, context.hasTrees);
    this.readPlain(bytes);
    const { scanner, source, target, rootSpan } = parsed;
    this.adoptProblems((offset) => reader.offsetOf(indexes[Math.min(offset, bytes.length)]));
    const items = new ItemReader(reader, context.hasTrees, choices);
    const itemsOn = (side: TokenList): Item[] =>
      Array.from({ length: side.length }, (_, i) => {
        const [kind, start, end] = [side.kind(i), indexes[side.start(i)], indexes[side.end(i)]];
        const symbol = reader.spanOf(indexes[side.symbolStart(i)], indexes[side.symbolEnd(i)]);
        const item: Item = { ...emptyItem(reader.spanOf(start, end)), kind, symbol, number: side.number(i) };
        if (kind === Kind.Word) return { ...item, word: items.word(start, end, side === source) };
        if (kind === Kind.Close || !side.hasSymbol(i)) return item;
        const quotes = Number(context.hasTrees && bytes[side.symbolStart(i) - 1] === Byte.Quote);
        return { ...item, ...items.labels(indexes[side.symbolStart(i) - quotes], indexes[side.symbolEnd(i) + quotes]) };
      });
    const [from, to] = [itemsOn(source), itemsOn(target)];
    const [rootStart, rootEnd] = [indexes[rootSpan.start], indexes[Math.max(rootSpan.start, rootSpan.end)]];
    let root = emptyItem(reader.spanOf(rootStart, rootEnd));
    if (!context.hasTrees) root = { ...root, ...items.labels(rootStart, rootEnd) };
    else if (from.at(0)?.kind === Kind.Open) [root] = from;
    for (const { kind, tests } of from.slice(1))
      if (kind === Kind.Open && tests.length > 0) {
        const message =
          "Attributes stand after the rule's own label or a variable's, not on an inner node. Make this node a variable, or move them.";
        reader.problems.push({
          code: 'bad-attribute',
          start: tests[0].start,
          end: tests[tests.length - 1].end,
          message,
        });
      }
    const end = indexes[scanner.at];
    const featuresStart = parsed.featuresStart < 0 ? -1 : indexes[parsed.featuresStart];
    if (!context.hasTrees) reportMisplacedAttributes(reader, featuresStart < 0 ? end : featuresStart);
    const targetStart = parsed.targetStart < 0 ? -1 : reader.offsetOf(indexes[parsed.targetStart]);
    return [{ root, source: from, target: to, targetStart, ...this.rest(featuresStart, end) }, end];
  }

  private readPlain(bytes: Buffer): void {
    const { parsed, context } = this;
    const dialect = context.hasTrees ? xrs : scfg;
    const { scanner } = parsed;
    parsed.begin(bytes, skipBlanks(bytes, 0));
    parsed.clear();
    const isComparable = dialect.read(parsed);
    parsed.finish();
    if (isComparable) reportVariables(parsed, dialect, context);
    if (!context.hasTrees && scanner.problems.some(isError)) blameJoinedNonterminals(parsed);
  }

  private adoptProblems(offsetOf: (plain: number) => number): void {
    const moved = <Place extends Span>(place: Place): Place => ({
      ...place,
      start: offsetOf(place.start),
      end: offsetOf(place.end),
    });
    for (const problem of this.parsed.scanner.problems) {
      const own = { ...moved(problem), ...(problem.related && { related: moved(problem.related) }) };
      // A suggestion would lose what the plain form leaves out.
      if (own.end - own.start !== problem.end - problem.start || problem.suggestion?.includes('…'))
        delete own.suggestion;
      this.reader.problems.push(own);
    }
  }

  private rest(featuresStart: number, end: number): Omit<AuthoredRule, 'root' | 'source' | 'target' | 'targetStart'> {
    const { reader } = this;
    const words = featuresStart < 0 ? [] : reader.split(' \t\n', featuresStart, end).filter(([from, to]) => from < to);
    const features = words.map(([from, to]) => reader.term(from, to, true));
    const [first, last] = reader.trimmed(0, featuresStart < 0 ? end : featuresStart - 3);
    const tidy = (text: string): string => text.replace(/\n\s*%.*/g, '').replace(/[\0- ]+/g, ' ');
    return {
      featuresStart: featuresStart < 0 ? -1 : reader.offsetOf(featuresStart),
      features,
      text: tidy(reader.text.slice(first, last)),
      pieces: reader.pieces(first, last, true).map((piece) => (typeof piece === 'string' ? tidy(piece) : piece)),
      holes: reader.holes,
    };
  }

  private openClass(): [AuthoredRule, number] {
    const { reader, context } = this;
    const { text } = reader;
    const match = text.length > 4 * limits.patternLength ? null : CLASS_LINE.exec(text);
    const [label, pattern] = [match?.indices?.[2], match?.indices?.[3]];
    if (!match || !label || !pattern) {
      reader.report(
        'bad-directive',
        ...reader.trimmed(0, text.length),
        `An open class needs a label and a pattern. ${CLASS_SHAPE}`,
      );
      return [
        {
          root: emptyItem({ start: 0, end: 0 }),
          source: [],
          target: [],
          targetStart: -1,
          ...this.rest(-1, text.length),
        },
        text.length,
      ];
    }
    const brackets = Number(/^\[.+\]$/.test(match[2]));
    const place: [number, number] = [label[0] + brackets, label[1] - brackets];
    const root = {
      ...emptyItem(reader.spanOf(...place)),
      ...new ItemReader(reader, context.hasTrees).labels(...place),
    };
    const compiled = wordPattern(match[3]);
    if (typeof compiled === 'string') reader.report('bad-pattern', ...pattern, patternMessage(compiled));
    // No input word has a space, so this stand-in matches none.
    const span = reader.spanOf(pattern[0] - 1, pattern[1] + 1);
    const word: Item = { ...emptyItem(span), kind: Kind.Word, word: { ...span, pieces: [] } };
    const close: Item = { ...emptyItem({ start: span.end, end: span.end }), kind: Kind.Close };
    const featuresStart = match[4].trim() === '' ? -1 : match[0].length;
    const rest = this.rest(featuresStart, text.length);
    const source = context.hasTrees ? [root, word, close] : [word];
    for (const feature of rest.features.filter(({ pieces }) => holesIn(pieces).length === 0))
      for (const { code, message } of readFeatureText(literalOf(feature.pieces) ?? '', context.hasTrees).problems)
        reader.problems.push({ code, start: feature.start, end: feature.end, message });
    return [{ root, source, target: [], targetStart: -1, wordPattern: match[3], ...rest }, text.length];
  }
}

export function patternMessage(reason: string): string {
  return `This pattern cannot be used: ${reason}. Patterns are in RE2's syntax, which has no back-references and no lookaround.`;
}

/** Features by themselves, as a plain rule of the formalism would have them. */
export function readFeatureText(text: string, hasTrees: boolean): { features: Features; problems: Problem[] } {
  const [parsed, bytes] = [FEATURES_ONLY, Buffer.from(text)];
  parsed.begin(bytes, 0);
  parsed.clear();
  readFeatures(parsed, hasTrees ? FEATURES : SCFG_FEATURES);
  const { featureNames, featureValues } = parsed.rule;
  return {
    features: Array.from(featureNames.view(), (name, at) => [parsed.symbols.text(name), featureValues[at]]),
    problems: parsed.scanner.problems,
  };
}

/** `start` is that of a line with a rule or a class. An edit up to `horizon` can change the reading. */
export function readAuthoredRule(
  bytes: Buffer,
  start: number,
  context: RuleContext,
): RuleReading & { horizon: number } {
  const { end, horizon } = extentOf(bytes, start, context.hasTrees);
  const fault = lengthProblemOfRule(skipBlanks(bytes, start), end) ?? encodingProblem(bytes, start, end, 'setup');
  const text = fault ? '' : textOf(bytes, start, end);
  const key = `${[context.hasTrees, context.isInTemplate, context.mayCopy, context.mayDelete].map(Number).join('')}${text}`;
  if (readings.size > KEPT) readings.clear();
  const reading = readings.get(key) ?? new RuleReader(text, context).read();
  readings.set(key, reading);
  if (!fault) return { ...reading, horizon };
  const span = { start: indentOf(bytes, start), end: trimEnd(bytes, start, end) - start };
  return { rule: reading.rule, span, end: end - start, problems: [shiftProblem(fault, -start)], horizon };
}
