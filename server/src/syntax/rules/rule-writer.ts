import { Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../../model/grammar/symbols';

const NEEDS_QUOTES =
  /[()]|^x\d+(:|$)|^"|^(->|→|###)|^#*(prob|count)=|(^|[#|]{2})[A-Za-z_]\w*=[-+]?[\d.]|^X\d+:|^,.|.,$|,x\d+:/;

/** A word as `.xrs` needs it written. A comma is a word only where it cannot be taken for a separator. */
export function writeWord(word: string, hasSiblings = false): string {
  return NEEDS_QUOTES.test(word) || (word === ',' && hasSiblings) ? `"${word}"` : word;
}

export function writeLabel(label: string): string {
  return /[()]|^x\d+:|^"|^%|^\$\$\$|^(->|→)|^,[^+]|[^+],/.test(label) ? `"${label}"` : label;
}

/** How a dialect writes a word of an SCFG rule. */
type Escape = (word: string) => string;

const AS_IT_IS: Escape = (word) => word;

function sourceTokens(rule: Rule, symbols: SymbolTable, escape: Escape): string[] {
  const source = rule.source.view();
  let variable = 0;
  return Array.from(source, (code, at) => {
    const kind = kindOf(code);
    if (kind === Kind.Close) return ')';
    const symbol = symbols.text(valueOf(code));
    if (rule.hasStates)
      return kind === Kind.Variable ? `x${variable++}:${symbol}` : symbol + (kind === Kind.Open ? '(' : '');
    if (kind === Kind.Open) return `${writeLabel(symbol)}(`;
    if (kind === Kind.Word) {
      return rule.isTree
        ? writeWord(symbol, kindOf(source[at - 1]) !== Kind.Open || kindOf(source[at + 1]) !== Kind.Close)
        : escape(symbol);
    }
    const number = rule.variableNumbers.data[variable++];
    return rule.isTree ? `x${number}:${writeLabel(symbol)}` : `[${symbol},${number}]`;
  });
}

/** How the target side spells each variable, in source order. */
export function variableNames(rule: Rule, symbols: SymbolTable): string[] {
  if (rule.hasStates) {
    const calls = rule.calls.view();
    return Array.from({ length: calls.length / 2 }, (_, i) => `${symbols.text(calls[2 * i + 1])}.x${calls[2 * i]}`);
  }
  const variables = rule.source.view().filter((code) => kindOf(code) === Kind.Variable);
  return Array.from(variables, (code, index) => {
    const number = rule.variableNumbers.data[index];
    return rule.isTree ? `x${number}` : `[${symbols.text(valueOf(code))},${number}]`;
  });
}

/** Joins the spellings of a source side's tokens, with no space just inside a bracket. */
export function joinTree(source: Int32Array, spellings: string[]): string {
  const isTight = (at: number): boolean =>
    at === 0 || kindOf(source[at - 1]) === Kind.Open || kindOf(source[at]) === Kind.Close;
  return spellings.reduce((text, part, at) => text + (isTight(at) ? '' : ' ') + part, '');
}

export function writeTarget(rule: Rule, symbols: SymbolTable, escape = AS_IT_IS): string {
  const names = variableNames(rule, symbols);
  const write = (code: number): string => {
    if (kindOf(code) === Kind.Variable) return names[valueOf(code)];
    return rule.isTree && !rule.hasStates
      ? writeWord(symbols.text(valueOf(code)))
      : escape(symbols.text(valueOf(code)));
  };
  return Array.from(rule.target.view(), write).join(' ');
}

/** The rule without its features, in the notation of `.xrs`, `.scfg` or Tiburon. */
export function writeRule(rule: Rule, symbols: SymbolTable, escape = AS_IT_IS): string {
  const source = joinTree(rule.source.view(), sourceTokens(rule, symbols, escape));
  const target = writeTarget(rule, symbols, escape);
  if (rule.hasStates) {
    const isStartState = rule.root === KnownSymbol.Empty;
    return isStartState
      ? symbols.text(rule.calls.data[1])
      : `${symbols.text(rule.root)}.${source} -> ${target || '*e*'}`;
  }
  const left = rule.isTree ? `${source} ->` : `[${symbols.text(rule.root)}] ||| ${source} |||`;
  return target === '' ? left : `${left} ${target}`;
}
