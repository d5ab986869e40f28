import { quote } from '../../base/wording';
import { stepsOf, textOfDerivation, type Derivation } from '../../decode/derivation';
import { KBest } from '../../decode/k-best';
import { replacing } from '../../documents/edits';
import { ruleOf } from '../causes/candidate-rules';
import { ExpectedText } from '../causes/expected-text';
import { COST } from '../causes/slip-costs';
import { derivationOf } from '../expectation';
import { agreementEdits, attributesOfAdditions, exclusionEdits } from './attribute-edits';
import { errorEdits } from './error-edits';
import { expectationEdits, inputEdits } from './input-edits';
import { withoutGuesses } from './new-rules';
import type { Proposal, Situation } from './proposal';
import { RuleEditor } from './rule-editor';
import { sourceEdits } from './source-edits';
import { targetEdits } from './target-edits';
import { weightEdits } from './weight-edits';

// Which edits are worth trying, given how an example fails.

/** Deleting a rule is the last way to rule a translation out. */
const DELETION_COST = 2;

/** For an example that passes by now: what would make its new rules narrower. */
export function afterPassing(situation: Situation): Proposal[] {
  const { verdict, revision, example } = situation;
  const wanted = example.claims.some(({ kind }) => kind === 'best') ? undefined : verdict.derived.at(0);
  const derivation = wanted ?? verdict.decoded.derivations.at(0);
  return derivation && revision.amendments.size > 0
    ? [...attributesOfAdditions(situation, derivation), ...withoutGuesses(situation, derivation)]
    : [];
}

/** Where the rules can write the expected text already, their words are less likely to be at fault. */
function lessLikely(edit: Proposal): Proposal {
  return { ...edit, cost: edit.cost + 2 * COST.stray };
}

function deletions(situation: Situation, unwanted: Derivation): Proposal[] {
  const { revision, writer, costs } = situation;
  const text = quote(textOfDerivation(writer.decoder.grammar, unwanted));
  return stepsOf(unwanted)
    .map(ruleOf)
    .flatMap((rule) => {
      const editor = costs.evidence.isUsed?.(rule) === false ? RuleEditor.of(revision, rule) : undefined;
      if (!editor || editor.rule.template) return [];
      const finding = {
        code: 'lets-through',
        message: `${writer.ruleName(rule)} lets ${text} through, and no passing example needs it.`,
        action: 'Delete the rule',
      } as const;
      return editor.proposals(
        [{ changes: [replacing({ start: 0, end: editor.rule.bytes.length }, '')], cost: 0 }],
        DELETION_COST,
        finding,
      );
    });
}

/** For an input that parses, if only without its attributes: edits of target sides, attributes and features. */
export function editsOfOutput(situation: Situation): Proposal[] {
  const {
    verdict: { claim, decoded },
    forest,
    writer,
    costs,
    findings,
  } = situation;
  const [{ decoder }, { graph, plain }, best] = [writer, forest, decoded.derivations.at(0)];
  if (!graph.isDerivable(plain?.root ?? forest.root)) return [];
  if (claim?.kind === 'forbidden') {
    const unwanted = claim.text === '' ? best : derivationOf(decoder, forest, claim.text);
    const wanted = situation.example.claims.some(({ kind }) => kind === 'best') ? best : undefined;
    return unwanted
      ? [...exclusionEdits(situation, unwanted, wanted), ...(findings.size === 0 ? deletions(situation, unwanted) : [])]
      : [];
  }
  if (!claim)
    return plain
      ? new KBest(graph, decoder.checkpoint)
          .list(plain.root, 1)
          .flatMap((each) => agreementEdits(situation, each, false))
      : [];
  const expected =
    costs.evidence.expected?.text === claim.text
      ? costs.evidence.expected
      : new ExpectedText(decoder.grammar, claim.text);
  const wanted = best && derivationOf(decoder, forest, claim.text);
  const rewritings = (): Proposal[] => targetEdits(situation, expected).map(lessLikely);
  if (wanted) {
    const settling = attributesOfAdditions(situation, wanted);
    const rivalry = [...weightEdits(situation, wanted, best), ...exclusionEdits(situation, best, wanted)];
    return [...settling, ...rivalry, ...(findings.size === 0 ? rewritings() : [])];
  }
  const disagreeing = plain && derivationOf(decoder, { graph, root: plain.root }, claim.text);
  return disagreeing
    ? [...agreementEdits(situation, disagreeing, true), ...rewritings()]
    : targetEdits(situation, expected);
}

/** The edits that are tried on the grammar as the user has it. */
export function firstEdits(situation: Situation): Proposal[] {
  const { verdict, forest } = situation;
  if (verdict.claim?.kind === 'forbidden') return editsOfOutput(situation);
  // Where only attributes are in the way, nothing but an expectation can show that other rules were meant.
  const isClash = !verdict.claim && forest.plain && forest.graph.isDerivable(forest.plain.root);
  const isOutscored =
    verdict.claim?.kind === 'best' && derivationOf(situation.writer.decoder, forest, verdict.claim.text) !== undefined;
  return [
    ...errorEdits(situation),
    ...editsOfOutput(situation),
    ...(isClash ? [] : sourceEdits(situation)).map((edit) => (isOutscored ? lessLikely(edit) : edit)),
    ...inputEdits(situation),
    ...expectationEdits(situation),
  ];
}
