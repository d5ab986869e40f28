import { Outcome, type RuleCompiler } from '../compile/rule-compiler';
import { Kind, kindOf, token, valueOf, type Rule } from '../model/grammar/rule';

// Tells whether a written rule reads back as the same rule.

export const UNWRITABLE = 'has no way to write some words or labels';

/** What a rule rewrites, and into what, whatever its states. */
export function outlineOf({ source, target, calls, hasStates, isTree, root }: Rule): string {
  const right = Array.from(target.view(), (code) =>
    hasStates && kindOf(code) === Kind.Variable ? token(Kind.Variable, calls.data[2 * valueOf(code)]) : code,
  );
  return [isTree || hasStates ? '' : root, source.view(), right].join(' ');
}

/** Why a written line would not be the rule with this outline, here or in the home decoder. It follows the dialect's title. */
export function refusalOf(compiler: RuleCompiler, line: string, outline: string): string | undefined {
  const bytes = Buffer.from(`${line}\n`);
  if (compiler.read(bytes, 0) !== Outcome.Usable || outlineOf(compiler.parsed.rule) !== outline) return UNWRITABLE;
  return compiler.dialect.portability?.(bytes, { start: 0, end: bytes.length }, compiler.parsed)?.refusal;
}
