import { Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { Notation } from '../brackets/functional';
import { readFeatures } from '../rules/features';
import type { ParsedRule } from '../rules/parsed-rule';
import { joinTree } from '../rules/rule-writer';
import { readSourceTree } from '../rules/tree-rule';
import type { Dialect } from './dialect';
import { FEATURES, readArrowTarget, xrs } from './xrs';

function claims(line: string, lineCount: number): number {
  const [, source, target] = /^([^([]+\(.*?)->((?:\s+(?:"\S+"|x\d+))*)\s*(?:###.*)?$/.exec(line) ?? [];
  if (source === undefined || /x\d+:/.test(source)) return 0;
  const leaves = source.replace(/"\S+?"(?=[\s)])/g, '').match(/(?<=[\s(])[^\s()]+(?=\)|\s+[^\s(])/g) ?? [];
  const variables: string[] = target.replace(/"\S+"/g, '').match(/x\d+/g) ?? [];
  if (leaves.length !== variables.length || leaves.some((_, index) => !variables.includes(`x${index}`))) return 0;
  // By itself, a line with bare leaves may as well have forgotten its variables' names.
  return 1 + Number(leaves.length > 0 && (lineCount > 1 || line.includes('"'))) + Number(line.includes('gt_prob='));
}

function read(parsed: ParsedRule): boolean {
  const { source } = parsed;
  const isSound = readSourceTree(parsed, Notation.Plain);
  source
    .indexesOf(Kind.Word)
    .filter((index) => source.symbolStart(index) === source.start(index))
    .forEach((index, number) => source.makeVariable(index, number));
  if (readArrowTarget(parsed)) readFeatures(parsed, FEATURES);
  return isSound;
}

function write({ source, target }: Rule, symbols: SymbolTable): string {
  const tree = Array.from(source.view(), (code) => {
    const symbol = symbols.text(valueOf(code));
    return [`"${symbol}"`, symbol, `${symbol}(`, ')'][kindOf(code)];
  });
  const words = Array.from(target.view(), (code) =>
    kindOf(code) === Kind.Word ? `"${symbols.text(valueOf(code))}"` : `x${valueOf(code)}`,
  );
  return [joinTree(source.view(), tree), '->', ...words].join(' ');
}

/** `VP(PP VP(VV("kan") NP)) -> "see" x1 x0 ### gt_prob=-9.3`: a bare leaf is a variable, and they count from x0. */
export const huangMi: Dialect<'huang-mi'> = {
  ...xrs,
  name: 'huang-mi',
  title: 'Huang-Mi',
  extensions: [],
  sample: 'NP(DT("the") NN) -> "le" x0',
  hasPlainVariables: false,
  takesProbabilities: false,
  isLenient: false,
  claims,
  read,
  write,
  spelling: { firstNumber: 0, padding: '', word: (text) => `"${text}"`, variable: (_, label) => label },
  unboundAdvice: () => 'Variables are the bare labels of the source side, counted from x0.',
};
