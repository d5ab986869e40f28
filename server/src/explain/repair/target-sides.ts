import type { Span } from '../../base/bytes';
import { wordsOfText } from '../../base/wording';
import type { Decoder } from '../../decode/decoder';
import { isMark, stepsOf, type Derivation } from '../../decode/derivation';
import { Hypergraph } from '../../decode/hypergraph';
import { KBest } from '../../decode/k-best';
import type { Grammar, RuleGroup } from '../../model/grammar/grammar';
import { JOIN, Kind, kindOf, token, valueOf } from '../../model/grammar/rule';
import { wordTokens } from '../causes/difference';
import type { ExpectedText } from '../causes/expected-text';

// Works out the target sides with which a derivation would write an expected text, or come nearer to it.

/** Stand for a join, and for the output of the step in hand. No word has either. */
const [JOINED, GAP] = ['\u0001', '\u0002'];
const NEAREST = { compared: 16, kept: 3, steps: 400 };
/** How far, in words, a step's output may move or grow where the rest of the text is wrong too. */
const SLACK = 3;
const MOST_PLACINGS = 4;

/** The stretch of the expected text that is left to a step, and the joins that tie it to its neighbours. */
export interface Slot {
  text: string;
  joinsBefore?: boolean;
  joinsAfter?: boolean;
}

function closed(text: string): string {
  return text.replace(new RegExp(` *${JOINED}[ ${JOINED}]*`, 'g'), '');
}

export function isSameRule(a: Derivation, b: Derivation): boolean {
  return a.layer === b.layer && a.rule === b.rule;
}

export class TargetSolver {
  readonly steps: Derivation[];
  /** From the expected text. */
  readonly distance: number;
  private readonly outputs = new Map<Derivation, string>();

  constructor(
    private readonly grammar: Grammar,
    private readonly expected: ExpectedText,
    readonly whole: Derivation,
  ) {
    this.steps = stepsOf(whole);
    for (const step of this.steps.toReversed())
      this.outputs.set(
        step,
        this.spelled(step, step.layer.store.target(step.rule), (child) => this.outputs.get(child) ?? ''),
      );
    this.distance = expected.distanceOf(this.outputOf(whole));
  }

  outputOf(step: Derivation): string {
    return closed(this.outputs.get(step) ?? '');
  }

  /** With another target side for every use of a step's rule. */
  distanceWith(own: Derivation, side: number[]): number {
    const textOf = (step: Derivation): string =>
      this.spelled(step, isSameRule(step, own) ? side : step.layer.store.target(step.rule), textOf);
    return this.expected.distanceOf(closed(textOf(this.whole)));
  }

  /** Those that make the text right, if all around the step is. */
  exactSlots(own: Derivation): Slot[] {
    const joins = this.grammar.uses('target joins')
      ? [
          [true, false],
          [false, true],
        ]
      : [];
    return [[false, false], ...joins].flatMap(([joinsBefore, joinsAfter]) => {
      const [before, after] = this.around(own, `${joinsBefore ? JOINED : ''}${GAP}${joinsAfter ? JOINED : ''}`);
      if (after === undefined) return [];
      return this.expected.readings
        .filter(
          (reading) =>
            reading.startsWith(before) && reading.endsWith(after) && before.length + after.length <= reading.length + 1,
        )
        .map((reading) => ({
          text: reading.slice(before.length, Math.max(before.length, reading.length - after.length)),
          joinsBefore,
          joinsAfter,
        }))
        .filter(({ text }) => text === text.trim() && (text !== '' || !(joinsBefore || joinsAfter)));
    });
  }

  /** Those near its place, for a text that has other faults too. */
  nearbySlots(own: Derivation): Slot[] {
    const [before] = this.around(own, GAP);
    const [at, length] = [before, this.outputOf(own)].map((text) => wordsOfText(text).length);
    const texts = new Set<string>();
    for (const reading of this.expected.readings) {
      const [words, slack] = [wordsOfText(reading), reading.startsWith(before) ? 0 : SLACK];
      for (let start = Math.max(0, at - slack); start <= at + slack; start++)
        for (
          let end = start + Math.max(0, length - SLACK);
          end <= Math.min(words.length, start + length + SLACK);
          end++
        )
          texts.add(words.slice(start, end).join(' '));
    }
    return Array.from(texts, (text) => ({ text }));
  }

  /** Whether the slot has a step's output. */
  holds({ text }: Slot, step: Derivation): boolean {
    return this.placesOf(text, step).length > 0;
  }

