import { limits } from '../base/limits';
import type { Grammar } from '../model/grammar/grammar';
import { textOfDerivation } from './derivation';
import type { Ranking } from './search/searches';

/** Lists derivations whose finished texts differ. `rankingFor` lists, up to some k, those whose written words do. */
export function distinctTexts(grammar: Grammar, most: number, rankingFor: (most: number) => Ranking): Ranking {
  let known = { most, ranking: rankingFor(most) };
  return (k) => {
    for (let wanted = k; ; wanted = Math.min(wanted * 2, k + limits.repeatedTexts)) {
      if (wanted > known.most) known = { most: wanted, ranking: rankingFor(wanted) };
      const [listed, seen] = [known.ranking(wanted), new Set<string>()];
      const distinct =
        k === 1 ? listed : listed.filter((one) => seen.size < seen.add(textOfDerivation(grammar, one)).size);
      if (distinct.length >= k || listed.length < wanted || wanted === k + limits.repeatedTexts)
        return distinct.slice(0, k);
    }
  };
}
