import { slipBetween } from '../../base/spelling';
import { listOf, quote } from '../../base/wording';
import type { Decoder } from '../../decode/decoder';
import { textOfDerivation, type Derivation } from '../../decode/derivation';
import { NONE } from '../../decode/hypergraph';
import { KBest } from '../../decode/k-best';
import type { RuleGroup } from '../../model/grammar/grammar';
import { Kind, kindOf, valueOf } from '../../model/grammar/rule';
import type { Input } from '../../syntax/inputs/inputs';
import { blockedNodes, wordsIn } from '../fragments';
import type { Failure, Fragment, RuleUsage } from '../report';
import type { WrittenRule } from './candidate-rules';
import type { CauseWriter } from './cause-writer';
import type { Diagnosis } from './diagnosis';
import { inCommon, type NearMiss } from './difference';
import type { Evidence } from './evidence';
import type { SlipCosts } from './slip-costs';
import type { Plan } from './source-plans';

// What the analyses in tree/, chart/ and transducer/ have in common.

export type RuleFinding = Pick<RuleUsage, 'outcome' | 'message'> & { place: Fragment; rivals?: Derivation[] };

/** The questions about a forest whose answers depend on the decoder that made it. */
export interface ForestAnalysis {
  /** For a forest with no derivation: where it got stuck, and what did translate. */
  failure(): Failure;
  /** For the same: why. */
  diagnose(input: Input, failure: Failure, evidence: Evidence): Diagnosis;
  /** The changes to source sides that would give the input a derivation, or another one. */
  plans(costs: SlipCosts): Plan[];
  /** Where a rule comes close to applying. */
  nearMisses(rule: WrittenRule, appliesElsewhere: boolean): RuleFinding[];
  /** The rules that match the whole input, each with whether one of its variables has no translation. */
  rulesAtRoot(): Map<RuleGroup, boolean>;
}

/** A rule for one word is not near every other word with that label. */
export function isClose({ grammar }: Decoder, miss: NearMiss): boolean {
  const [{ kind, wants, has }] = miss.differences;
  const [a, b] = [wants, has].map((codes) => (codes.length > 0 ? grammar.symbols.text(valueOf(codes[0])) : ''));
  return inCommon(miss) > 0.5 || (kind === 'word' && slipBetween(a, b) !== undefined);
}

export function isTreeRule({ store, address }: WrittenRule): boolean {
  return kindOf(store.sourceToken(address, 0)) === Kind.Open;
}

export function translatedParts(writer: CauseWriter, nodes: number[]): Failure['parts'] {
  const search = new KBest(writer.forest.graph, writer.decoder.checkpoint);
  return nodes.map((node) => {
    const agreeing = writer.forest.plain?.agreement.nodeFor(node) ?? NONE;
    const [best] = search.list(agreeing === NONE ? node : agreeing, 1);
    return { ...writer.node(node), translation: textOfDerivation(writer.decoder.grammar, best), score: best.score };
  });
}

/** For a tree, in which no rule matches at some nodes. */
export function unmatchedNodes(writer: CauseWriter, parts: Failure['parts']): Failure {
  const blocked = blockedNodes(writer.forest).map((node) => writer.node(node));
  const names = blocked.map(({ label, span }) => `${label} ${quote(wordsIn(writer.forest, span))}`.trimStart());
  return { message: `No rule matches ${listOf(names, 4, 'or')}.`, blocked, parts };
}
