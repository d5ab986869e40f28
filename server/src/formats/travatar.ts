import { Kind, kindOf, valueOf, type Rule } from '../model/rule';
import type { SymbolTable } from '../model/symbols';
import { Byte, wordEnd } from '../text/bytes';
import type { Dialect, Draft } from './draft';
import { readFeatures, type FeatureSyntax } from './features';
import { Notation } from './functional';
import { ONE_LINE } from './scanner';
import { checkTargetField } from './table-fields';
import { readSourceTree, readTargetToken, treeUnboundAdvice, treeVariableName } from './tree-rule';

const FEATURES: FeatureSyntax = { annotations: false };

/** Reads up to the features, and answers whether there are any. Target labels do not constrain the derivation. */
function readTarget(draft: Draft): boolean {
  const { scanner } = draft;
  let afterAt = false;
  while (scanner.more()) {
    if (scanner.takeBars()) return true;
    afterAt ||= scanner.bytes[scanner.at] === Byte.At && scanner.endsToken(scanner.at + 1);
    if (afterAt) scanner.at = wordEnd(scanner.bytes, scanner.at, scanner.limit);
    else readTargetToken(draft, false);
  }
  return false;
}

/** Travatar wants every word in quotes, spaces around brackets, and variables counted from 0. */
function write({ source, target }: Rule, symbols: SymbolTable): string {
  let variables = 0;
  const spell = (code: number, isSource: boolean): string => {
    const kind = kindOf(code);
    if (kind === Kind.Close) return ')';
    if (kind === Kind.Variable && !isSource) return `x${valueOf(code)}`;
    const symbol = symbols.text(valueOf(code));
    if (kind === Kind.Word) return `"${symbol}"`;
    return kind === Kind.Open ? `${symbol} (` : `x${variables++}:${symbol}`;
  };
  const sides = [source, target].map((side) => Array.from(side.view(), (code) => spell(code, side === source)));
  return `${sides.map((side) => side.join(' ')).join(' ||| ')} |||`;
}

/** Travatar's tree-to-string tables: `vp ( vbd ( "saw" ) x0:np ) ||| x0 "o" "mita" ||| p=1`. */
export const travatar: Dialect = {
  name: 'travatar',
  extensions: ['.travatar'],
  hasTrees: true,
  claims: (line) => /^[^([]+\(.*\s\|\|\|(\s|$)/.test(line),
  startsComment: (bytes, at) => bytes[at] === Byte.Percent,
  continuation: ONE_LINE,
  resumes: true,
  read(draft: Draft): boolean {
    if (!readSourceTree(draft, Notation.Table)) return false;
    if (!readTarget(draft)) return checkTargetField(draft);
    readFeatures(draft, FEATURES);
    return true;
  },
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
