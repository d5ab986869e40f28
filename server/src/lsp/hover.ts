import { LSPErrorCodes, MarkupKind, ResponseError, type CancellationToken } from 'vscode-languageserver';
import { ExamplesDocument } from '../analysis/examples-document';
import { RuleDocument } from '../analysis/rule-document';
import { TreebankDocument } from '../analysis/treebank-document';
import type { Hover } from '../ide/hover';
import { hoverInGrammar } from '../ide/rule-hover';
import { hoverOnNode, nodeAt, type RuleLinker } from '../ide/tree-hover';
import { Cancelled } from '../project/engine';
import type { JobArgument, JobName, JobResult } from '../project/jobs';
import type { Position } from '../text/source-text';
import { messageOf } from '../text/wording';
import { controllerFor, type ServerContext } from './context';
import { uriOf, type OpenFile } from './open-files';

/** A hover waits this long for the worker, and then shows what the document alone can tell. */
const PATIENCE_MS = 1000;

/** The job's result, or a sentence that says why there is none. */
async function ask<Name extends JobName>(
  { workspace, engine }: ServerContext,
  uri: string,
  name: Name,
  argument: JobArgument<Name>,
  token: CancellationToken,
): Promise<JobResult<Name> | string> {
  const controller = controllerFor(token);
  const timer = setTimeout(() => controller.abort(), PATIENCE_MS);
  try {
    const setup = (await workspace.resolve(uri)).found?.setup;
    if (!setup) return 'No grammar serves this file. Pick one with "Treeloom: Choose Grammar".';
    return await engine.run(name, { ...setup, search: { ...setup.search, k: 1 } }, argument, controller.signal);
  } catch (error) {
    return error instanceof Cancelled
      ? 'The decoder is still loading or busy. Hover again in a moment.'
      : messageOf(error);
  } finally {
    clearTimeout(timer);
  }
}

function ruleLinker({ options }: ServerContext): RuleLinker {
  return (file, line) => {
    const command = file.endsWith('.gz') ? options.openRuleCommand : undefined;
    if (command) return `command:${command}?${encodeURIComponent(JSON.stringify([file, line]))}`;
    return `${uriOf(file)}#L${line}`;
  };
}

async function hoverAt(
  context: ServerContext,
  { uri, document }: OpenFile,
  position: Position,
  token: CancellationToken,
): Promise<Hover | undefined> {
  if (document instanceof RuleDocument && document.ruleAt(document.text.offsetAt(position))) {
    const facts = await ask(context, uri, 'grammarFacts', undefined, token);
    return hoverInGrammar(document, position, typeof facts === 'string' ? undefined : facts);
  }
  const node =
    document instanceof TreebankDocument || document instanceof ExamplesDocument
      ? nodeAt(document, position)
      : undefined;
  return (
    node && hoverOnNode(node, (await ask(context, uri, 'nodeFacts', node.passage, token)) ?? '', ruleLinker(context))
  );
}

export function registerHover(context: ServerContext): void {
  context.connection.onHover(async ({ textDocument, position }, token) => {
    const open = context.workspace.openFiles.get(textDocument.uri);
    if (!open) return null;
    const { version } = open;
    const hover = await hoverAt(context, open, position, token);
    if (open.version !== version) throw new ResponseError(LSPErrorCodes.ContentModified, 'The document changed.');
    return hover ? { contents: { kind: MarkupKind.Markdown, value: hover.markdown }, range: hover.range } : null;
  });
}
