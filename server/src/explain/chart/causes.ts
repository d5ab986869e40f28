import { LimitError } from '../../base/cancellation';
import { listOf, plural, quote } from '../../base/wording';
import { stepsOf } from '../../decode/derivation';
import type { ChartForest } from '../../decode/forest';
import { NONE } from '../../decode/hypergraph';
import { KBest } from '../../decode/k-best';
import type { Grammar } from '../../model/grammar/grammar';
import { Kind, monotoneRule, token } from '../../model/grammar/rule';
import { ruleOf } from '../causes/candidate-rules';
import type { CauseWriter } from '../causes/cause-writer';
import { ALTERNATIVES, distinctCauses, type Diagnosis, type Patch } from '../causes/diagnosis';
import { borrowTarget } from '../causes/difference';
import type { Evidence } from '../causes/evidence';
import { RepairCosts } from '../causes/repair-cost';
import type { Cause, Failure, WordSpan } from '../report';
import type { SentenceNearMiss } from './near-miss';
import { SentenceRepairs, type Repair } from './repairs';

/** Unknown words past these are named, but not traced to a rule. */
const WORDS_TRACED = 4;

/** The best guess for a word of which nothing is known. */
function commonestLabel(grammar: Grammar): number {
  return grammar.labels.reduce((most, label) =>
    grammar.totalsOf(label).rules > grammar.totalsOf(most).rules ? label : most,
  );
}

/** The cause, if the sentence parses once the span limit is lifted. */
function spanLimitCause(forest: ChartForest, writer: CauseWriter): Cause | undefined {
  const { words } = forest;
  const { decoder } = writer;
  const { spanLimit } = decoder.settings;
  if (spanLimit >= words.length) return undefined;
  const parse = (limit: number): ChartForest => decoder.varied({ spanLimit: limit }).reparse(forest);
  try {
    if (parse(Infinity).root === NONE) return undefined;
    let [tooLow, enough] = [spanLimit, words.length];
    while (enough - tooLow > 1) {
      const middle = (tooLow + enough) >> 1;
      if (parse(middle).root === NONE) tooLow = middle;
      else enough = middle;
    }
    const { graph, root } = parse(enough);
    const widest = stepsOf(new KBest(graph, decoder.checkpoint).list(root, 1)[0]).find(
      ({ layer, node }) => layer.file !== undefined && graph.end(node) - graph.start(node) === enough,
    );
    if (!widest) return undefined;
    const rule = ruleOf(widest);
    const message = `${writer.ruleName(rule)} must cover ${plural(enough, 'word')} here, but the span limit is ${spanLimit}. Raise it to ${enough}.`;
    return writer.cause('span-limit', message, writer.words([graph.start(widest.node), graph.end(widest.node)]), rule);
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The largest spans that parsed, with a rule that would join them. */
function partsCause({ words, lattice }: ChartForest, writer: CauseWriter, { parts }: Failure): Cause {
  const { grammar, goal } = writer.decoder;
  const source: number[] = [];
  for (let at = 0; at < words.length - (lattice?.sentences.at(-1)?.marks.length ?? 0);) {
    const part = parts.find(({ span }) => span[0] === at);
    source.push(token(part ? Kind.Variable : Kind.Word, grammar.symbols.intern(part?.label ?? words[at].label)));
    at = part?.span[1] ?? at + 1;
  }
  const names = listOf(parts.map((part) => writer.name(part)));
  let message = `The largest parts that parse are ${names}. No rule joins the sentence into ${goal}.`;
  if (parts.length === 0) message = 'No part of the sentence parses.';
  else if (source.length === 1)
    message = `The sentence parses as ${parts[0].label}, but no rule turns that into the goal ${goal}.`;
  else if (parts.length === 1) message = `Only ${names} parses. No rule joins it and the other words into ${goal}.`;
  const skeletons = writer.skeletons(monotoneRule(grammar.symbols.intern(goal), source));
  return { ...writer.cause('unjoined-parts', message, writer.words([0, words.length])), skeletons };
}

export function diagnoseSentence(
  forest: ChartForest,
  writer: CauseWriter,
  evidence: Evidence,
  failure: Failure,
): Diagnosis {
  const { decoder } = writer;
  const { symbols } = decoder.grammar;
  const scale = new RepairCosts(decoder, evidence);
  const repairs = new SentenceRepairs(decoder, forest, scale);
  const parts = partsCause(forest, writer, failure);

  const patchOf = (miss: SentenceNearMiss, place: WordSpan, unknownWord?: string): Patch => {
    const rule = monotoneRule(miss.root, miss.source);
    const cause = writer.nearMiss(
      miss,
      writer.words(place),
      unknownWord === undefined ? undefined : scale.unknown(miss, unknownWord),
    );
    const skeleton = monotoneRule(miss.root, miss.source);
    borrowTarget(skeleton, miss);
    return { rule, cause: { ...cause, skeletons: writer.skeletons(skeleton) } };
  };
  const alternatives = (others: Repair[]): Cause[] =>
    others
      .filter(({ miss }) => scale.unknownWordIn(miss) === undefined)
      .slice(0, ALTERNATIVES.count)
      .map(({ miss, place }) => patchOf(miss, place).cause);

  if (repairs.unknown.length === 0) {
    const limit = spanLimitCause(forest, writer);
    if (limit) return { causes: [limit, parts], patches: [] };
    const proved = repairs.proved(repairs.candidates());
    const patches = proved.slice(0, 1).map(({ miss, place }) => patchOf(miss, place));
    return {
      causes: distinctCauses([...patches.map(({ cause }) => cause), ...alternatives(proved.slice(1)), parts]),
      patches,
    };
  }

  const others: Cause[] = [];
  const patches = repairs.unknown.map((at, index): Patch => {
    const { label: word } = forest.words[at];
    const candidates = index < WORDS_TRACED ? repairs.candidates(at) : [];
    const proved = repairs.unknown.length <= WORDS_TRACED ? repairs.proved(candidates, at) : [];
    const isSlip = (miss: SentenceNearMiss): boolean =>
      miss.differences.at(0)?.kind === 'word' && scale.unknownWordIn(miss) === undefined;
    const miss = (proved.at(0) ?? candidates.find((candidate) => isSlip(candidate.miss)))?.miss;
    if (repairs.unknown.length === 1) others.push(...alternatives(proved.slice(1)));
    if (miss) return patchOf(miss, [at, at + 1], isSlip(miss) ? undefined : word);
    const lead = `No rule has the word ${quote(word)}.`;
    const rule = monotoneRule(commonestLabel(decoder.grammar), [token(Kind.Word, symbols.intern(word))]);
    return {
      rule,
      cause: { ...writer.cause('unknown-word', lead, writer.words([at, at + 1])), skeletons: writer.skeletons(rule) },
    };
  });
  return { causes: distinctCauses([...patches.map(({ cause }) => cause), ...others, parts]), patches };
}
