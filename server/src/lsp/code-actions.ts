import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CodeAction,
  type CodeActionParams,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { holdsTrees } from '../analysis/open-document';
import { RuleDocument } from '../analysis/rule-document';
import { grammarFixes } from '../ide/grammar-fixes';
import { refactorings } from '../ide/refactorings';
import { rulesFromNode } from '../ide/rule-from-node';
import { syntaxFixes } from '../ide/syntax-fixes';
import { checkInProject } from '../project/project-checks';
import { sharesLine, type Range } from '../text/source-text';
import { transformationFixes } from './agreement';
import type { ServerContext } from './context';
import { toLsp } from './diagnostics';
import { forFailures } from './failure-fixes';
import { forOpenFile, workspaceEdit, type Offer } from './features';
import { withLineEnds } from './line-ends';
import type { OpenFile } from './open-files';

const MOST_DIAGNOSTICS = 20;

const ACTION_KINDS = [
  CodeActionKind.QuickFix,
  CodeActionKind.RefactorExtract,
  CodeActionKind.RefactorInline,
  CodeActionKind.RefactorRewrite,
];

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
      const sources = [forDiagnostics, forFailures, ...(isIdle ? [] : [forRefactoring])];
      const offers = (await Promise.all(sources.map((source) => source(context, open, range, token)))).flat();
      const { openRuleCommand: command } = context.options;
      const actions = offers
        .filter(({ kind }) => only?.some((wanted) => kind.startsWith(wanted)) ?? true)
        .filter(
          ({ edits }, index, all) =>
            all.findIndex((other) => JSON.stringify(other.edits) === JSON.stringify(edits)) === index,
        )
        .map(async ({ title, kind, diagnostics, edits, reveal }): Promise<CodeAction> => ({
          title,
          kind,
          diagnostics,
          edit: workspaceEdit(context, open, await withLineEnds(context.workspace, open, edits)),
          command:
            command && reveal
              ? {
                  title: 'Go to the rule',
                  command,
                  arguments: [reveal.file, reveal.selection.start.line + 1, reveal.selection],
                }
              : undefined,
        }));
      const wantsFixes = only?.some((wanted) => CodeActionKind.QuickFix.startsWith(wanted)) ?? true;
      return [...(await Promise.all(actions)), ...(wantsFixes ? await transformationFixes(context, open, range) : [])];
    }),
  );
  return { codeActionProvider: { codeActionKinds: ACTION_KINDS } };
}
