import type { CodeLens } from 'vscode-languageserver-protocol';
import { orIfUserError } from '../../base/errors';
import { limits } from '../../base/limits';
import { RuleDocument } from '../../documents/rule-document';
import { consistencyLenses } from '../learning/alignment-consistency';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';

function titleOf({ matches = 0, wins = 0 }: { matches?: number; wins?: number } = {}): string {
  return matches === 0 ? 'no matches' : `${matches} ${matches === 1 ? 'match' : 'matches'}, ${wins} used`;
}

/** Over each rule of a hand-written grammar, how it fares in the setup's inputs. */
async function lensesOf(context: ServerContext, open: OpenFile, signal: AbortSignal): Promise<CodeLens[]> {
  const { workers, validationCache, options, workspace } = context;
  const { document } = open;
  if (open.kind === 'examples') return consistencyLenses(context, open);
  if (!(document instanceof RuleDocument) || document.index.usage.rules > limits.closelyComparedRules) return [];
  const { setup, grammarIndex } = await validationCache.of(open);
  // Until its tables have been loaded once, the setup has nothing to decode with.
  if (!grammarIndex.knowsAllRules || grammarIndex.parts.inputs.length === 0) return [];
  const inputs = await workspace.readInputs(await validationCache.loader.inputFiles(setup));
  const counted = await workers.run('ruleMatches', setup, { file: open.file, inputs }, signal);
  if (!counted?.inputs) return [];
  return [...document.rules()].flatMap((rule) => {
    const start = document.text.positionAt(rule.start);
    const counts = counted.byLine.get(start.line);
    if (!rule.isUsable || (options.settings?.codeLens === 'unused' && counts?.wins)) return [];
    const command = {
      title: titleOf(counts),
      command: options.explainRuleCommand ?? '',
      arguments: [open.uri, start.line],
    };
    return [{ range: { start, end: start }, command }];
  });
}

export function codeLenses(
  context: ServerContext,
  open: OpenFile,
  _: unknown,
  signal: AbortSignal,
): Promise<CodeLens[]> {
  // A setup that cannot be loaded has a diagnostic.
  return lensesOf(context, open, signal).catch(orIfUserError([]));
}
