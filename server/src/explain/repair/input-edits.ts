import { limits } from '../../base/limits';
import { SourceText } from '../../base/source-text';
import { isOneEditApart, mayBothBeWords, similarity, slipBetween } from '../../base/spelling';
import { quote, wordsOfText } from '../../base/wording';
import { textOfDerivation } from '../../decode/derivation';
import { withoutCapital } from '../../decode/text/typed-text';
import { applied, replacing, type Change } from '../../documents/edits';
import type { Grammar } from '../../model/grammar/grammar';
import { Kind, token } from '../../model/grammar/rule';
import type { Tree } from '../../model/tree/tree';
import { readInputs } from '../../syntax/inputs/input-kinds';
import { firstRuleWriting, isHandWritten } from '../causes/candidate-rules';
import { COST } from '../causes/slip-costs';
import { unknownWords } from '../causes/unknown-words';
import type { Fragment } from '../report';
import type { Proposal, Situation } from './proposal';
import type { Case } from './suite';

// Proposes that the example is at fault: a word or a label of its input is misspelt, or a word of its expectation.

const INPUT_COST = {
  /** On top of the spelling, so that of two equal slips the rule's is named first. */
  unknown: 0.1,
  /** For a word that the grammar has; and for the expectation, which is what the user wants. */
  known: 1.3,
  expectation: 1.7,
};
const MOST = { ofAWord: 2, proposals: 12 };

function nearSpellings(word: string, vocabulary: Iterable<string>, isExact: boolean): string[] {
  const [near, lower] = [new Array<string>(), word.toLowerCase()];
  for (const other of vocabulary) {
    if (other === word || Math.abs(other.length - word.length) > 2) continue;
    if (other[0].toLowerCase() !== lower[0] && other.at(-1) !== word.at(-1)) continue;
    if (isOneEditApart(word, other) || (!isExact && other.length > 3 && similarity(word, other) > 0.7))
      near.push(other);
  }
  return near
    .filter((other) => slipBetween(word, other))
    .sort((a, b) => similarity(word, b) - similarity(word, a))
    .slice(0, MOST.ofAWord);
}

/** The example with one span of its input replaced. Nothing, if that is no longer one input. */
function retyped({ input, text, claims }: Case, change: Change): Case | undefined {
  const bytes = applied(text.bytes, [change], input);
  const [read, ...others] = readInputs(bytes, input.tree ? 'trees' : 'sentences', () => undefined);
  return others.length === 0 && bytes.length > 0 ? { input: read, text: new SourceText(bytes), claims } : undefined;
}

function proposing(example: Case, place: Fragment, change: Change, cost: number): Proposal[] {
  const [corrected, oldText] = [retyped(example, change), example.text.slice(change)];
  const action =
    change.text === '' ? `Delete ${quote(oldText.trim())}` : `Change ${quote(oldText)} to ${quote(change.text)}`;
  const edit = { range: example.text.rangeOf(change), oldText, newText: change.text };
  return corrected
    ? [
        {
          corrections: [],
          cost,
          input: { edit, action: `${action} in the input`, place, meant: change.text, corrected },
        },
      ]
    : [];
}

