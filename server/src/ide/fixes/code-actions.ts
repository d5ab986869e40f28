import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CodeAction,
  type CodeActionParams,
} from 'vscode-languageserver-protocol';
import type { Range } from '../../base/range';
import { sharesLine } from '../../base/source-text';
import { applied, replacing } from '../../documents/edits';
import { holdsTrees } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import { kindOfName } from '../../syntax/file-kinds';
import { fixesFor } from '../../validation/fixes';
import { checkInSetup } from '../../workspace/checking/validation-context';
import { toLsp } from '../diagnostics/publisher';
import { transformationFixes } from '../learning/alignment-consistency';
import { tryEdits } from '../refactor/edit-trials';
import { refactorings } from '../refactor/refactorings';
import { rulesFromNode } from '../refactor/rule-from-node';
import { hasGrammar, setupsAround } from '../refactor/shared-setups';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import type { Offer } from '../session/requests';
import { unlessRefused, workspaceEdit } from '../session/workspace-edits';
import { encodingFixes } from './encoding-fixes';
import { forFailures } from './failure-fixes';

const MOST_DIAGNOSTICS = 20;

async function forDiagnostics(context: ServerContext, open: OpenFile, range: Range): Promise<Offer[]> {
  const validation = await context.validationCache.contextOf(open);
  const { document, file, uri, kind } = open;
  const comment = kind === 'config' ? '//' : kind === 'weights' ? '#' : '%';
  return checkInSetup(file, document, validation)
    .filter((diagnostic) => sharesLine(diagnostic.range, range))
    .slice(0, MOST_DIAGNOSTICS)
    .flatMap((diagnostic) =>
      fixesFor(document, diagnostic, validation.setups.at(0)?.grammarIndex, comment).map((fix) => ({
        ...fix,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toLsp(context, uri, diagnostic)],
      })),
    );
}

/** Each says why it is not to be had, if it would change the translation of an example. */
async function tried(context: ServerContext, open: OpenFile, offers: Offer[], signal: AbortSignal): Promise<Offer[]> {
  if (offers.length === 0) return [];
  const { text } = open.document;
  const proposed = offers.map(({ edits }) => {
    const changes = edits.map(({ range, newText }) => replacing(text.spanOf(range), newText));
    return { texts: new Map([[open.file, applied(text.bytes, changes)]]) };
  });
  const setups = (await setupsAround(context, open))
    .filter((served) => hasGrammar(served, open.file))
    .map(({ setup, inputs }) => ({ setup, inputs: inputs.filter((file) => kindOfName(file) === 'examples') }));
  const effects = await tryEdits(context, setups, proposed, signal);
  return offers.map((offer, index) => ({ ...offer, objection: effects[index] && `This ${effects[index]}.` }));
}

async function forRefactoring(
  context: ServerContext,
  open: OpenFile,
  range: Range,
  signal: AbortSignal,
): Promise<Offer[]> {
  const { grammarIndex } = await context.validationCache.of(open);
  const { document } = open;
  const span = document.text.spanOf(range);
  if (holdsTrees(document))
    return rulesFromNode(document, span, grammarIndex).map((fix) => ({ ...fix, kind: CodeActionKind.RefactorExtract }));
  const byKind = document instanceof RuleDocument ? Object.entries(refactorings(document, span, grammarIndex)) : [];
  const offers = byKind.flatMap(([kind, fixes]) => fixes.map((fix) => ({ ...fix, kind: `refactor.${kind}` })));
  return tried(context, open, offers, signal);
}

/** Nothing if the edit would do harm. */
async function actionOf(context: ServerContext, open: OpenFile, offer: Offer): Promise<CodeAction[]> {
  const { title, kind, diagnostics, edits, reveal, objection, isPreferred } = offer;
  const { disabledSupport, codeActionLiteralSupport } = context.capabilities.textDocument?.codeAction ?? {};
  if (objection)
    return disabledSupport && codeActionLiteralSupport ? [{ title, kind, disabled: { reason: objection } }] : [];
  const edit = await workspaceEdit(context, edits, open.file).catch(unlessRefused);
  const { openRuleCommand: name } = context.options;
  const place = reveal && [reveal.file, reveal.selection.start.line + 1, reveal.selection];
  const command = name && place ? { title: 'Go to the rule', command: name, arguments: place } : undefined;
  return edit ? [{ title, kind, diagnostics, edit, command, isPreferred }] : [];
}

/** A proved fix may put the rule elsewhere than the refactoring would. */
function addsSameRule(fix: Offer, refactoring: Offer): boolean {
  const isAlone = ({ edits }: Offer): boolean => edits.length === 1 && edits[0].file !== undefined;
  return (
    fix.kind === CodeActionKind.QuickFix &&
    refactoring.kind === CodeActionKind.RefactorExtract &&
    [fix, refactoring].every(isAlone) &&
    fix.edits[0].newText.split('\n').includes(refactoring.edits[0].newText.trim())
  );
}

export async function codeActions(
  context: ServerContext,
  open: OpenFile,
  { range, context: { only, triggerKind } }: CodeActionParams,
  signal: AbortSignal,
): Promise<CodeAction[]> {
  const wantsFixes = only?.some((wanted) => CodeActionKind.QuickFix.startsWith(wanted)) ?? true;
  if (open.misreading) return wantsFixes ? encodingFixes(context, open) : [];
  // A refactoring applies nearly everywhere, and would keep the light bulb on.
  const isIdle =
    triggerKind === CodeActionTriggerKind.Automatic &&
    range.start.line === range.end.line &&
    range.start.character === range.end.character;
  const sources = [
    forDiagnostics,
    forFailures,
    ...(isIdle || only?.every((kind) => kind !== '' && !kind.startsWith('refactor')) ? [] : [forRefactoring]),
  ];
  const offers = (await Promise.all(sources.map((source) => source(context, open, range, signal))))
    .flat()
    .filter(({ kind }) => only?.some((wanted) => kind.startsWith(wanted)) ?? true)
    .filter(
      ({ edits }, index, all) =>
        all.findIndex((other) => JSON.stringify(other.edits) === JSON.stringify(edits)) === index,
    )
    .filter((offer, _, all) => !all.some((other) => addsSameRule(other, offer)));
  const actions = (await Promise.all(offers.map((offer) => actionOf(context, open, offer)))).flat();
  return [...actions, ...(wantsFixes ? await transformationFixes(context, open, range) : [])];
}
