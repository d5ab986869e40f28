import { listOf, quote } from '../../base/wording';
import { stepsOf, textOfDerivation, type Derivation } from '../../decode/derivation';
import type { Grammar } from '../../model/grammar/grammar';
import { JOIN, Kind, kindOf, valueOf } from '../../model/grammar/rule';
import { wordsIn } from '../fragments';
import type { Cause } from '../report';
import { ruleOf, writtenRules } from './candidate-rules';
import type { CauseWriter } from './cause-writer';
import { spell } from './difference';

/** Says that a step's rule is missing. `writer` is for a forest that has the rule, and `known` is the grammar without it. */
export function newRuleCause(
  writer: CauseWriter,
  known: Grammar,
  whole: Derivation,
  step: Derivation,
  isNew?: (step: Derivation) => boolean,
): Cause {
  const [{ symbols }, place] = [known, writer.node(step.node)];
  const source = [...step.layer.store.source(step.rule)];
  const parent = stepsOf(whole).find(({ children }) => children.includes(step));
  const isWanted = parent?.layer.file !== undefined && !isNew?.(parent);
  const isTree = writer.forest.tree !== undefined;
  const wanted = !isWanted
    ? ''
    : isTree
      ? ` The rule on ${writer.ruleName(ruleOf(parent))} matches, but ${writer.name(place)} has no rule.`
      : ` The rule on ${writer.ruleName(ruleOf(parent))} needs ${writer.name(place)}.`;
  const unknown = [...source.keys()].filter(
    (at) => kindOf(source[at]) === Kind.Word && source[at] !== JOIN && known.occurrences(source[at]) === 0,
  );
  if (isTree ? unknown.length === 1 : unknown.length > 0) {
    const words = listOf([...new Set(unknown.map((at) => quote(symbols.text(valueOf(source[at])))))], 4, 'or');
    return writer.cause('unknown-word', `No rule has the word ${words}.${wanted}`, writer.placeIn(step, unknown[0]));
  }
  const parts = step.children.map(({ node }) => writer.node(node));
  if (!isTree && parts.length === source.length) {
    const told = listOf(parts.map(({ span, label }) => `${quote(wordsIn(writer.forest, span))} is ${label}`));
    const lack =
      parts.length > 1 ? `and no rule joins those into ${place.label}` : `but no rule turns that into ${place.label}`;
    return writer.cause('unjoined-parts', `${told}, ${lack}.`, place);
  }
  const made = textOfDerivation(writer.decoder.grammar, step);
  const isMasked = [...writtenRules(known, step.layer.store.root(step.rule))].some(
    ({ store, address }) => store.source(address).join() === source.join(),
  );
  if (isMasked)
    return writer.cause('no-rule', `No rule that fits here translates ${writer.name(place)} as ${quote(made)}.`, place);
  const pieces = source.map((code) => spell([code], symbols)).join(' ');
  return writer.cause(
    'no-rule',
    isTree ? `There is no rule for ${writer.name(place)}.` : `No rule makes ${place.label} of ${pieces}.`,
    place,
  );
}