export function inputEdits({ example, forest, writer, costs }: Situation): Proposal[] {
  const [{ grammar }, { text }] = [writer.decoder, example];
  if (example.input.forest) return [];
  const unknown = new Set(unknownWords(writer.decoder, forest).map((at) => forest.words[at].label));
  const isSmall = isHandWritten(grammar);
  const vocabulary =
    unknown.size > 0 || isSmall ? grammar.layers.flatMap((layer) => [...layer.words(grammar.symbols)]) : [];
  const wordOf = (word: string): number => token(Kind.Word, grammar.symbols.intern(word));
  const ofWords = forest.words.slice(0, limits.repairedWords).flatMap((word, at) => {
    const [typed, place, previous] = [
      text.slice(word),
      writer.words([at, at + 1]),
      forest.words[at - 1] as Tree | undefined,
    ];
    if (previous?.label === word.label && !forest.tree)
      return proposing(example, place, replacing({ start: previous.end, end: word.end }, ''), 1);
    const isUnknown = unknown.has(word.label);
    if (isUnknown && !forest.tree && /\p{Zs}/u.test(typed))
      return proposing(example, place, replacing(word, typed.replace(/\p{Zs}/gu, ' ')), INPUT_COST.unknown);
    const startsSentence = grammar.declarations?.text !== undefined && at === 0 && typed !== withoutCapital(typed);
    if (typed === '' || (!isUnknown && (!isSmall || typed.length < 3))) return [];
    return nearSpellings(startsSentence ? withoutCapital(typed) : typed, new Set(vocabulary), !isUnknown).flatMap(
      (meant) => {
        const doubt =
          mayBothBeWords(typed, meant) && !costs.evidence.expected
            ? COST.newRule
            : costs.evidence.isHeard?.(wordOf(meant)) === false
              ? COST.inUse
              : 0;
        const cost = isUnknown
          ? costs.ofReplacing(wordOf(typed), wordOf(meant)) + INPUT_COST.unknown + doubt
          : INPUT_COST.known;
        return proposing(
          example,
          place,
          replacing(word, startsSentence ? meant[0].toUpperCase() + meant.slice(1) : meant),
          cost,
        );
      },
    );
  });
  const labels = grammar.labels.map((label) => grammar.symbols.text(label));
  const ofLabels = [...Array(forest.tree && isSmall ? Math.min(forest.graph.nodeCount, 200) : 0).keys()].flatMap(
    (node) => {
      const [place, tree] = [writer.node(node), forest.subtreeAt?.(node)];
      if (!tree || grammar.hasLabel(tree.label) || forest.graph.origin(node) !== node) return [];
      const start = text.bytes.indexOf(tree.label, tree.start);
      const span = { start, end: start + Buffer.byteLength(tree.label) };
      const near =
        start < 0 || start > tree.start + 1 ? [] : labels.filter((label) => isOneEditApart(label, tree.label));
      return near.flatMap((label) => proposing(example, place, replacing(span, label), INPUT_COST.known));
    },
  );
  return [...ofWords, ...ofLabels].sort((a, b) => a.cost - b.cost).slice(0, MOST.proposals);
}

/** Where it lacks the capitals and marks of `@text`, or has one word that no rule writes, and that is nearly the translation's. */
function slipInExpectation(
  grammar: Grammar,
  expected: string,
  actual: string,
): { wanted: string; has: string; message: string; cost: number } | undefined {
  const bare = (text: string): string => withoutCapital(text.replace(/[.!?…\s]+$/u, '')).replace(/\s+(?=\p{P})/gu, '');
  if (grammar.declarations?.text && bare(expected) === bare(actual)) {
    const message =
      'The expectation differs only in its capital or its punctuation, and expectations are about the finished text.';
    return { wanted: expected, has: actual, message, cost: INPUT_COST.known };
  }
  const [wanted, has] = [expected, actual].map(wordsOfText);
  const [at = -1, ...others] = [...wanted.keys()].filter((index) => wanted[index] !== has[index]);
  if (wanted.length !== has.length || at < 0 || others.length > 0 || !isOneEditApart(wanted[at], has[at]))
    return undefined;
  const forms = [wanted[at], withoutCapital(wanted[at])].map((word) =>
    grammar.symbols.intern(word.replace(/\p{P}+$/u, '')),
  );
  if (forms.some((word) => firstRuleWriting(grammar, token(Kind.Word, word)))) return undefined;
  const message = `The grammar writes ${quote(has[at])}, and no rule writes ${quote(wanted[at])}. It may be misspelt.`;
  return { wanted: wanted[at], has: has[at], message, cost: INPUT_COST.expectation };
}

export function expectationEdits({ example, verdict: { claim, decoded }, writer }: Situation): Proposal[] {
  const { grammar } = writer.decoder;
  if (claim?.kind !== 'best' || !claim.range || decoded.derivations.length === 0) return [];
  const actual = textOfDerivation(grammar, decoded.derivations[0]);
  const difference = slipInExpectation(grammar, claim.text, actual);
  if (!difference) return [];
  const corrected = {
    ...example,
    claims: example.claims.map((other) => (other === claim ? { ...claim, text: actual } : other)),
  };
  const edit = { range: claim.range, oldText: claim.written ?? '', newText: `=> ${actual}` };
  const { wanted, has, message, cost } = difference;
  return [
    {
      corrections: [],
      cost,
      input: {
        edit,
        action: `Change ${quote(wanted)} to ${quote(has)} in the expectation`,
        message,
        meant: has,
        corrected,
      },
    },
  ];
}
