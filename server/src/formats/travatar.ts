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

/** Travatar's tree-to-string tables: `vp ( vbd ( "saw" ) x0:np ) ||| x0 "o" "mita" ||| p=1`. */
export const travatar: Dialect = {
  name: 'travatar',
  extensions: ['.travatar'],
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
  variableName: treeVariableName,
  unboundAdvice: treeUnboundAdvice,
};
