import { Kind, kindOf, token, valueOf, type Rule } from '../model/rule';
import type { SymbolTable } from '../model/symbols';
import { LOG_PROB } from '../model/weights';
import { formatNumber } from '../text/wording';
import type { Dialect, Features } from './dialect';
import { Outcome, RuleReader } from './rule-reader';

/** What a rule rewrites, and into what, whatever its states. */
export function outlineOf({ source, target, calls, hasStates, isTree, root }: Rule): string {
  const right = Array.from(target.view(), (code) =>
    hasStates && kindOf(code) === Kind.Variable ? token(Kind.Variable, calls.data[2 * valueOf(code)]) : code,
  );
  return [isTree || hasStates ? '' : root, source.view(), right].join(' ');
}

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
  private readonly reader: RuleReader;
  /** The tokens of either side that have been read back as they were written. */
  private readonly proven = [new Set<number>(), new Set<number>()];

  constructor(
    private readonly form: Dialect,
    private readonly symbols: SymbolTable,
  ) {
    this.reader = new RuleReader(form, symbols);
  }

  /** `prob` is a logarithm here. Answers with nothing if the dialect has no way to write one of the words or labels. */
  line(rule: Rule, features: Features = []): string | undefined {
    const { form, symbols } = this;
    renumber(rule, form);
    let line = form.writeLine?.(rule, symbols, features);
    if (line === undefined) {
      line = form.write(rule, symbols);
      features.forEach(([name, value], at) => (line += (at === 0 ? form.featureLead : ' ') + this.spell(name, value)));
    }
    return this.isProven(rule) || this.prove(rule, line) ? line : undefined;
  }

  private spell(name: string, value: number): string {
    if (name !== 'prob') return `${name}=${decimalOf(value)}`;
    return this.form.takesProbabilities
      ? `prob=${formatNumber(Math.exp(value))}`
      : `${LOG_PROB}=${formatNumber(value, 7)}`;
  }

  private isProven({ root, source, target }: Rule): boolean {
    const [sources, targets] = this.proven;
    for (let at = 0; at < source.length; at++) if (!sources.has(source.data[at])) return false;
    for (let at = 0; at < target.length; at++) if (!targets.has(target.data[at])) return false;
    return sources.has(token(Kind.Open, root));
  }

  private prove(rule: Rule, line: string): boolean {
    const { reader } = this;
    if (reader.read(Buffer.from(`${line}\n`), 0) !== Outcome.Usable) return false;
    if (outlineOf(reader.draft.rule) !== outlineOf(rule)) return false;
    [rule.source, rule.target].forEach((side, index) => side.view().forEach((code) => this.proven[index].add(code)));
    this.proven[0].add(token(Kind.Open, rule.root));
    return true;
  }
}
