import { atomEnd, Byte, hasAscii, isSpace, lineEnd, skipBlanks } from '../../base/bytes';
import { quote } from '../../base/wording';
import { arrowLength, Notation } from '../brackets/functional';
import type { Scanner } from '../brackets/scanner';
import { readFeatures, type FeatureSyntax } from '../rules/features';
import type { ParsedRule } from '../rules/parsed-rule';
import { writeLabel, writeRule, writeWord } from '../rules/rule-writer';
import { readSourceTree, readTargetToken, treeUnboundAdvice, treeVariableName } from '../rules/tree-rule';
import type { Dialect } from './dialect';

export const FEATURES: FeatureSyntax = { annotations: true };

function startsComment(bytes: Buffer, at: number): boolean {
  return bytes[at] === Byte.Percent || hasAscii(bytes, at, '$$$');
}

/** `#` is also a Penn label, as in `# (#)`, and within a rule it is a word. */
function startsOwnLineComment(bytes: Buffer, at: number): boolean {
  const marks = bytes[at] === Byte.Hash && (isSpace(bytes[at + 1] ?? Byte.LineFeed) || hasAscii(bytes, at, '## '));
  return startsComment(bytes, at) || (marks && bytes[skipBlanks(bytes, at + 1)] !== Byte.Open);
}

function startsRule(bytes: Buffer, at: number): boolean {
  const labelEnd = atomEnd(bytes, at, bytes.length);
  const isLabel =
    labelEnd > at && bytes[at] !== Byte.Quote && arrowLength(bytes, at) === 0 && !hasAscii(bytes, at, '###');
  return isLabel && bytes[skipBlanks(bytes, labelEnd)] === Byte.Open;
}

/** A rule goes on in the next indented line, unless its tree is finished and that line starts another. */
function continuation(scanner: Scanner, insideBrackets: boolean): boolean {
  const { bytes } = scanner;
  for (let start = scanner.at + 1; start < bytes.length; start = scanner.horizon + 1) {
    const first = skipBlanks(bytes, start);
    scanner.horizon = lineEnd(bytes, first);
    if (first === scanner.horizon || startsComment(bytes, first)) continue;
    if (first === start || (!insideBrackets && startsRule(bytes, first))) return false;
    scanner.at = first;
    return true;
  }
  scanner.horizon = bytes.length;
  return false;
}

/** For the last target word. Any name counts after a mistyped separator, such as `##`. */
function isFeature({ scanner, target }: ParsedRule, word: string): boolean {
  const before = target.length > 1 ? scanner.text(target.span(target.length - 2)) : '';
  return /^#*(prob|count)=/.test(word) || /[#|]{2} ?[A-Za-z_]\w*=[-+]?[\d.]\S*$/.test(`${before} ${word}`);
}

function checkBareWord(parsed: ParsedRule): void {
  const { scanner, target } = parsed;
  const span = target.span(target.length - 1);
  const word = scanner.text(span);
  if (word === '->' || word === '→') {
    scanner.report(
      'extra-arrow',
      span,
      `This rule already has an arrow. Put each rule on its own line, or quote the word: "${word}".`,
    );
  } else if (/[()]/.test(word)) {
    scanner.report(
      'unquoted-bracket',
      span,
      `The target side is a plain string. Remove the bracket, or quote the word: ${quote(word)}.`,
    );
  } else if (word.includes('=') && isFeature(parsed, word)) {
    scanner.report('missing-field', span, `Put "### " before the features. If ${quote(word)} is a word, quote it.`);
  }
}

/** Reads up to the features, and answers whether there are any. */
export function readArrowTarget(parsed: ParsedRule): boolean {
  const { scanner } = parsed;
  while (scanner.more()) {
    if (hasAscii(scanner.bytes, scanner.at, '###') && scanner.endsToken(scanner.at + 3)) {
      scanner.at += 3;
      return true;
    }
    if (readTargetToken(parsed, true)) checkBareWord(parsed);
  }
  return false;
}

/** The notation of the papers: `S(x1:NP VP(x2:VB x3:NP)) -> x2 x1 x3 ### prob=0.7`. */
export const xrs: Dialect<'xrs'> = {
  name: 'xrs',
  title: 'xRs',
  extensions: ['.xrs'],
  sample: 'NP(DT(the) x1:NN) -> le x1',
  hasTrees: true,
  hasPlainVariables: true,
  takesProbabilities: true,
  isLenient: true,
  claims(line) {
    if (!/^[^([]+\(.*(->|→)/.test(line) || line.includes(' ||| ')) return 0;
    return /x\d+:|(->|→)( +("\S+"|x\d+))* +(?!###|x\d)[^"\s]/.test(line) ? 5 : 1;
  },
  startsComment: startsOwnLineComment,
  continuation,
  read(parsed: ParsedRule): boolean {
    const sound = readSourceTree(parsed, Notation.Xrs);
    if (readArrowTarget(parsed)) readFeatures(parsed, FEATURES);
    return sound;
  },
  write: writeRule,
  separators: ['->', '###'],
  featureLead: ' ### ',
  spelling: {
    firstNumber: 1,
    padding: '',
    word: (text) => writeWord(text),
    variable: (number, label) => `x${number}:${writeLabel(label)}`,
  },
  variableName: treeVariableName,
  unboundAdvice: treeUnboundAdvice,
};