  /** The target sides that spell the slot from words and the children's outputs. `old` tells where an empty child goes. */
  sidesFor(
    { text, joinsBefore, joinsAfter }: Slot,
    children: Derivation[],
    old: number[],
    keepsCapital: boolean,
  ): number[][] {
    const variables = [...children.keys()].filter(
      (index) => old.includes(token(Kind.Variable, index)) || this.holds({ text }, children[index]),
    );
    const [empty, placed] = [true, false].map((wanted) =>
      variables.filter((index) => (this.outputOf(children[index]) === '') === wanted),
    );
    let placings: { index: number; start: number; end: number }[][] = [[]];
    for (const index of placed) {
      const copies = Math.max(1, old.filter((code) => code === token(Kind.Variable, index)).length);
      for (let copy = 0; copy < copies; copy++)
        placings = placings
          .flatMap((taken) =>
            this.placesOf(text, children[index])
              .filter((place) => taken.every(({ start, end }) => end <= place.start || place.end <= start))
              .map((place) => [...taken, { index, ...place }]),
          )
          .slice(0, MOST_PLACINGS);
    }
    return placings.map((taken) => {
      const side = joinsBefore ? [JOIN] : [];
      let [at, isJoined] = [0, false];
      const add = (codes: number[], start: number, joinsItself: boolean): void => {
        if (
          codes.length > 0 &&
          start > 0 &&
          text[start - 1] !== ' ' &&
          text[start] !== ' ' &&
          !isJoined &&
          !joinsItself
        )
          side.push(JOIN);
        side.push(...codes);
      };
      for (const { index, start, end } of [
        ...taken.sort((a, b) => a.start - b.start),
        { index: -1, start: text.length, end: 0 },
      ]) {
        const words = wordsOfText(text.slice(at, start)).map((word) => this.wordOf(word, keepsCapital));
        add(words, at, false);
        if (index < 0) break;
        isJoined &&= words.length === 0;
        const output = this.outputs.get(children[index]) ?? '';
        add([token(Kind.Variable, index)], start, output.startsWith(JOINED));
        [at, isJoined] = [end, output.endsWith(JOINED)];
      }
      for (const index of empty)
        side.splice(Math.max(0, old.indexOf(token(Kind.Variable, index))), 0, token(Kind.Variable, index));
      return joinsAfter ? [...side, JOIN] : side;
    });
  }

  /** A sentence's first word is compared in lower case, though a name has its own capital. */
  private wordOf(word: string, keepsCapital: boolean): number {
    const capital = word.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
    const isCapital = keepsCapital && this.expected.text.includes(capital) && !this.expected.text.includes(word);
    return token(Kind.Word, this.grammar.symbols.intern(isCapital ? capital : word));
  }

  private placesOf(text: string, step: Derivation): Span[] {
    const output = this.expected.normal(`x ${this.outputOf(step)}`).slice(3, -1);
    const [whole, inner] = [new Array<Span>(), new Array<Span>()];
    for (const form of new Set([output, this.expected.normal(output).trim()]))
      for (let start = text.indexOf(form); start >= 0 && form !== ''; start = text.indexOf(form, start + 1)) {
        const end = start + form.length;
        ((text[start - 1] ?? ' ') === ' ' && (text[end] ?? ' ') === ' ' ? whole : inner).push({ start, end });
      }
    return output === ''
      ? [{ start: 0, end: 0 }]
      : whole.length === 0 && this.grammar.uses('target joins')
        ? inner
        : whole;
  }

  /** The text before and after a step. There is none after one that is deleted, or copied. */
  private around(own: Derivation, gap: string): [string, string | undefined] {
    const textOf = (step: Derivation): string =>
      step === own ? gap : this.spelled(step, step.layer.store.target(step.rule), textOf);
    // The gap counts as a letter, so that what follows it does not start the sentence.
    const parts = this.expected.normal(closed(textOf(this.whole)).replaceAll(GAP, '\u02bf')).split('\u02bf');
    return [parts[0], parts.length === 2 ? parts[1] : undefined];
  }

  private spelled({ children }: Derivation, side: number[], textOf: (child: Derivation) => string): string {
    let text = '';
    for (const code of side) {
      const value = valueOf(code);
      const part =
        kindOf(code) === Kind.Variable
          ? textOf(children[value])
          : code === JOIN
            ? JOINED
            : isMark(value)
              ? ''
              : this.grammar.symbols.text(value);
      if (part !== '') text = text === '' ? part : `${text} ${part}`;
    }
    return text;
  }
}

/** For the derivations whose words come nearest to the expected ones, nearest first. */
export function nearestDerivations(
  { grammar, checkpoint }: Decoder,
  graph: Hypergraph,
  root: number,
  expected: ExpectedText,
): TargetSolver[] {
  const [copy, groups] = [new Hypergraph(), new Map<RuleGroup, RuleGroup>()];
  const rescored = (group: RuleGroup): RuleGroup => {
    const ranked = group.rules
      .map((address, rank) => {
        const words = wordTokens(group.layer.store.target(address));
        const lacking = words.filter((code) => !expected.has(code)).length;
        return { address, score: (words.length - lacking) / 2 - lacking + group.scores[rank] / 1e4 };
      })
      .sort((a, b) => b.score - a.score);
    return { ...group, rules: ranked.map(({ address }) => address), scores: ranked.map(({ score }) => score) };
  };
  for (let node = 0; node < graph.nodeCount; node++)
    copy.addNode(graph.label(node), graph.start(node), graph.end(node));
  for (const node of graph.nodesBelow(root))
    for (const edge of graph.edgesInto(node)) {
      const group = groups.get(graph.group(edge)) ?? rescored(graph.group(edge));
      groups.set(graph.group(edge), group);
      copy.addEdge(node, group, graph.tailsOf(edge));
    }
  const derivations = [
    ...new KBest(graph, checkpoint).list(root, 1),
    ...new KBest(copy, checkpoint).list(root, NEAREST.compared),
  ];
  const solvers = derivations
    .filter((derivation) => stepsOf(derivation).length <= NEAREST.steps)
    .map((derivation) => new TargetSolver(grammar, expected, derivation));
  const distinct = [
    ...new Map(solvers.toReversed().map((solver) => [solver.outputOf(solver.whole), solver])).values(),
  ].reverse();
  return distinct
    .sort((a, b) => a.distance - b.distance)
    .filter(({ distance }, at) => distance > 0 && at < NEAREST.kept + 1);
}
