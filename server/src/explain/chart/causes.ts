import { LimitError } from '../../base/cancellation';
import { listOf, plural, quote } from '../../base/wording';
import type { Decoder } from '../../decode/decoder';
import { stepsOf } from '../../decode/derivation';
import type { ChartForest } from '../../decode/forest';
import { NONE } from '../../decode/hypergraph';
import { KBest } from '../../decode/k-best';
import type { Grammar } from '../../model/grammar/grammar';
import { Kind, monotoneRule, token, type Rule } from '../../model/grammar/rule';
import type { Input } from '../../syntax/inputs/inputs';
import { ruleOf } from '../causes/candidate-rules';
import type { CauseWriter } from '../causes/cause-writer';
import type { Diagnosis, Patch } from '../causes/diagnosis';
import type { Evidence } from '../causes/evidence';
import { diagnosePlans } from '../causes/plan-causes';
import { SlipCosts } from '../causes/slip-costs';
import { plansIn, type Plan } from '../causes/source-plans';
import { unknownWords } from '../causes/unknown-words';
import type { Cause, Failure } from '../report';
import { SentenceSlips } from './slips';
import { wordGraphOf } from './word-graph';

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

export function sentencePlans(forest: ChartForest, decoder: Decoder, costs: SlipCosts): Plan[] {
  return plansIn(new SentenceSlips(decoder, wordGraphOf(decoder, forest), costs));
}

export function diagnoseSentence(
  forest: ChartForest,
  writer: CauseWriter,
  input: Input,
  evidence: Evidence,
  failure: Failure,
): Diagnosis {
  const { decoder } = writer;
  const parts = partsCause(forest, writer, failure);
  const unknown = decoder.settings.fallback ? [] : unknownWords(decoder, forest);
  const limit = unknown.length === 0 && spanLimitCause(forest, writer);
  if (limit) return { causes: [limit, parts], patches: [] };
  const { causes, patches } = diagnosePlans(
    writer,
    input,
    sentencePlans(forest, decoder, new SlipCosts(decoder, evidence, false)),
  );
  if (causes.length > 0)
    return { causes: causes.some(({ code }) => code === parts.code) ? causes : [...causes, parts], patches };
  const guesses = unknown.map((at): Patch => {
    const { label: word } = forest.words[at];
    const rule = (): Rule =>
      monotoneRule(commonestLabel(decoder.grammar), [token(Kind.Word, decoder.grammar.symbols.intern(word))]);
    const cause = writer.cause('unknown-word', `No rule has the word ${quote(word)}.`, writer.words([at, at + 1]));
    return { rule: rule(), cause: { ...cause, skeletons: writer.skeletons(rule()) } };
  });
  return { causes: [...guesses.map(({ cause }) => cause), parts], patches: guesses };
}
