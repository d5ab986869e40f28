import { LimitError, type Checkpoint } from '../../base/cancellation';
import type { OutputModel } from '../../lm/output-model';
import type { SearchSettings } from '../../model/settings';
import { outputOf, type Derivation } from '../derivation';
import type { Hypergraph } from '../hypergraph';
import { KBest } from '../k-best';
import { BeamSearch } from './beam';
import { CubeSearch } from './cube-pruning';

/** The best `k` derivations of an input, no two with the same output. Each has the score of the whole model. */
export type Ranking = (k: number) => Derivation[];

/** The searches that take the output's own features into account. They keep what they learn of the rules for the next input. */
export class Searches {
  private cube: CubeSearch | undefined;
  private beam: BeamSearch | undefined;

  constructor(
    private readonly model: OutputModel,
    private readonly checkpoint: Checkpoint,
  ) {}

  /** `root` must be derivable. The ranking serves up to `settings.k`. */
  rank(graph: Hypergraph, root: number, settings: SearchSettings): Ranking {
    const { model, checkpoint } = this;
    if (settings.search === 'rescore') return this.rescore(graph, root, Math.max(settings.k, settings.candidates));
    const search =
      settings.search === 'cube'
        ? (this.cube ??= new CubeSearch(model, checkpoint))
        : (this.beam ??= new BeamSearch(model, checkpoint));
    const kept = search.run(graph, root, settings);
    if (kept.length === 0)
      throw new LimitError('The table threshold prunes every translation of this input. Lower it.');
    return (k) => kept.slice(0, k);
  }

  /** Huang, Knight and Joshi's section 5.2. Ties keep the order of the first pass. */
  private rescore(graph: Hypergraph, root: number, candidates: number): Ranking {
    const reranked = new KBest(graph, this.checkpoint)
      .list(root, candidates)
      .map((derivation) => ({ derivation, score: derivation.score + this.model.score(outputOf(derivation)) }))
      .sort((a, b) => b.score - a.score);
    return (k) => reranked.slice(0, k).map(({ derivation, score }) => ({ ...derivation, score }));
  }
}
