import { IntList } from '../base/int-list';
import { limits } from '../base/limits';
import type { Decoder } from '../decode/decoder';
import {
  isMark,
  outputOf,
  stepsOf,
  textOfDerivation,
  walkTarget,
  writtenBy,
  type Derivation,
} from '../decode/derivation';
import { featuresOf } from '../decode/features';
import type { Forest } from '../decode/forest';
import type { Hypergraph } from '../decode/hypergraph';
import type { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import { Kind, kindOf, Rule, valueOf } from '../model/grammar/rule';
import type { RuleAddress } from '../model/grammar/rule-store';
import { Assignment } from './assignment';
import { ruleOf, wordingOf } from './causes/candidate-rules';
import type { RuleReference, RuleUse, Translation, WordScore, WordSpan } from './report';
import { hasTargetSyntax, targetTreeOf } from './target-tree';

const scratch = new Rule();

export function referTo(grammar: Grammar, layer: Layer, address: RuleAddress): RuleReference {
  const place = layer.file === undefined ? {} : { file: layer.file, line: layer.store.line(address) + 1 };
  const score = layer.isUnscored ? 0 : grammar.scorer.score(layer.store.unpack(address, scratch));
  return { ...wordingOf(grammar, ruleOf({ layer, rule: address })), ...place, score };
}

/** Without a step of `@text` that only gives the sentence its capital. */
export function shownPart(derivation: Derivation): Derivation {
  const { layer, rule, children } = derivation;
  return layer.isUnscored && children.length === 1 && layer.store.source(rule).length === 1 ? children[0] : derivation;
}

/** A derivation may be shared by several copies, so each use is placed by its parent's. Spans count the written words. */
function usesOf(grammar: Grammar, graph: Hypergraph, derivation: Derivation, most: number): RuleUse[] {
  const lengths = new Map<Derivation, number>();
  const starts: number[] = [];
  let length = 0;
  walkTarget(derivation, {
    word: (symbol) => isMark(symbol) || length++,
    enter: () => starts.push(length),
    leave: (step) => lengths.set(step, length - (starts.pop() ?? 0)),
  });
  const assignment = grammar.uses('attributes') ? new Assignment(grammar, derivation) : undefined;
  const uses: RuleUse[] = [];
  const pending = [{ step: derivation, parent: -1, start: 0, isWritten: true }];
  for (let next = pending.pop(); next && uses.length < most; next = pending.pop()) {
    const { step, parent, start, isWritten } = next;
    const below = step.children.map((child) => ({ step: child, parent: uses.length, start, isWritten: false }));
    let end = start;
    for (const code of isWritten ? step.layer.store.target(step.rule) : []) {
      const child = kindOf(code) === Kind.Variable ? below[valueOf(code)] : undefined;
      // A copy is listed where it is first written.
      if (child && !child.isWritten) Object.assign(child, { start: end, isWritten: true });
      end += child ? (lengths.get(child.step) ?? 0) : Number(!isMark(valueOf(code)));
    }
    const attributes = assignment?.valuesAt(step);
    uses.push({
      ...referTo(grammar, step.layer, step.rule),
      parent,
      node: graph.origin(step.node),
      label: grammar.symbols.text(graph.label(step.node)),
      span: [graph.start(step.node), graph.end(step.node)],
      targetSpan: [start, end],
      ...(attributes && { attributes }),
    });
    for (const child of below.reverse()) pending.push(child);
  }
  return uses;
}

/** Moves the spans from the written words to those of the finished text, if the two differ. */
function finished({ finisher, symbols }: Grammar, derivation: Derivation, translation: Translation): Translation {
  const written = finisher ? writtenBy(derivation) : [];
  const text = written.flatMap((symbol) => (isMark(symbol) ? [] : symbols.text(symbol))).join(' ');
  if (!finisher || text === translation.text) return translation;
  const words = finisher.finish(written);
  const [firsts, lasts] = [new IntList(), new IntList()];
  for (const { first, last } of words) {
    firsts.push(first);
    lasts.push(last);
  }
  const moved = ([start, end]: WordSpan): WordSpan => {
    const from = lasts.floorIndex(start - 1) + 1;
    return [from, start === end ? from : Math.max(from, firsts.floorIndex(end - 1) + 1)];
  };
  const { rules, targetTree } = translation;
  return {
    ...translation,
    rules: rules.map((use) => ({ ...use, targetSpan: moved(use.targetSpan) })),
    ...(targetTree && { targetTree: targetTree.map((node) => ({ ...node, span: moved(node.span) })) }),
    written: { text, targetSpans: rules.map(({ targetSpan }) => targetSpan), targetTree },
  };
}

/** The indexes, among `stepsOf(one)`, of the rules that `other` does not apply to the same words. */
export function stepsOnlyIn(graph: Hypergraph, one: Derivation, other: Derivation): number[] {
  const keyOf = ({ node, layer, rule }: Derivation): string =>
    `${graph.start(node)} ${graph.end(node)} ${rule} ${layer.store.line(rule)} ${layer.store.firstRow} ${layer.file}`;
  const shared = new Set(stepsOf(other).map(keyOf));
  return stepsOf(one).flatMap((step, index) => (shared.has(keyOf(step)) ? [] : [index]));
}

export function describeDerivation(decoder: Decoder, forest: Forest, derivation: Derivation): Translation {
  const { grammar, models } = decoder;
  const [most, shown] = [forest.copies ? limits.listedCopies : Infinity, shownPart(derivation)];
  const translation: Translation = {
    text: textOfDerivation(grammar, derivation),
    score: derivation.score,
    features: Object.fromEntries(featuresOf(decoder, derivation)),
    rules: usesOf(grammar, forest.graph, shown, most),
  };
  if (translation.rules.length === most) translation.rulesLeftOut = stepsOf(shown).length - most;
  const wordScores: WordScore[] = [];
  models.ngrams?.scoreSentence(outputOf(derivation), (score, length, isKnown) =>
    wordScores.push({ score, length, isKnown }),
  );
  if (models.ngrams) translation.wordScores = wordScores;
  if (hasTargetSyntax(decoder, forest, shown)) translation.targetTree = targetTreeOf(grammar, shown);
  return finished(grammar, derivation, translation);
}
