import { Kind, kindOf, valueOf, type Rule } from '../../model/rule';
import type { SymbolTable } from '../../model/symbols';
import { atomEnd, Byte, lineEnd, skipBlanks, type Span } from '../../text/bytes';
import type { Dialect, Portability } from '../dialect';
import type { Draft } from '../draft';
import { numbered, type FeatureSyntax } from '../features';
import { Notation } from '../functional';
import { abortsOnLine, featureMatching, misnumbered, plainProbability } from '../portability';
import { writeRule } from '../rule-writer';
import { ONE_LINE } from '../scanner';
import { readNonterminal, readStringRule, readTargetAndFeatures } from '../string-rule';
import { checkSourceTree } from '../tree-rule';

const FEATURES: FeatureSyntax = { annotations: false, unlabelled: numbered('PhraseModel_') };

function portability(bytes: Buffer, record: Span, draft: Draft | undefined): Portability | undefined {
  const end = lineEnd(bytes, record.start);
  const first = skipBlanks(bytes, record.start);
  if (!draft) return first < end ? abortsOnLine(bytes, record, 'cdec') : undefined;
  if (first > record.start)
    return {
      start: record.start,
      end: first,
      message: 'cdec takes an indented rule for one of a coarse-to-fine grammar.',
      suggestion: '',
    };
  if (end === bytes.length)
    return { ...draft.span, message: 'cdec drops a last line that has no line break. Add one.' };
  return (
    misnumbered(
      draft,
      'cdec aborts unless the source side numbers its nonterminals 1, 2 and so on, in order. Renumber them.',
    ) ??
    featureMatching(
      draft,
      /(?<=[ =])[-+]?\.\d\S*|(?<==)(e|10)\^\S*/,
      'cdec aborts on this number. Write it in decimals, with a digit before the point.',
    ) ??
    featureMatching(draft, ...plainProbability('cdec'))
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
  claims: (line) => (/^\[\S+\]\s+\|\|\|/.test(line) ? 4 : Number(/^\[.*\|\|\|/.test(line))),
  startsComment: (bytes, at) => bytes[at] === Byte.Percent || bytes[at] === Byte.Hash,
  continuation: ONE_LINE,
  read: (draft) => readStringRule(draft, FEATURES),
  write: writeRule,
  separators: ['|||', '|||'],
  featureLead: ' ||| ',
  spelling: { firstNumber: 1, padding: '', word: (text) => text, variable: (number, label) => `[${label},${number}]` },
  variableName: (number, label) => (label ? `[${label},${number}]` : `[${number}]`),
  unboundAdvice: () => 'Correct its number, or add it to the source side.',
};

/** The same, in a file that is known to be for cdec. */
export const cdec: Dialect<'cdec'> = { ...scfg, title: 'cdec', extensions: ['.cdec'], portability };

/** Reads Penn brackets up to `|||`, and answers whether that was there. */
function scanTree(draft: Draft): boolean {
  const { scanner, source } = draft;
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
      readNonterminal(draft, source, start, end, ++variables);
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

/** cdec's tree-to-string rules: `(NP (DT the) [NN]) ||| le [1] ||| R=1`. */
export const cdecTrees: Dialect<'cdec'> = {
  ...cdec,
  title: 'cdec tree-to-string',
  extensions: [],
  sample: '(NP (DT the) [NN]) ||| le [1] ||| f=1',
  hasTrees: true,
  hasPlainVariables: false,
  claims: (line) => (/^\([^\s()]+\s.*\)\s+\|\|\|/.test(line) ? 6 : 0),
  read: (draft) => checkSourceTree(draft, Notation.Table, scanTree(draft)) && readTargetAndFeatures(draft, FEATURES),
  portability: (_bytes, _record, draft) => draft && featureMatching(draft, ...plainProbability('cdec')),
  write: writeTree,
  variableName: (number) => `[${number}]`,
};
