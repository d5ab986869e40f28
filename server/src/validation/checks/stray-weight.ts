import type { Problem } from '../../base/diagnostics';
import { isBare, type RuleSyntax } from '../../documents/rule-syntax';
import { Kind } from '../../model/grammar/rule';
import type { Dialect } from '../../syntax/dialects/dialect';
import type { Check } from '../check';

// Weights that do not stand where features do.

const NUMBER_WORD = /\d|^(CD|QP|NUM)|half|halv|quarter|third|tenth|point|zero|cent|demi|halb|medi[oa]/i;

/** `# 0.4`, `||| 0.4`, `[0.4]` and a bare `0.4`, as other dialects write a weight. */
function strayWeights({ source, target, featuresStart }: RuleSyntax, { featureLead }: Dialect): Problem[] {
  const [before, last] = [target.at(-2), target.at(-1)];
  if (featuresStart >= 0 || !isBare(last)) return [];
  const [, mark, written] = /^([[<{(]|#+|\|\|+)?(-?\d*\.\d+(?:e-?\d+)?|0,\d+|-?\d+)[\]>})]?$/.exec(last.text) ?? [];
  const number = written?.replace(',', '.');
  const isMarked = isBare(before) && /^(#+|\|{2,})$/.test(before.text);
  const value = Number(number);
  if (number === undefined || source.some(({ text }) => text === number || text === written)) return [];
  const isWhole = !number.includes('.');
  if (isWhole ? !(isMarked && before.text.length > 1) : value > 1 && !isMarked) return [];
  // With no mark, it may be the translation of a number, or an operand.
  const followsText = before !== undefined && (before.kind !== Kind.Word || /^\p{L}/u.test(before.text));
  const mayBeWord = !followsText || source.some(({ text }) => NUMBER_WORD.test(text));
  if (!isMarked && mark === undefined && mayBeWord) return [];
  const isProbability = value > 0 && value <= 1;
  const suggestion = `${featureLead.trimStart()}${isProbability ? 'prob' : 'score'}=${number}`;
  const message = `This is read as words of the translation. For a ${isProbability ? 'probability' : 'score'}, write ${suggestion}.`;
  return [{ code: 'stray-weight', start: isMarked ? before.start : last.start, end: last.end, message, suggestion }];
}

export const strayWeight: Check = { code: 'stray-weight', inSuspectRule: strayWeights };
