import { setTimeout } from 'node:timers/promises';
import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Diagnostic,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { ExamplesDocument } from '../analysis/examples-document';
import { holdsTrees } from '../analysis/open-document';
import type { TestOutcome } from '../analysis/report';
import { RuleDocument } from '../analysis/rule-document';
import { appending, type Fix } from '../ide/edits';
import { acceptanceFixes } from '../ide/example-fixes';
import { grammarFixes } from '../ide/grammar-fixes';
import { refactorings } from '../ide/refactorings';
import { rulesFromNode } from '../ide/rule-from-node';
import { syntaxFixes } from '../ide/syntax-fixes';
import { checkInProject } from '../project/project-checks';
import { SourceText, type Range } from '../text/source-text';
import { shorten } from '../text/wording';
import { transformationFixes } from './agreement';
import type { ServerContext } from './context';
import { failureToLsp, toLsp } from './diagnostics';
import { askBriefly, forOpenFile, workspaceEdit } from './features';
import { withLineEnds } from './line-ends';
import type { OpenFile } from './open-files';

interface Offer extends Fix {
  kind: CodeActionKind;
  diagnostics?: Diagnostic[];
}

/** Fixes are asked for at every move of the cursor, and do not wait for a long load. */
const PATIENCE_MS = 1000;
const MOST_SKELETONS = 4;
const MOST_DIAGNOSTICS = 20;

const ACTION_KINDS = [
  CodeActionKind.QuickFix,
  CodeActionKind.RefactorExtract,
  CodeActionKind.RefactorInline,
  CodeActionKind.RefactorRewrite,
];

function sharesLine(a: Range, b: Range): boolean {
  return a.start.line <= b.end.line && b.start.line <= a.end.line;
}

async function forDiagnostics({ projects }: ServerContext, open: OpenFile, range: Range): Promise<Offer[]> {
  const surroundings = await projects.surroundings(open);
  const { document, file, uri, kind } = open;
  const comment = kind === 'config' ? '//' : kind === 'weights' ? '#' : '%';
  return checkInProject(file, document, surroundings)
    .filter((diagnostic) => sharesLine(diagnostic.range, range))
    .slice(0, MOST_DIAGNOSTICS)
    .flatMap((diagnostic) =>
      [
        ...syntaxFixes(document, diagnostic),
        ...grammarFixes(document, diagnostic, surroundings.setups.at(0)?.project, comment),
      ].map((fix) => ({
        ...fix,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toLsp(uri, diagnostic)],
      })),
    );
}

async function forFailures(
  { live, projects, workspace }: ServerContext,
  open: OpenFile,
  range: Range,
): Promise<Offer[]> {
  const outcomes = await Promise.race([live.settled(open), setTimeout(PATIENCE_MS, [], { ref: false })]);
  const surroundings = await projects.surroundings(open);
  const offer = (fix: Fix, outcome?: TestOutcome): Offer => ({
    ...fix,
    kind: CodeActionKind.QuickFix,
    diagnostics: outcome?.failures.flatMap((failure) => failureToLsp(open, failure, surroundings)),
  });
  const accepts = open.document instanceof ExamplesDocument ? acceptanceFixes(open.document, outcomes, range) : [];
  const touched = outcomes.find((outcome) => sharesLine(outcome.range, range));
  const skeletons = new Map(
    touched?.failures
      .flatMap(({ causes }) => causes.flatMap((cause) => cause.skeletons ?? []))
      .map(({ text, file }) => [text, file]),
  );
  const additions = [...skeletons].slice(0, MOST_SKELETONS).map(async ([line, file]) => {
    const text = workspace.find(file)?.document.text ?? new SourceText(await workspace.read(file));
    return offer(appending(`Add the rule ${shorten(line, 100)}`, file, text, line), touched);
  });
  return [...(await Promise.all(additions)), ...accepts.map((fix) => offer(fix, fix.outcome))];
}

