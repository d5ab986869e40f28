import { LimitError } from '../../base/cancellation';
import type { Decoder } from '../../decode/decoder';
import { stepsOf, type Derivation } from '../../decode/derivation';
import type { ChartForest } from '../../decode/forest';
import { NONE } from '../../decode/hypergraph';
import { KBest } from '../../decode/k-best';
import { Layer } from '../../model/grammar/layer';
import { Kind, kindOf, monotoneRule, token, valueOf, type Rule } from '../../model/grammar/rule';
import { errorOf, isHandWritten, isLeftOutRow, writtenRules } from '../causes/candidate-rules';
import { ALTERNATIVES } from '../causes/diagnosis';
import { wordTokens } from '../causes/difference';
import type { RepairCosts } from '../causes/repair-cost';
import { unknownWords } from '../causes/unknown-words';
import type { WordSpan } from '../report';
import { ChartPieces, type SentenceNearMiss } from './near-miss';

export interface Repair {
  miss: SentenceNearMiss;
  cost: number;
  /** The words at the change. */
  place: WordSpan;
}

/** Edges that may be built while changes are tried out on one sentence. Each try counts for a few more. */
const EFFORT = { edges: 400_000, perTry: 100 };
const MOST_PROVED = 30;
const PARSE_COST = {
  /** The parse needs the rule as it was written, too. */
  alsoUsed: 0.4,
  /** For each of the first words by which its output differs from the expected one. */
  word: 0.25,
  words: 3,
};

export function layerOf(rules: Rule[]): Layer {
  const layer = new Layer();
  rules.forEach((rule, index) => layer.add(rule, index));
  return layer;
}

/** The labels that could stand on a rule's left-hand side and be of use. */
function usefulLabels({ grammar, goal }: Decoder): number[] {
  const labels = new Set([grammar.symbols.intern(goal)]);
  if (!isHandWritten(grammar)) return [...new Set([...labels, ...grammar.labels])];
  for (const { store, address } of writtenRules(grammar))
    for (const code of store.source(address)) if (kindOf(code) === Kind.Variable) labels.add(valueOf(code));
  return [...labels];
}

function placeOfChange({ graph }: ChartForest, step: Derivation, { source, differences }: SentenceNearMiss): WordSpan {
  const bounds = [graph.start(step.node)];
  let variable = 0;
  for (const code of source)
    bounds.push(kindOf(code) === Kind.Word ? bounds[bounds.length - 1] + 1 : graph.end(step.children[variable++].node));
  const difference = differences.at(0);
  if (!difference || difference.kind === 'root' || difference.kind === 'extra')
    return [bounds[0], bounds[source.length]];
  return [bounds[difference.at], bounds[difference.at + (difference.kind === 'order' ? 2 : 1)]];
}

/** Finds single changes to a rule that make a sentence parse. Each is proved by parsing with the changed rule added. */
export class SentenceRepairs {
  /** The positions of the words that no rule has, each word once. */
  readonly unknown: number[];
  private readonly pieces: ChartPieces;
  private effort = 0;

  constructor(
    private readonly decoder: Decoder,
    private readonly forest: ChartForest,
    private readonly scale: RepairCosts,
  ) {
    this.pieces = new ChartPieces(decoder, forest);
    this.unknown = decoder.settings.fallback ? [] : unknownWords(decoder, forest);
  }

  /** Cheapest first. With `word`, only those that bring in the word at that position. */
  candidates(word?: number): { miss: SentenceNearMiss; cost: number }[] {
    const labels = usefulLabels(this.decoder);
    const found = [];
    let rules = 0;
    for (const rule of writtenRules(this.decoder.grammar)) {
      if ((++rules & 0x3ff) === 0) this.decoder.checkpoint();
      for (const miss of this.pieces.nearMisses(rule, labels)) {
        if (miss.differences.length === 0 ? errorOf(rule) === undefined : isLeftOutRow(rule)) continue;
        if (word === undefined || miss.source.includes(this.pieces.words[word]))
          found.push({ miss, cost: this.scale.of(miss) });
      }
    }
    return found.sort((a, b) => a.cost - b.cost);
  }

  /** Best first. Other unknown words than `word` are taken to be whatever the parse needs. */
  proved(candidates: { miss: SentenceNearMiss; cost: number }[], word?: number): Repair[] {
    const guesses = this.guessesFor(this.unknown.filter((other) => other !== word));
    const parses = new Map<string, ReturnType<SentenceRepairs['parseWith']>>();
    const repairs: Repair[] = [];
    const least = (): number => Math.min(...repairs.map((repair) => repair.cost));
    for (const { miss, cost } of candidates) {
      if (cost > least() + ALTERNATIVES.excess || repairs.length === MOST_PROVED) break;
      const key = `${miss.root} ${miss.source.join()}`;
      if (!parses.has(key) && this.effort < EFFORT.edges) parses.set(key, this.parseWith(miss, guesses));
      const parse = parses.get(key);
      if (!parse) continue;
      const { forest, steps, step } = parse;
      const isAlsoUsed = steps.some(({ layer, rule }) => layer.store === miss.rule.store && rule === miss.rule.address);
      repairs.push({
        miss,
        cost: cost + (isAlsoUsed ? PARSE_COST.alsoUsed : 0) + this.costOfOutput(steps, step, miss),
        place: placeOfChange(forest, step, miss),
      });
    }
    return repairs.sort((a, b) => a.cost - b.cost);
  }

  /** `changed` stands for the rule of the near miss, and would write that rule's words. */
  private costOfOutput(steps: Derivation[], changed: Derivation, { rule }: SentenceNearMiss): number {
    const { expected } = this.scale;
    if (!expected) return 0;
    const written = new Set(
      steps.flatMap(({ layer, rule: address }) =>
        wordTokens(layer === changed.layer ? rule.store.target(rule.address) : layer.store.target(address)),
      ),
    );
    const strays =
      [...written].filter((word) => !expected.has(word)).length +
      [...expected].filter((word) => !written.has(word)).length;
    return PARSE_COST.word * Math.min(strays, PARSE_COST.words);
  }

  private guessesFor(positions: number[]): Layer {
    const { grammar, goal } = this.decoder;
    const labels =
      positions.length > 0 ? usefulLabels(this.decoder).filter((label) => label !== grammar.symbols.intern(goal)) : [];
    const wordAt = (at: number): number => token(Kind.Word, grammar.symbols.intern(this.forest.words[at].label));
    return layerOf(positions.flatMap((at) => labels.map((label) => monotoneRule(label, [wordAt(at)]))));
  }

  private parseWith(
    { root, source }: SentenceNearMiss,
    guesses: Layer,
  ): { forest: ChartForest; steps: Derivation[]; step: Derivation } | undefined {
    const patch = layerOf([monotoneRule(root, source)]);
    try {
      const forest = this.decoder.varied({}, guesses, patch).reparse(this.forest);
      this.effort += forest.graph.edgeCount + EFFORT.perTry;
      if (forest.root === NONE) return undefined;
      const steps = stepsOf(new KBest(forest.graph, this.decoder.checkpoint).list(forest.root, 1)[0]);
      const step = steps.find(({ layer }) => layer === patch);
      return step && { forest, steps, step };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.effort = Infinity;
      return undefined;
    }
  }
}
