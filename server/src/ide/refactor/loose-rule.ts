import type { Span } from '../../base/bytes';
import type { RuleDocument } from '../../documents/rule-document';
import type { RuleSyntax } from '../../documents/rule-syntax';
import { Kind, kindOf, Rule, token, valueOf } from '../../model/grammar/rule';
import { withFeatures } from '../../syntax/rules/field-spacing';

// A rule as a list of items, which a refactoring can take apart.

/** A rule whose variables are objects, the same on both sides, so that parts can move between rules with no renumbering. */
export interface Loose {
  root: number;
  source: Item[];
  target: Item[];
}

export type Item = number | { label: number };

export function loosen(document: RuleDocument, { start }: Span): Loose {
  const { root, source, target } = document.ruleAt(start)?.parsed.rule ?? new Rule();
  const items = Array.from(source.view(), (code): Item =>
    kindOf(code) === Kind.Variable ? { label: valueOf(code) } : code,
  );
  const variables = items.filter((item) => typeof item !== 'number');
  return {
    root,
    source: items,
    target: Array.from(target.view(), (code) => (kindOf(code) === Kind.Variable ? variables[valueOf(code)] : code)),
  };
}

export function packed({ root, source, target }: Loose, firstNumber = 0): Rule {
  const rule = Object.assign(new Rule(), { root });
  const variables = source.filter((item) => typeof item !== 'number');
  for (const item of source) rule.source.push(typeof item === 'number' ? item : token(Kind.Variable, item.label));
  for (const item of target)
    rule.target.push(typeof item === 'number' ? item : token(Kind.Variable, variables.indexOf(item)));
  variables.forEach((_, index) => rule.variableNumbers.push(index + firstNumber));
  return rule;
}

export function written({ dialect, symbols }: RuleDocument, rule: Loose, features: string): string {
  return withFeatures(dialect, dialect.write(packed(rule, dialect.spelling.firstNumber), symbols), features);
}

export function featureText({ text }: RuleDocument, { features }: RuleSyntax): string {
  return features.length > 0 ? text.slice({ start: features[0].start, end: features[features.length - 1].end }) : '';
}
