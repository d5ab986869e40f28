import { LimitError, type Work } from '../../base/cancellation';
import { foldSpelling, isSameText } from '../../base/escapes';
import { wordsOfText } from '../../base/wording';
import { decodeInput, type Decoding } from '../../decode/decode-input';
import type { Decoder } from '../../decode/decoder';
import { stepsOf, textOfDerivation, type Derivation } from '../../decode/derivation';
import type { RuleGroup } from '../../model/grammar/grammar';
import { JOIN, Kind, kindOf, valueOf, type Rule } from '../../model/grammar/rule';
import { KnownSymbol, type SymbolTable } from '../../model/grammar/symbols';
import type { PlacedInput } from '../../syntax/inputs/input-slice';
import { wordsOfInput, type PlacedClaim } from '../../syntax/inputs/inputs';
import { ruleOf, type WrittenRule } from '../causes/candidate-rules';
import { derivationOf } from '../expectation';
import type { Revision } from './revision';

// The examples that an edit is tried on.

/** An input, with what is expected of it. With no claim, it only has to have a translation. */
export interface Case extends PlacedInput {
  claims: PlacedClaim[];
}

export interface Verdict {
  decoded: Decoding;
  passes: boolean;
  /** The first claim that does not hold. */
  claim?: PlacedClaim;
  /** The derivations that were found for `~>`, and for `!>`. */
  derived: Derivation[];
  forbidden: Derivation[];
}

/** The failing examples that an edit makes pass, and the passing ones that it makes fail. */
export interface Effect {
  mended: Set<Case>;
  breaks: number;
}

interface Footprint {
  example: Case;
  passes: boolean;
  /** The lines and rows of the rules that apply anywhere in it, and of those that its best translation has. */
  applied: Set<string>;
  used: Set<string>;
  labels: Set<number>;
  letters: string;
}

/** A translation that the user asks about takes the place of the example's claims, unless it is one of them. */
export function caseOf(placed: PlacedInput): Case {
  const { expected, claims = [] } = placed.input;
  const isOwn = expected === undefined || claims.some(({ text }) => text === expected);
  return { ...placed, claims: isOwn ? claims : [{ kind: 'best', text: wordsOfText(expected).join(' ') }] };
}

export function judge(
  decoder: Decoder,
  { input, text, claims }: Case,
  decoded: Decoding = decodeInput(decoder, input, text),
): Verdict {
  const [derived, forbidden] = [new Array<Derivation>(), new Array<Derivation>()];
  const [{ forest }, best] = [decoded, decoded.derivations.at(0)];
  const actual = best && textOfDerivation(decoder.grammar, best);
  const derives = (target: string, found: Derivation[]): boolean => {
    if (!forest || !best || isSameText(actual, target)) return best !== undefined;
    const derivation = derivationOf(decoder, forest, target);
    return derivation !== undefined && found.push(derivation) > 0;
  };
  const holds = ({ kind, text: target }: PlacedClaim): boolean => {
    if (kind === 'best') return isSameText(actual, target);
    return kind === 'derivable'
      ? derives(target, derived)
      : forest !== undefined && (target === '' ? !best : !derives(target, forbidden));
  };
  try {
    const claim =
      claims.find((each) => each.kind !== 'forbidden' && !holds(each)) ??
      claims.find((each) => each.kind === 'forbidden' && !holds(each));
    return { decoded, derived, forbidden, claim, passes: claims.length > 0 ? !claim : best !== undefined };
  } catch (error) {
    if (error instanceof LimitError)
      return { decoded: { ...decoded, forest: undefined }, derived, forbidden, passes: false };
    throw error;
  }
}

/** As `placeOfAmendment` has them: the rule's line, and then its rows. */
export function placesOfRule({ layer, store, address }: WrittenRule): string[] {
  return [{ file: layer.file, line: store.line(address) }, ...store.rows(address)].map(
    ({ file, line }) => `${line} ${file}`,
  );
}

function lettersOf(text: string): string {
  return foldSpelling(text).toLowerCase().replaceAll('’', "'");
}

export class Suite {
  readonly failing: Case[] = [];
  private readonly footprints: Footprint[] = [];
  private readonly heard = new Set<string>();
  private readonly used = new Set<string>();
  private readonly placesOfGroups = new Map<RuleGroup, string[]>();

  constructor(private readonly decoder: Decoder) {}

  get size(): number {
    return this.footprints.length;
  }

  get hasPassing(): boolean {
    return this.footprints.some(({ passes }) => passes);
  }

  /** Whether the best translation of a passing example has the rule. */
  isUsed(rule: WrittenRule): boolean {
    return this.used.has(placesOfRule(rule).join());
  }

