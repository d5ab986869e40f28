import { shorten } from '../../base/wording';
import { Kind } from '../../model/grammar/rule';
import { blameExtraClose, blameMissingClose } from './bracket-blame';
import type { Scanner } from './scanner';
import type { TokenList } from './token-list';

/** One quick pass that spares nearly every rule the checks below. It may start at a bracket, after a sound beginning. */
export function isOneSoundTree(tokens: TokenList, from = 0, depth = 0): boolean {
  const last = tokens.length - 1;
  let previous = Kind.Word;
  for (let i = from; i <= last; i++) {
    const kind = tokens.kind(i);
    if (kind === Kind.Open) {
      if (!tokens.hasSymbol(i)) return false;
      depth++;
    } else if (kind === Kind.Close) {
      if (previous === Kind.Open) return false;
      depth--;
    }
    if (depth <= 0) return i === last && depth === 0 && kind === Kind.Close;
    previous = kind;
  }
  return false;
}

/** Reports brackets that do not pair up, and answers whether they do. */
export function checkBalance(scanner: Scanner, tokens: TokenList): boolean {
  let depth = 0;
  let overdrawn = false;
  for (let i = 0; i < tokens.length; i++) {
    const kind = tokens.kind(i);
    if (kind === Kind.Open) depth++;
    else if (kind === Kind.Close && --depth < 0) overdrawn = true;
  }
  if (overdrawn) scanner.problems.push(blameExtraClose(scanner, tokens));
  else if (depth > 0) scanner.problems.push(blameMissingClose(scanner, tokens, depth));
  return !overdrawn && depth === 0;
}

/**
 * Reports empty and unlabelled nodes in the balanced tree that the tokens start with, and returns the index after it.
 * `unlabelledAdvice` says how the notation writes a label.
 */
export function checkNodes(
  scanner: Scanner,
  tokens: TokenList,
  allowsWrapper: boolean,
  unlabelledAdvice: string,
): number {
  let depth = 0;
  let index = 0;
  do {
    const kind = tokens.kind(index);
    if (kind === Kind.Close) depth--;
    if (kind === Kind.Open) {
      if (tokens.kind(index + 1) === Kind.Close) {
        const name = tokens.hasSymbol(index) ? shorten(scanner.text(tokens.symbolSpan(index))) : 'This node';
        const message = `${name} is empty. Give it a word or a child, or delete it. The word "(" is written -LRB-.`;
        scanner.report('empty-node', { start: tokens.start(index), end: tokens.end(index + 1) }, message);
      } else if (!tokens.hasSymbol(index) && !(allowsWrapper && index === 0)) {
        scanner.report('missing-label', tokens.span(index), `This bracket has no label. ${unlabelledAdvice}`);
      }
      depth++;
    }
    index++;
  } while (depth > 0);
  return index;
}
