import { distance } from 'fastest-levenshtein';
import { foldSpelling } from '../../base/escapes';
import { listOf, quote, shorten, wordsOfText } from '../../base/wording';
import { isMark, textOfDerivation, walkTarget, writtenBy, type Derivation } from '../../decode/derivation';
import { KBest } from '../../decode/k-best';
import type { Grammar } from '../../model/grammar/grammar';
import type { Cause } from '../report';
import { ruleOf } from './candidate-rules';
import type { CauseWriter } from './cause-writer';

// Says why no derivation gives a text, where the text is not just the rules' words: by the translation that comes nearest.

const COMPARED = 200;

/** Without the marks that `@text` closes up, so that "duerme." differs from "come." in one word. */
function tokensOf(text: string): string[] {
  return wordsOfText(foldSpelling(text).replace(/[.,;:!?¿¡…]/g, ' $& '));
}

/** How many words of each the other lacks. */
function wordsApart(one: string, other: string): number {
  const [a, b] = [one, other].map(tokensOf);
  return a.filter((word) => !b.includes(word)).length + b.filter((word) => !a.includes(word)).length;
}

/** The innermost step that wrote a word of the finished text. */
function writerOf(
  { finisher, symbols }: Grammar,
  derivation: Derivation,
  word: string,
): { step: Derivation; written: string[] } | undefined {
  const parts: { step: Derivation; text: string }[] = [];
  walkTarget(derivation, {
    word: (symbol, step) => isMark(symbol) || parts.push({ step, text: symbols.text(symbol) }),
  });
  const words = finisher?.finish(writtenBy(derivation)) ?? parts.map(({ text }, at) => ({ text, first: at, last: at }));
  const found = words.find(({ text }) => tokensOf(text).includes(word));
  const own = found ? parts.slice(found.first, found.last + 1).filter(({ step }) => !step.layer.isUnscored) : [];
  // A mark that was carried over from the input is closed up with a word, but is not that word's.
  if (!/[\p{L}\p{N}]/u.test(word) && !own.some(({ text }) => text.includes(word))) return undefined;
  const longest = own.toSorted((a, b) => b.text.length - a.text.length).at(0);
  return longest && { step: longest.step, written: own.map(({ text }) => text) };
}

export function whyNotFinished(writer: CauseWriter, target: string): Cause[] {
  const { forest, decoder } = writer;
  const { grammar } = decoder;
  const [nearest] = new KBest(forest.graph, decoder.checkpoint)
    .list(forest.root, COMPARED)
    .map((derivation) => ({ derivation, text: textOfDerivation(grammar, derivation) }))
    .map((one) => ({
      ...one,
      cost: wordsApart(one.text, target) + distance(one.text.slice(0, 500), target.slice(0, 500)) / 1000,
    }))
    .sort((a, b) => a.cost - b.cost);
  const [has, wants, whole] = [tokensOf(nearest.text), tokensOf(target), writer.node(forest.root)];
  const lead = `The nearest translation is "${shorten(nearest.text, 200)}"`;
  const bare = (text: string): string => tokensOf(text).join('').toLowerCase();
  if (bare(nearest.text) === bare(target))
    return [
      writer.cause(
        'target-order',
        `${lead}, which differs only in capitals or spaces. Expectations are about the finished text.`,
        whole,
      ),
    ];
  const [extra, missing] = [has.filter((word) => !wants.includes(word)), wants.filter((word) => !has.includes(word))];
  const source = extra.length > 0 ? writerOf(grammar, nearest.derivation, extra[0]) : undefined;
  if (source) {
    const [place, rule] = [writer.node(source.step.node), ruleOf(source.step)];
    const isChanged = source.written.length > 1 || source.written[0].toLowerCase() !== extra[0].toLowerCase();
    const made = isChanged ? `, which is made from ${quote(source.written.join(' '))},` : '';
    const instead =
      missing.length > 0 ? `where ${quote(missing[0])} is expected` : 'and the expected translation lacks it';
    const message = `${lead}. Its ${quote(extra[0])}${made} comes from ${writer.ruleName(rule)}, for ${writer.name(place)}, ${instead}.`;
    return [writer.cause(missing.length > 0 ? 'missing-target-word' : 'unwanted-target-word', message, place, rule)];
  }
  if (missing.length > 0)
    return [writer.cause('missing-target-word', `${lead}, which lacks ${listOf(missing.map(quote), 4)}.`, whole)];
  if (extra.length > 0)
    return [writer.cause('unwanted-target-word', `${lead}, which also has ${listOf(extra.map(quote), 4)}.`, whole)];
  const at = Math.max(
    0,
    has.findIndex((word, index) => word !== wants[index]),
  );
  return [
    writer.cause(
      'target-order',
      `${lead}. It has the same words, but parts from the expected order at ${quote(has[at])}.`,
      whole,
    ),
  ];
}
