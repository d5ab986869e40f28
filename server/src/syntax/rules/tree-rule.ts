import { Byte, wordEnd } from '../../base/bytes';
import { quote } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import { checkLoneQuote, Notation, scanFunctional, variableNameEnd } from '../brackets/functional';
import { checkBalance, checkNodes, isOneSoundTree } from '../brackets/tree-shape';
import { parseIndex } from '../numbers';
import type { ParsedRule } from './parsed-rule';

function reportMissingSeparator(parsed: ParsedRule, notation: Notation, afterTree: number): void {
  const { scanner, source } = parsed;
  const span = source.span(Math.min(afterTree, source.length - 1));
  const [code, separator] =
    notation !== Notation.Table ? (['missing-arrow', '->'] as const) : (['missing-field', '|||'] as const);
  const found = scanner.text(span);
  let message = `This rule has no "${separator}". Add it after the source tree, and then the target side.`;
  if (/^(#+|\/\/)$/.test(scanner.text(source.span(0))) && source.kind(0) === Kind.Word) {
    message = `This rule has no "${separator}". If it is a comment, start it with "%".`;
  } else if (afterTree < source.length) {
    message = /^[-=<>|:–—⇒]+$/.test(found)
      ? `The two sides of a rule are separated by "${separator}", not by ${quote(found)}.`
      : `This rule has no "${separator}". Add it before ${quote(found)}, where the target side begins.`;
  }
  scanner.report(code, span, message);
}

/** Reads a tree-to-string rule's source side and its separator. Answers whether both are sound. */
export function readSourceTree(parsed: ParsedRule, notation: Notation): boolean {
  return checkSourceTree(parsed, notation, scanFunctional(parsed.scanner, parsed.source, notation));
}

/** For a source side that has been scanned. `separated` says whether its separator was there. */
export function checkSourceTree(parsed: ParsedRule, notation: Notation, separated: boolean): boolean {
  const { scanner, source } = parsed;
  const { start } = parsed.span;
  if (separated) parsed.targetStart = scanner.at;
  if (source.length === 0) {
    scanner.report(
      'empty-source',
      { start, end: scanner.at },
      'This rule has no source side. Start it with a tree, such as NN(cat).',
    );
    return false;
  }
  if (!separated) {
    // What is meant as the target side was read as part of the tree, so its variables seem to lack labels.
    scanner.problems = scanner.problems.filter((problem) => problem.code !== 'missing-label');
  }
  parsed.rootSpan.start = source.symbolStart(0);
  parsed.rootSpan.end = source.symbolEnd(0);
  if (separated && isOneSoundTree(source, parsed.sound.tokens, parsed.sound.depth))
    return scanner.problems.length === 0;
  if (!checkBalance(scanner, source)) return false;

  const afterTree = checkNodes(scanner, source, false, 'A rule puts the label before the bracket: NP(DT(the) x0:NN).');
  if (!separated) reportMissingSeparator(parsed, notation, afterTree);
  else if (source.kind(0) !== Kind.Open) {
    const span = { start, end: source.end(source.length - 1) };
    scanner.report(
      'missing-label',
      span,
      'The source side must be one tree with a label at its root, such as NN(cat) or S(x0:NP x1:VP).',
    );
  } else if (afterTree < source.length) {
    const span = { start: source.start(afterTree), end: source.end(source.length - 1) };
    scanner.report(
      'stray-text',
      span,
      'The source tree has ended before this. Move it inside the brackets, or delete it.',
    );
  }
  return false;
}

/**
 * Reads a word or a variable of the target side. `keepsLabel` says whether the label of an `x0:NP` must agree with the source.
 * Answers whether it was an unquoted word.
 */
export function readTargetToken(parsed: ParsedRule, keepsLabel: boolean): boolean {
  const { scanner, target } = parsed;
  const { bytes, at: start, limit } = scanner;
  const end = (scanner.at = wordEnd(bytes, start, limit));
  if (bytes[start] === Byte.Quote) {
    if (end > start + 2 && bytes[end - 1] === Byte.Quote) {
      target.push(Kind.Word, start, end, start + 1, end - 1);
      return false;
    }
    checkLoneQuote(scanner, start, end);
  }
  const nameEnd = variableNameEnd(bytes, start, limit);
  if (nameEnd > start && (nameEnd === end || bytes[nameEnd] === Byte.Colon)) {
    if (!keepsLabel && nameEnd < end) parsed.targetRoot ??= '';
    const label = keepsLabel ? Math.min(nameEnd + 1, end) : end;
    target.push(Kind.Variable, start, end, label, end, parseIndex(bytes, start + 1, nameEnd));
    return false;
  }
  target.push(Kind.Word, start, end, start, end);
  return true;
}

export function treeVariableName(number: number): string {
  return `x${number}`;
}

export function treeUnboundAdvice(name: string): string {
  return `Bind it on the source side as ${name}:LABEL, or quote it if it is a word: "${name}".`;
}
