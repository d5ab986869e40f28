import type { HoverParams, MarkupContent } from 'vscode-languageserver-protocol';
import type { Position, Range } from '../../base/range';
import { holdsTrees } from '../../documents/examples-document';
import { RuleDocument } from '../../documents/rule-document';
import { sentencesOfRule } from '../explore/samples';
import type { ServerContext } from '../session/context';
import { uriOf, type OpenFile } from '../session/open-files';
import { askBriefly } from '../session/requests';
import { hoverInAuthored } from './authored-hover';
import type { Hover } from './label-summary';
import { withoutMarkup } from './markdown';
import { hoverInGrammar } from './rule-hover';
import { hoverOnTransformation } from './transform-help';
import { hoverOnNode, nodeAt, type RuleLinker } from './tree-hover';

const NO_GRAMMAR = 'No grammar was found for this file. Pick one with "Treeloom: Choose Grammar".';

function ruleLinker({ options }: ServerContext): RuleLinker {
  return (file, line) => {
    // An editor follows no link in a hover to a virtual file.
    const command = file.endsWith('.gz') || options.fileSchemes ? options.openRuleCommand : undefined;
    if (command) return `command:${command}?${encodeURIComponent(JSON.stringify([file, line]))}`;
    return `${uriOf(file)}#L${line}`;
  };
}

async function hoverAt(
  context: ServerContext,
  open: OpenFile,
  position: Position,
  signal: AbortSignal,
): Promise<Hover | undefined> {
  const { document } = open;
  if (open.kind === 'transforms') return hoverOnTransformation(document.text, document.text.offsetAt(position));
  if (document instanceof RuleDocument) {
    const { grammarIndex } = await context.validationCache.of(open);
    const hoverWith = (sentences?: string): Hover | undefined =>
      (document.outline && hoverInAuthored(document, document.text.offsetAt(position), grammarIndex, sentences)) ??
      hoverInGrammar(document, position, grammarIndex.knowsAllRules ? grammarIndex : undefined, sentences);
    const found = hoverWith();
    const { version } = open;
    const sentences = found?.ruleLine !== undefined && (await sentencesOfRule(context, open, found.ruleLine, signal));
    return sentences && open.version === version ? hoverWith(sentences) : found;
  }
  const node = holdsTrees(document) ? nodeAt(document, position) : undefined;
  if (!node) return undefined;
  const setup = (await context.workspace.resolve(open.uri)).found?.setup;
  const facts = setup ? await askBriefly(context, setup, 'nodeFacts', node.slice, signal) : NO_GRAMMAR;
  return hoverOnNode(node, facts ?? '', ruleLinker(context));
}

export async function hover(
  context: ServerContext,
  open: OpenFile,
  { position }: HoverParams,
  signal: AbortSignal,
): Promise<{ contents: MarkupContent; range: Range } | undefined> {
  const found = await hoverAt(context, open, position, signal);
  const kind = context.capabilities.textDocument?.hover?.contentFormat?.includes('markdown') ? 'markdown' : 'plaintext';
  return (
    found && {
      contents: { kind, value: kind === 'markdown' ? found.markdown : withoutMarkup(found.markdown) },
      range: found.range,
    }
  );
}
