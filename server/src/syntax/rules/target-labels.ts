import { CLOSE, Kind, kindOf, token, valueOf } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { ParsedRule } from './parsed-rule';

/** An SCFG's two labels as one: the one that says more, or both, as in `NP/NN`. */
export function pairedLabel(symbols: SymbolTable, source: number, target: number): number {
  const [a, b] = [symbols.text(source), symbols.text(target)];
  return b === '' || b === 'X' || a === b ? source : a === 'X' ? target : symbols.intern(`${a}/${b}`);
}

/** Gives a complete rule the labels of a target side such as `x0:np "o" x1:v @ vp`. */
export function addTargetLabels({ rule, target, symbols, scanner }: ParsedRule, root: string): void {
  const labelAt = (index: number): number => symbols.intern(scanner.text(target.span(index)).replace(/^[^:]*:?/, ''));
  const codes = rule.target.view();
  if (rule.isTree) {
    rule.targetTree.push(token(Kind.Open, symbols.intern(root)));
    codes.forEach((code, at) =>
      rule.targetTree.push(kindOf(code) === Kind.Word ? code : token(Kind.Variable, labelAt(at))),
    );
    rule.targetTree.push(CLOSE);
    return;
  }
  const source = rule.source.view();
  const places = [...source.keys()].filter((at) => kindOf(source[at]) === Kind.Variable);
  rule.root = pairedLabel(symbols, rule.root, symbols.intern(root));
  codes.forEach((code, at) => {
    if (kindOf(code) === Kind.Word) return;
    const place = places[valueOf(code)];
    source[place] = token(Kind.Variable, pairedLabel(symbols, valueOf(source[place]), labelAt(at)));
  });
}
