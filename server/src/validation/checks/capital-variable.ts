import type { Problem } from '../../base/diagnostics';
import { replacing } from '../../documents/edits';
import type { RuleDocument } from '../../documents/rule-document';
import type { Part, RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Check } from '../check';
import type { Proposal } from '../fix-site';

function capitalVariables({ source }: RuleSyntax): Problem[] {
  return source
    .filter(({ kind, start, symbol, text }) => kind === Kind.Word && start === symbol.start && /^X\d+:./.test(text))
    .map(({ start, end, text }) => ({
      code: 'capital-variable',
      start,
      end,
      message: `${text} is read as a word: a variable starts with a small x. Write x${text.slice(1)}, or quote the word.`,
    }));
}

/** All of a rule's at once, since one side alone would be an error. */
function lowering({ text }: RuleDocument, { source, target }: RuleSyntax): Proposal {
  const nameOf = (part: Part): string => text.slice(part).split(':')[0];
  const bound = source.filter((part) => /^[xX]\d+:./.test(text.slice(part)) && part.kind !== Kind.Open);
  const names = new Set(bound.map((part) => nameOf(part).toUpperCase()));
  const capitals = [...bound, ...target].filter((part) => names.has(nameOf(part)));
  return [
    'Write the variables with a small x',
    ...capitals.map(({ start }) => replacing({ start, end: start + 1 }, 'x')),
  ];
}

export const capitalVariable: Check = {
  code: 'capital-variable',
  inSuspectRule: (rule, { hasTrees }) => (hasTrees ? capitalVariables(rule) : []),
  ruleFixes: ({ document, rule }) => [lowering(document, rule)],
};
