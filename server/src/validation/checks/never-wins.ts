import { limits } from '../../base/limits';
import { formatNumber } from '../../base/wording';
import type { GrammarIndex } from '../../documents/grammar-index';
import type { RuleDocument } from '../../documents/rule-document';
import { SCORE_TOLERANCE, Scorer } from '../../model/grammar/scorer';
import { LENGTH_BONUS } from '../../model/grammar/weights';
import { forwards, pointTo, type Check, type Finding } from '../check';
import { groupsOf, type PlacedRule } from '../rule-groups';

function* rulesThatNeverWin(document: RuleDocument, grammarIndex: GrammarIndex): Generator<Finding> {
  // Where a rule's words are scored too, its own score does not decide.
  if (grammarIndex.parts.hasLanguageModel || grammarIndex.parts.weights.given?.has(LENGTH_BONUS)) return;
  const contests = groupsOf(grammarIndex, ({ sourcePrint }) => sourcePrint).filter((group) => group.length > 1);
  // A grammar with so many alternatives has them on purpose.
  if (contests.length > limits.findingsPerCheck) return;
  const scorer = new Scorer(grammarIndex.parts.symbols, grammarIndex.parts.weights, (label) =>
    grammarIndex.countOf(label),
  );
  const scoreOf = ({ home, record }: PlacedRule): number => {
    const found = home.document.ruleAt(record.start);
    return found ? scorer.score(found.parsed.rule) : -Infinity;
  };
  for (const group of contests) {
    const scores = group.map(scoreOf);
    const best = scores.reduce((most, score) => Math.max(most, score));
    const winner = group[scores.indexOf(best)];
    for (const [index, { home, record, rule }] of group.entries()) {
      if (home.document !== document || rule.fingerprint === winner.rule.fingerprint) continue;
      const { name, elsewhere } = pointTo(
        document,
        winner.home,
        winner.home.document.spanOf(winner.record),
        'The rule that wins',
      );
      const edge =
        best - scores[index] > SCORE_TOLERANCE
          ? `scores ${formatNumber(best - scores[index], 4)} more`
          : 'the same score, and comes first';
      yield {
        ...document.spanOf(record),
        message: `This rule is never in the best translation: ${name} has the same source side and ${edge}.`,
        elsewhere,
      };
    }
  }
}

export const neverWins: Check = { code: 'never-wins', inSetup: forwards(rulesThatNeverWin), needsAll: true };
