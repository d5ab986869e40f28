import { isMark, type Derivation } from '../decode/derivation';
import type { Grammar } from '../model/grammar/grammar';
import { Kind, kindOf, Rule, valueOf } from '../model/grammar/rule';
import { KnownSymbol } from '../model/grammar/symbols';

const EDGE = -1;

/** The words of a side between its variables, with the variable or the edge of the rule on either hand. */
interface Gap {
  words: number[];
  before: number;
  after: number;
}

function gapsOf(codes: Int32Array, indexOf: (code: number, position: number) => number): Gap[] {
  const gaps: Gap[] = [{ words: [], before: EDGE, after: EDGE }];
  for (const code of codes) {
    const last = gaps[gaps.length - 1];
    if (kindOf(code) === Kind.Word) last.words.push(valueOf(code));
    else if (kindOf(code) === Kind.Variable)
      gaps.push({ words: [], before: (last.after = indexOf(code, gaps.length - 1)), after: EDGE });
  }
  return gaps;
}

/** Rules keep no word links, so a run of source words goes where the target side has words with the likest neighbours. */
function placeFor(source: Gap, targets: Gap[]): Gap {
  const likeness = ({ words, before, after }: Gap): number =>
    16 * Number(words.some((word) => source.words.includes(word))) +
    8 * Number(words.length > 0) +
    2 * (Number(before === source.before) + Number(after === source.after)) +
    (Number(before === source.after) + Number(after === source.before));
  return targets.reduce((best, gap) => (likeness(gap) > likeness(best) ? gap : best));
}

/** The rule's source words and its variables' derivations, in the order of its target side. */
function reordered(step: Derivation, rule: Rule): (number | Derivation)[] {
  const targets = gapsOf(rule.target.view(), valueOf);
  const sources = gapsOf(rule.source.view(), (_, position) => position).filter(({ words }) => words.length > 0);
  const written = targets.filter(({ words }) => words.length > 0);
  const places = sources.map((source, index) =>
    written.length === sources.length && written.length > 1 ? written[index] : placeFor(source, targets),
  );
  return targets.flatMap((gap) => [
    ...sources.flatMap(({ words }, index) => (places[index] === gap ? words : [])),
    ...(gap.after === EDGE ? [] : [step.children[gap.after]]),
  ]);
}

/** The words of the input in the order of its translation. */
export function preorderedWords({ symbols }: Grammar, derivation: Derivation): string[] {
  const words: string[] = [];
  const rule = new Rule();
  const pending: (number | Derivation)[] = [derivation];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (typeof item !== 'number')
      for (const part of reordered(item, item.layer.store.unpack(item.rule, rule)).reverse()) pending.push(part);
    else if (!isMark(item) && item !== KnownSymbol.SentenceStart && item !== KnownSymbol.SentenceEnd)
      words.push(symbols.text(item));
  }
  return words;
}
