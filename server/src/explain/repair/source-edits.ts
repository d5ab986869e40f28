import { monotoneRule } from '../../model/grammar/rule';
import type { SymbolTable } from '../../model/grammar/symbols';
import { errorOf } from '../causes/candidate-rules';
import { spell, wordTokens, type Difference, type NearMiss } from '../causes/difference';
import { positionOf } from '../causes/plan-causes';
import { COST } from '../causes/slip-costs';
import type { NewSource, SourceChange } from '../causes/source-plans';
import { analysisOf } from '../forest-analysis';
import { newLine, newRows } from './new-rules';
import type { Proposal, Situation } from './proposal';
import { placeOfAmendment } from './revision';
import { RuleEditor, type Way } from './rule-editor';

// Proposes the edits of source sides, and the new rules, that a plan asks for.

const MOST_OF_A_PLAN = 8;

function actionOf({ kind, wants, has, puts = has }: Difference, symbols: SymbolTable): string {
  const [old, put] = [wants, puts].map((tokens) => (tokens.length > 0 ? spell(tokens, symbols) : ''));
  if (kind === 'order') return `Swap ${old} and ${put}`;
  return kind === 'missing' ? `Insert ${put}` : kind === 'extra' ? `Delete ${old}` : `Change ${old} to ${put}`;
}

function editsOf({ revision, writer }: Situation, miss: NearMiss & SourceChange): Proposal[] {
  const editor = errorOf(miss.rule) === undefined ? RuleEditor.of(revision, miss.rule) : undefined;
  if (!editor) return [];
  const [first, second] = miss.differences.map((difference) => editor.source(difference));
  const isApart = (a: Way, b: Way): boolean =>
    !a.row &&
    !b.row &&
    a.changes.every((one) => b.changes.every((other) => one.end <= other.start || other.end <= one.start));
  const ways =
    miss.differences.length === 1
      ? first
      : first.flatMap((a) =>
          second
            .filter((b) => isApart(a, b))
            .map((b) => ({ changes: [...a.changes, ...b.changes], cost: a.cost + b.cost })),
        );
  const action = miss.differences
    .map((difference) => actionOf(difference, writer.decoder.grammar.symbols))
    .join(' and ')
    .replace(/ and \w/, (text) => text.toLowerCase());
  const isOpen = miss.differences.some(({ kind }) => ['missing', 'extra', 'child', 'order'].includes(kind));
  return editor.proposals(ways, miss.cost, { ...writer.nearMiss(miss), action, at: positionOf(miss), isOpen });
}

function additionsOf(situation: Situation, change: NewSource & SourceChange): Proposal[] {
  const { grammar } = situation.writer.decoder;
  // With no expectation, a long rule of words, or one with many new ones, would only copy them.
  if (
    !situation.costs.evidence.expected &&
    wordTokens(change.source).filter((code) => grammar.occurrences(code) === 0).length > 2
  )
    return [];
  if (
    !situation.costs.evidence.expected &&
    change.source.length > 3 &&
    wordTokens(change.source).length === change.source.length
  )
    return [];
  const rows = newRows(situation, change).map((row, rank) => ({
    corrections: [row],
    cost: change.cost - (row.amendment.isNew ? COST.newToken : COST.newRule) + rank / 1000,
  }));
  const line = newLine(situation, monotoneRule(change.root, change.source));
  return [...rows, ...(line ? [{ corrections: [line], cost: change.cost }] : [])];
}

export function sourceEdits(situation: Situation): Proposal[] {
  // Where the input parses, a rule that is in use, or a new one with no word, is seldom what the output lacks.
  const { forest, costs } = situation;
  const isUnlikely = (change: SourceChange): boolean =>
    forest.graph.isDerivable(forest.root) &&
    ('rule' in change ? costs.evidence.isUsed?.(change.rule) === true : wordTokens(change.source).length === 0);
  return analysisOf(situation.writer)
    .plans(situation.costs)
    .flatMap(({ changes, remainder }) =>
      changes
        .map((change) => ('rule' in change ? editsOf(situation, change) : additionsOf(situation, change)))
        .reduce<Proposal[]>(
          (heads, options) =>
            heads
              .flatMap((head) =>
                options.map((option) => ({
                  corrections: [...head.corrections, ...option.corrections],
                  cost: head.cost + option.cost,
                  remainder: remainder + Number(changes.some(isUnlikely)),
                })),
              )
              .filter(({ corrections }) => {
                const places = corrections.flatMap(({ amendment }) =>
                  amendment.isNew ? [] : placeOfAmendment(amendment),
                );
                return new Set(places).size === places.length;
              })
              .sort((a, b) => a.cost - b.cost)
              .slice(0, MOST_OF_A_PLAN),
          [{ corrections: [], cost: 0 }],
        ),
    );
}
