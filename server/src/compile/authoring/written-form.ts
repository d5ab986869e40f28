import { shiftProblem } from '../../base/diagnostics';
import { literalOf } from '../../model/grammar/template';
import { CLASS } from '../../model/grammar/weights';
import { isChoice, type AuthoredRule, type Item, type RuleReading } from '../../syntax/authoring/authored-rule';
import { readFeatureText } from '../../syntax/authoring/rule-reader';
import type { TokenList } from '../../syntax/brackets/token-list';
import type { ParsedRule } from '../../syntax/rules/parsed-rule';
import { Lowering, unfilledText } from './lowering';
import { evenOut } from './segment';

// A rule of version 2 in the shape of a plain one, for the editor's features: its tokens, and a rule with its holes unfilled.

/** `origin` is the start of the rule's first line. */
export function adoptReading(parsed: ParsedRule, { rule, span, end, problems }: RuleReading, origin: number): void {
  const push = (side: TokenList, items: Item[]): void => {
    for (const { kind, start, end: after, symbol, number, word } of items) {
      const inner = typeof word === 'object' && !isChoice(word) ? word : symbol;
      side.push(kind, origin + start, origin + after, origin + inner.start, origin + inner.end, number);
    }
  };
  push(parsed.source, rule.source);
  push(parsed.target, rule.target);
  parsed.authored = { rule, origin };
  parsed.span.end = origin + span.end;
  if (rule.root.labels.length > 0)
    Object.assign(parsed.rootSpan, { start: origin + rule.root.symbol.start, end: origin + rule.root.symbol.end });
  parsed.targetStart = rule.targetStart < 0 ? -1 : origin + rule.targetStart;
  parsed.featuresStart = rule.featuresStart < 0 ? -1 : origin + rule.featuresStart;
  parsed.scanner.at = origin + end;
  parsed.scanner.problems = problems.map((problem) => shiftProblem(problem, origin));
}

/** Fills `parsed.rule`. Answers false if there is too little of the rule for that. */
export function lowerUnfilled({ rule, symbols }: ParsedRule, authored: AuthoredRule, hasTrees: boolean): boolean {
  const root = authored.root.labels.at(0);
  const pattern = root !== undefined && new Lowering(symbols, rule).lower(authored, root, unfilledText);
  if (!pattern) return false;
  rule.details = { text: authored.text, pieces: authored.pieces, pattern: pattern === true ? undefined : pattern };
  const written = authored.features.flatMap(
    ({ pieces }) =>
      literalOf(pieces) ?? (typeof pieces[0] === 'string' && pieces[0].endsWith('=') ? `${pieces[0]}1` : []),
  );
  const isBareClass = authored.wordPattern !== undefined && authored.features.length === 0;
  if (isBareClass) rule.addFeature(symbols.intern(CLASS), 1);
  for (const [name, value] of written.length > 0 ? readFeatureText(written.join(' '), hasTrees).features : [])
    rule.addFeature(symbols.intern(name), value);
  return evenOut(rule) === hasTrees;
}