  /** Whether the input of a passing example has the word. */
  isHeard(word: string): boolean {
    return this.heard.has(lettersOf(word));
  }

  /** Whether some rule applies in both. */
  areRelated(...examples: Case[]): boolean {
    const [a, b] = examples.map(
      (example) => this.footprints.find((footprint) => footprint.example === example)?.applied,
    );
    return [...(a ?? [])].some((place) => b?.has(place));
  }

  add(example: Case): void {
    const { decoded, derived, passes } = judge(this.decoder, example);
    const [{ forest }, best] = [decoded, decoded.derivations.at(0)];
    if (!forest) return;
    if (!passes) this.failing.push(example);
    const [{ graph, words }, groups, labels] = [forest, new Set<RuleGroup>(), new Set<number>()];
    for (let edge = 0; edge < graph.edgeCount; edge++) groups.add(graph.group(edge));
    for (let node = 0; node < graph.nodeCount; node++) labels.add(graph.label(node));
    const applied = new Set([...groups].flatMap((group) => this.placesOf(group)));
    const steps =
      passes && best && !forest.copies
        ? [best, ...derived].flatMap(stepsOf).map((step) => placesOfRule(ruleOf(step)))
        : [];
    for (const places of steps) this.used.add(places.join());
    const letters = lettersOf([...wordsOfInput(example.input), ...words.map(({ label }) => label)].join(' '));
    if (passes) for (const word of letters.split(' ')) this.heard.add(word);
    this.footprints.push({ example, passes, applied, used: new Set(steps.flat()), labels, letters });
  }

  /** Whether it breaks the first passing examples that use a rule which it changes. */
  breaksItsUsers({ decoder, amendments }: Revision): boolean {
    const users = this.footprints
      .filter(({ used }) => [...amendments.keys()].some((place) => used.has(place)))
      .slice(0, 2);
    return users.length > 0 && users.every(({ example }) => !judge(decoder, example).passes);
  }

  /**
   * Runs the examples that the revision could change. It gives up, with no answer, once `isHopeless` holds for the most
   * that it could still mend and the number that it has broken.
   */
  *effectOf(
    revision: Revision,
    isHopeless: (mends: number, breaks: number) => boolean,
    spend: (verdict: Verdict) => void,
  ): Work<Effect | undefined> {
    const { decoder, amendments } = revision;
    const [{ grammar }, places] = [decoder, [...amendments.keys()]];
    // A count changes the probability of every rule with its label.
    const hasCounts = grammar.layers.some(({ featureNames }) => featureNames.includes(KnownSymbol.Count));
    const needs: ReturnType<typeof needsOf>[] = [];
    revision.forEachAmendedRule((rule) => needs.push(needsOf(rule, grammar.symbols)));
    const touched = this.footprints.filter(
      ({ applied, labels, letters }) =>
        hasCounts ||
        places.some((place) => applied.has(place)) ||
        needs.some(
          (need) =>
            need.labels.every((label) => labels.has(label)) && need.words.every((word) => letters.includes(word)),
        ),
    );
    // Those that are likeliest to show it hopeless come first.
    const [users, others] = [true, false].map((uses) =>
      touched.filter(({ passes, used }) => passes && places.some((place) => used.has(place)) === uses),
    );
    const failing = touched.filter(({ passes }) => !passes);
    const effect: Effect = { mended: new Set(), breaks: 0 };
    let most = failing.length;
    for (const { example, passes } of [...users.slice(0, 2), ...failing, ...users.slice(2), ...others]) {
      if (isHopeless(most, effect.breaks)) return undefined;
      const verdict = judge(decoder, example);
      spend(verdict);
      if (passes) effect.breaks += Number(!verdict.passes);
      else if (verdict.passes) effect.mended.add(example);
      else most--;
      yield;
    }
    return isHopeless(most, effect.breaks) ? undefined : effect;
  }

  private placesOf(group: RuleGroup): string[] {
    let places = this.placesOfGroups.get(group);
    const { layer, rules } = group;
    if (!places)
      this.placesOfGroups.set(group, (places = rules.flatMap((rule) => placesOfRule(ruleOf({ layer, rule })))));
    return places;
  }
}

/** What an input must have for a rule to apply. A choice or a class may take anything. */
function needsOf({ source, details }: Rule, symbols: SymbolTable): { words: string[]; labels: number[] } {
  const codes =
    details?.wordPattern === undefined
      ? (details?.pattern ?? [...source.view()]).filter((item) => typeof item === 'number')
      : [];
  return {
    words: codes.flatMap((code) =>
      kindOf(code) === Kind.Word && code !== JOIN ? lettersOf(symbols.text(valueOf(code))) : [],
    ),
    labels: codes.flatMap((code) => (kindOf(code) === Kind.Variable ? valueOf(code) : [])),
  };
}
