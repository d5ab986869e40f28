import { limits } from '../../base/limits';
import { DEFAULT_LABEL } from '../../model/conventions';
import type { SymbolTable } from '../../model/grammar/symbols';
import type { Stretch } from '../../model/tree/alignment';
import { spannedNodes, unwrap, type Tree } from '../../model/tree/tree';
import { pairedLabel } from '../../syntax/rules/target-labels';
import type { AlignedPair } from '../aligned-pair';
import { RuleMaker, type RuleVisitor } from './extracted-rule';

/** Source words, and the target words that translate just them. */
interface Phrase extends Stretch {
  target: Stretch;
  label: number;
}

interface PhraseLimits {
  /** The words and variables of a rule's source side. */
  symbols: number;
  variables: number;
}

/** By span, the highest label over it. */
function labelsOf(tree: Tree | undefined): Map<string, string> | undefined {
  const nodes = tree && spannedNodes(unwrap(tree, () => false));
  return nodes && new Map(nodes.reverse().map(({ start, end, tree: { label } }) => [`${start} ${end}`, label]));
}

/** The phrase pairs that agree with the links. A side that has a tree keeps only its constituents, and gives them labels. */
export function phrasesOf(pair: AlignedPair, symbols: SymbolTable, longest: number): Phrase[] {
  const { alignment } = pair;
  const [ofSource, ofTarget] = [labelsOf(pair.sourceTree), labelsOf(pair.targetTree)];
  const labelIn = (labels: typeof ofSource, { start, end }: Stretch): string | undefined =>
    labels ? labels.get(`${start} ${end}`) : DEFAULT_LABEL;
  const phrases: Phrase[] = [];
  for (let start = 0; start < pair.source.length; start++) {
    for (let end = start + 1; end <= Math.min(pair.source.length, start + longest); end++) {
      const own = labelIn(ofSource, { start, end });
      const hull = own ? alignment.translationOf(start, end) : undefined;
      for (const target of hull ? alignment.widenings(hull, longest) : []) {
        const other = labelIn(ofTarget, target);
        if (own && other)
          phrases.push({ start, end, target, label: pairedLabel(symbols, symbols.intern(own), symbols.intern(other)) });
      }
    }
  }
  return phrases;
}

/** Chiang keeps only the phrases whose ends are linked. The whole pair stays too, or its ends might be in no rule. */
export function tightPhrases(pair: AlignedPair, phrases: Phrase[]): Phrase[] {
  const isLinked = (links: number[][], { start, end }: Stretch): boolean =>
    links[start].length > 0 && links[end - 1].length > 0;
  const isWhole = ({ start, end, target }: Phrase): boolean =>
    end - start === pair.source.length && target.end - target.start === pair.target.length;
  return phrases.filter(
    (phrase) =>
      isWhole(phrase) ||
      ((pair.sourceTree !== undefined || isLinked(pair.alignment.ofSource, phrase)) &&
        (pair.targetTree !== undefined || isLinked(pair.alignment.ofTarget, phrase.target))),
  );
}

function contains(outer: Stretch, inner: Stretch): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/**
 * Each phrase, with every set of phrases within it as variables. Without labels, Chiang's conditions hold too:
 * no two variables are neighbours on the source side, and a rule keeps a link of its own.
 */
export function visitPhraseRules(
  pair: AlignedPair,
  phrases: Phrase[],
  symbols: SymbolTable,
  most: PhraseLimits,
  visit: RuleVisitor,
  marksMinimal = false,
): void {
  const maker = new RuleMaker(pair, symbols);
  const isLabelled = pair.sourceTree !== undefined || pair.targetTree !== undefined;
  const emit = (phrase: Phrase, holes: Phrase[], inside: Phrase[]): void => {
    maker.begin(phrase.label);
    for (let at = phrase.start, next = 0; at < phrase.end;) {
      if (next === holes.length || at < holes[next].start) maker.addWord(at++);
      else {
        maker.addVariable(holes[next].label, holes[next].target);
        at = holes[next++].end;
      }
    }
    const rule = maker.finish(phrase.target);
    if (!isLabelled && rule.links.length === 0) return;
    const linksOf = ({ start, end }: Stretch): number => pair.alignment.ofSource.slice(start, end).flat().length;
    const isSpare = (other: Phrase): boolean =>
      holes.every((hole) => other.end < hole.start || hole.end < other.start) && 2 * linksOf(other) < rule.links.length;
    visit(rule, marksMinimal && (holes.length === most.variables || !inside.some(isSpare)));
  };

  for (const phrase of phrases) {
    const length = phrase.end - phrase.start;
    const isInside = (other: Phrase): boolean =>
      other.end - other.start < length && contains(phrase, other) && contains(phrase.target, other.target);
    const inside = most.variables > 0 ? phrases.filter(isInside) : [];
    const sets = [{ holes: new Array<Phrase>(), size: length }];
    for (const { holes, size } of sets) {
      if (size <= most.symbols) emit(phrase, holes, inside);
      const from = holes.length > 0 ? holes[holes.length - 1].end + (isLabelled ? 0 : 1) : phrase.start;
      for (const hole of holes.length < most.variables ? inside : []) {
        const isApart = ({ target }: Phrase): boolean =>
          target.end <= hole.target.start || hole.target.end <= target.start;
        if (hole.start >= from && holes.every(isApart) && sets.length < limits.rulesAtNode)
          sets.push({ holes: [...holes, hole], size: size - (hole.end - hole.start) + 1 });
      }
    }
  }
}
