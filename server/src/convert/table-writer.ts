import { formatNumber } from '../base/wording';
import { RuleCompiler } from '../compile/rule-compiler';
import { Kind, token, type Rule } from '../model/grammar/rule';
import type { SymbolTable } from '../model/grammar/symbols';
import { LOG_PROB } from '../model/grammar/weights';
import type { Dialect, Features } from '../syntax/dialects/dialect';
import { withFeatures } from '../syntax/rules/field-spacing';
import { outlineOf, refusalOf } from './read-back';
import { Respeller } from './respeller';

/** A longer rule may be too long for a decoder, whatever its tokens. */
const SHORT_RULE = 50;

/** Numbers the variables in order, as the dialect starts them. */
export function renumber({ variableNumbers }: Rule, { spelling }: Dialect): void {
  for (let at = 0; at < variableNumbers.length; at++) variableNumbers.data[at] = at + spelling.firstNumber;
}

/** Spelling a double is slow, and extracted values are whole millionths, which integers can spell. */
function decimalOf(value: number): string {
  const millionths = Math.round(Math.abs(value) * 1e6) | 0;
  if (millionths % 10 === 0 || millionths / 1e6 !== Math.abs(value)) return String(value);
  return `${value < 0 ? '-' : ''}${(millionths / 1e6) | 0}.${String(1e6 + (millionths % 1e6)).slice(1)}`;
}

/** Writes new rules as lines of a dialect. */
export class TableWriter {
  private readonly compiler: RuleCompiler;
  /** The tokens of either side, and the roots, that have been read back as they were written. */
  private readonly proven = [new Set<number>(), new Set<number>(), new Set<number>()];
  private readonly respeller: Respeller | undefined;

  constructor(
    private readonly form: Dialect,
    private readonly symbols: SymbolTable,
  ) {
    this.compiler = new RuleCompiler(form, symbols);
    if (form.respelling?.matchesPlainInput) this.respeller = new Respeller(form.respelling, symbols);
  }

  /** `prob` is a logarithm here. Answers with nothing if the dialect has no way to write one of the words or labels. */
  line(given: Rule, features: Features = []): string | undefined {
    const { form, symbols } = this;
    renumber(given, form);
    const rule = this.respeller?.respelled(given) ?? given;
    const line =
      form.writeLine?.(rule, symbols, features) ??
      withFeatures(form, form.write(rule, symbols), features.map(([name, value]) => this.spell(name, value)).join(' '));
    return this.isProven(rule) || this.prove(rule, line) ? line : undefined;
  }

  private spell(name: string, value: number): string {
    if (name !== 'prob') return `${name}=${decimalOf(value)}`;
    return this.form.takesProbabilities
      ? `prob=${formatNumber(Math.exp(value))}`
      : `${LOG_PROB}=${formatNumber(value, 7)}`;
  }

  private isProven({ root, source, target }: Rule): boolean {
    const [sources, targets, roots] = this.proven;
    if (source.length === 1 && source.data[0] === token(Kind.Variable, root)) return false;
    if (source.length > SHORT_RULE || target.length > SHORT_RULE) return false;
    for (let at = 0; at < source.length; at++) if (!sources.has(source.data[at])) return false;
    for (let at = 0; at < target.length; at++) if (!targets.has(target.data[at])) return false;
    return roots.has(root);
  }

  private prove(rule: Rule, line: string): boolean {
    if (refusalOf(this.compiler, line, outlineOf(rule)) !== undefined) return false;
    [rule.source, rule.target].forEach((side, index) => side.view().forEach((code) => this.proven[index].add(code)));
    this.proven[2].add(rule.root);
    return true;
  }
}
