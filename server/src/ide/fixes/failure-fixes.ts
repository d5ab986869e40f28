import { CodeActionKind } from 'vscode-languageserver-protocol';
import { isSameText } from '../../base/escapes';
import type { Range } from '../../base/range';
import { sharesLine } from '../../base/source-text';
import { shorten } from '../../base/wording';
import type { Fix } from '../../documents/edits';
import { ExamplesDocument } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import type { Skeleton, TestOutcome } from '../../explain/report';
import { basename } from '../../workspace/files/paths';
import { unlessUnreadable } from '../../workspace/files/read';
import { orAfter } from '../../workspace/host';
import { outcomeToLsp } from '../diagnostics/publisher';
import type { ServerContext } from '../session/context';
import type { Outcomes } from '../session/live-results';
import type { OpenFile } from '../session/open-files';
import { askBriefly, type Offer } from '../session/requests';
import { acceptanceFixes } from './example-fixes';
import { addingRules } from './new-rules';
import { currentFix } from './proved-fixes';

/** Fixes are asked for at every move of the cursor, and do not wait for a long load. */
const PATIENCE_MS = 1000;
const CAUSES_MS = 3000;
const MOST_SKELETONS = 4;

type FailureFix = Fix & { outcome?: TestOutcome; isPreferred?: boolean; breaks?: number };

/** The rules are all for one file. */
async function adding(
  { validationCache }: ServerContext,
  open: OpenFile,
  lead: string,
  rules: Skeleton[],
): Promise<Fix[]> {
  const [{ file, kind }, lines] = [rules[0], rules.map(({ text }) => text)];
  const source = (await validationCache.of(open)).setup.grammars.find((grammar) => grammar.file === file) ?? { file };
  const document = await validationCache.loader.document(source, kind === 'row' ? 'list' : 'rules', Infinity);
  const added = shorten(lines.join('; '), 100);
  const title = kind ? `Add ${kind === 'row' ? 'the row ' : ''}${added} to ${basename(file)}` : `${lead} ${added}`;
  return document && (kind === 'row' || document instanceof RuleDocument)
    ? [addingRules(title, { file, document }, lines)]
    : [];
}

async function provedFixes(context: ServerContext, open: OpenFile, outcome?: TestOutcome): Promise<FailureFix[]> {
  const causes = outcome?.failures.flatMap((failure) => failure.causes) ?? [];
  const own = { file: open.file, text: open.document.text };
  const fixes = await Promise.all(
    causes.map(async ({ fix }) => fix && currentFix(context, own, fix).catch(unlessUnreadable)),
  );
  return fixes.flatMap((fix, at) =>
    fix
      ? {
          ...fix,
          outcome,
          breaks: causes[at].fix?.breaks,
          isPreferred: at === 0 && !causes[0].isTied && causes[0].fix?.breaks === 0,
        }
      : [],
  );
}

async function skeletonFixes(context: ServerContext, open: OpenFile, outcome?: TestOutcome): Promise<FailureFix[]> {
  const skeletons =
    outcome?.failures.flatMap(({ causes }) =>
      causes.flatMap((cause) =>
        cause.fix?.edits.some(({ file }) => file !== undefined) ? [] : (cause.skeletons ?? []),
      ),
    ) ?? [];
  const distinct = [...new Map(skeletons.map((rule) => [rule.text, rule])).values()].slice(0, MOST_SKELETONS);
  const fixes = await Promise.all(distinct.map((rule) => adding(context, open, 'Add the rule', [rule])));
  return fixes.flat().map((fix) => ({ ...fix, outcome }));
}

/** For an example whose `=>` no derivation writes. */
async function expectationFixes(
  context: ServerContext,
  open: OpenFile,
  outcomes: Outcomes,
  range: Range,
  signal: AbortSignal,
): Promise<FailureFix[]> {
  const { document } = open;
  if (!(document instanceof ExamplesDocument)) return [];
  const example = document.touching(document.text.spanOf(range)).at(0);
  const outcome = example && outcomes.at(document.examples.indexOf(example));
  // An example's links say which rules it is to have. Without them, a proved edit is the better guess.
  if (outcome?.failures.some(({ causes }) => causes.some(({ fix }) => fix)) && !example?.alignment) return [];
  if (!example || outcome?.reference === undefined || isSameText(outcome.reference, outcome.actual)) return [];
  const { setup } = await context.validationCache.of(open);
  const rules = await askBriefly(context, setup, 'missingRules', document.text.excerpt(example), signal);
  if (typeof rules === 'string' || rules.length === 0) return [];
  const lead = `Add ${rules.length === 1 ? 'the rule that derives' : `the ${rules.length} rules that derive`} the expectation:`;
  return (await adding(context, open, lead, rules)).map((fix) => ({ ...fix, outcome }));
}

/** Fixes for the inputs that fail: proved edits, new rules, or a new expectation. */
export async function forFailures(
  context: ServerContext,
  open: OpenFile,
  range: Range,
  signal: AbortSignal,
): Promise<Offer[]> {
  const isTouched = (outcome?: TestOutcome): boolean =>
    outcome !== undefined && [outcome, ...outcome.failures].some((part) => sharesLine(part.range, range));
  let outcomes = await orAfter(context.live.settled(open), PATIENCE_MS, []);
  if (outcomes.find(isTouched)?.passed === false)
    outcomes = await orAfter(context.live.explained(open), CAUSES_MS, outcomes);
  const touched = outcomes.find(isTouched);
  const accepts = open.document instanceof ExamplesDocument ? acceptanceFixes(open.document, outcomes, range) : [];
  const proved = await provedFixes(context, open, touched);
  const additions = await Promise.all([
    expectationFixes(context, open, outcomes, range, signal),
    skeletonFixes(context, open, touched),
  ]);
  const validation = await context.validationCache.contextOf(open);
  // `@text` mends the cause, where new rules would only cover this input.
  const isOwn = proved.length === 0 && touched?.failures.some(({ causes }) => causes.at(0)?.skeletons?.at(0)?.kind);
  const [sound, breaking] = [true, false].map((isSound) => proved.filter(({ breaks }) => (breaks === 0) === isSound));
  return [...sound, ...(isOwn ? additions.slice(1) : additions).flat(), ...accepts, ...breaking].map(
    ({ outcome, ...fix }) => ({
      ...fix,
      kind: CodeActionKind.QuickFix,
      diagnostics: outcome && outcomeToLsp(context, open, outcome, outcomes, validation),
    }),
  );
}
