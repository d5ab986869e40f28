import { FloatList } from '../../base/float-list';
import { IntList } from '../../base/int-list';
import { NO_WORDS, type Joiner } from '../../lm/joiner';
import { EMPTY } from '../../lm/ngram-table';
import type { OutputModel } from '../../lm/output-model';
import type { RuleGroup } from '../../model/grammar/grammar';
import { JOIN, Kind, kindOf, valueOf } from '../../model/grammar/rule';

/** In the place of a piece's `left`; its `right` is then the variable's index. */
export const VARIABLE = -2;
const NO_LEADER = -1;

interface CompiledGroup {
  /** The group's rules have the numbers from here on, best estimate first. */
  first: number;
  /** The variable that every one of the rules writes first, if there is one. */
  leader: number;
}

/** Target sides as sequences of pieces: variables, and runs of words that are scored once for all inputs. */
export class CompiledRules {
  /** By rule: its own score, with what the model makes of its words by themselves. */
  readonly estimates = new FloatList();
  /** By rule: its rank in its group. */
  readonly ranks = new IntList();
  /** Rule `r` has the pairs of `left` and `right` from `starts[r]` to `starts[r + 1]`. */
  readonly pieces = new IntList();
  readonly starts = new IntList();
  private readonly groups = new Map<RuleGroup, CompiledGroup>();
  private readonly unsorted = new IntList();

  constructor(
    private readonly model: OutputModel,
    private readonly joiner: Joiner,
  ) {
    this.starts.push(0);
  }

  of(group: RuleGroup): CompiledGroup {
    let compiled = this.groups.get(group);
    if (!compiled) this.groups.set(group, (compiled = this.compile(group)));
    return compiled;
  }

  private compile(group: RuleGroup): CompiledGroup {
    const { unsorted, pieces } = this;
    unsorted.length = 0;
    const bounds = [0];
    const estimates = group.scores.map((score, rank) => {
      const ofWords = this.compileRule(group, rank);
      bounds.push(unsorted.length);
      return score + ofWords;
    });
    const leaderAt = (rank: number): number =>
      bounds[rank] < bounds[rank + 1] && unsorted.data[bounds[rank]] === VARIABLE
        ? unsorted.data[bounds[rank] + 1]
        : NO_LEADER;
    const compiled = { first: this.ranks.length, leader: leaderAt(0) };
    for (const rank of estimates.map((_, index) => index).sort((a, b) => estimates[b] - estimates[a])) {
      if (leaderAt(rank) !== compiled.leader) compiled.leader = NO_LEADER;
      for (let at = bounds[rank]; at < bounds[rank + 1]; at++) pieces.push(unsorted.data[at]);
      this.starts.push(pieces.length);
      this.ranks.push(rank);
      this.estimates.push(estimates[rank]);
    }
    return compiled;
  }

  /** Adds a rule's pieces to the unsorted ones, and answers with the weighted score of its words. */
  private compileRule({ layer: { store, isUnscored }, rules }: RuleGroup, rank: number): number {
    const { joiner, model } = this;
    let counted = 0;
    joiner.reset(NO_WORDS, EMPTY);
    for (let i = 0, length = store.targetLength(rules[rank]); i < length; i++) {
      const code = store.targetToken(rules[rank], i);
      if (kindOf(code) === Kind.Word) {
        if (isUnscored || code === JOIN) continue;
        joiner.appendWord(model.ngrams.wordOf(valueOf(code)));
        counted += model.lengthBonus + (model.ngrams.knows(valueOf(code)) ? 0 : model.unknownWeight);
        continue;
      }
      this.endRun();
      this.unsorted.push(VARIABLE);
      this.unsorted.push(valueOf(code));
    }
    this.endRun();
    return counted + model.weight * joiner.gain[0];
  }

  private endRun(): void {
    const { joiner, unsorted } = this;
    if (joiner.left === NO_WORDS) return;
    unsorted.push(joiner.left);
    unsorted.push(joiner.right);
    joiner.left = NO_WORDS;
  }
}