/** For an example whose `=>` no derivation writes. */
async function forExpectation(
  context: ServerContext,
  open: OpenFile,
  range: Range,
  token: CancellationToken,
): Promise<Offer[]> {
  const { live, workspace, projects } = context;
  const { document } = open;
  if (!(document instanceof ExamplesDocument)) return [];
  const outcomes = await Promise.race([live.settled(open), setTimeout(PATIENCE_MS, [], { ref: false })]);
  const example = document.touching(document.text.spanOf(range)).at(0);
  const outcome = example && outcomes.at(document.examples.indexOf(example));
  const setup =
    outcome?.reference !== undefined &&
    outcome.reference !== outcome.actual &&
    (await workspace.resolve(open.uri)).found?.setup;
  const rules =
    example && setup ? await askBriefly(context, setup, 'missingRules', document.text.excerpt(example), token) : [];
  if (typeof rules === 'string' || rules.length === 0) return [];
  const [{ file }, lines] = [rules[0], rules.map(({ text }) => text)];
  const title = `Add ${lines.length === 1 ? 'the rule that derives' : `the ${lines.length} rules that derive`} the expectation: ${shorten(lines.join('; '), 100)}`;
  const fix = appending(title, file, new SourceText(await workspace.read(file)), lines.join('\n'));
  const surroundings = await projects.surroundings(open);
  const diagnostics = outcome?.failures.flatMap((failure) => failureToLsp(open, failure, surroundings));
  return [{ ...fix, kind: CodeActionKind.QuickFix, diagnostics }];
}

async function forRefactoring({ projects }: ServerContext, open: OpenFile, range: Range): Promise<Offer[]> {
  const { project } = await projects.of(open);
  const { document } = open;
  const span = document.text.spanOf(range);
  if (holdsTrees(document))
    return rulesFromNode(document, span, project).map((fix) => ({ ...fix, kind: CodeActionKind.RefactorExtract }));
  const byKind = document instanceof RuleDocument ? Object.entries(refactorings(document, span, project)) : [];
  return byKind.flatMap(([kind, fixes]) => fixes.map((fix) => ({ ...fix, kind: `refactor.${kind}` })));
}

export function registerCodeActions(context: ServerContext): ServerCapabilities {
  context.connection.onCodeAction(
    forOpenFile(context, async (open, { range, context: { only, triggerKind } }: CodeActionParams, token) => {
      // A refactoring applies nearly everywhere, and would keep the light bulb on.
      const isIdle =
        triggerKind === CodeActionTriggerKind.Automatic &&
        range.start.line === range.end.line &&
        range.start.character === range.end.character;
      const sources = [forDiagnostics, forExpectation, forFailures, ...(isIdle ? [] : [forRefactoring])];
      const offers = (await Promise.all(sources.map((source) => source(context, open, range, token)))).flat();
      const { openRuleCommand: command } = context.options;
      const actions = offers
        .filter(({ kind }) => only?.some((wanted) => kind.startsWith(wanted)) ?? true)
        .filter(
          ({ title, edits }, index, all) =>
            all.findIndex((other) => other.title === title && JSON.stringify(other.edits) === JSON.stringify(edits)) ===
            index,
        )
        .map(async ({ title, kind, diagnostics, edits, reveal }): Promise<CodeAction> => ({
          title,
          kind,
          diagnostics,
          edit: workspaceEdit(context, open, await withLineEnds(context.workspace, open, edits)),
          command:
            command && reveal ? { title: 'Go to the rule', command, arguments: [reveal.file, reveal.line] } : undefined,
        }));
      const wantsFixes = only?.some((wanted) => CodeActionKind.QuickFix.startsWith(wanted)) ?? true;
      return [...(await Promise.all(actions)), ...(wantsFixes ? await transformationFixes(context, open, range) : [])];
    }),
  );
  return { codeActionProvider: { codeActionKinds: ACTION_KINDS } };
}
