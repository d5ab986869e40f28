import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
  type CompletionList,
  type CompletionParams,
} from 'vscode-languageserver-protocol';
import { RuleDocument } from '../../documents/rule-document';
import { completeTransformation } from '../hover/transform-help';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { completeAuthored } from './authored-completion';
import { completeSentence } from './sentence-completion';
import { literally, type Suggestion } from './suggestions';
import { complete } from './what-comes-next';

const MOST_ITEMS = 300;
/** These open the list only in a construct of version 2. */
export const AUTHORING_TRIGGERS = ['@', '{', '$', '=', ',', '|', '/', '?'];

const KINDS: Record<Suggestion['kind'], CompletionItemKind> = {
  label: CompletionItemKind.Class,
  word: CompletionItemKind.Text,
  variable: CompletionItemKind.Variable,
  feature: CompletionItemKind.Property,
  children: CompletionItemKind.Struct,
  snippet: CompletionItemKind.Snippet,
  directive: CompletionItemKind.Keyword,
  attribute: CompletionItemKind.Field,
  value: CompletionItemKind.Value,
  hole: CompletionItemKind.Variable,
  file: CompletionItemKind.File,
  folder: CompletionItemKind.Folder,
};

/** For a client without snippets: the text up to the first place that the user would fill in. */
function plainText(snippet: string): string {
  return (/^(\\.|[^\\$])*/.exec(snippet)?.[0] ?? '').replace(/\\(.)/g, '$1');
}

export async function completion(
  context: ServerContext,
  open: OpenFile,
  { position, context: trigger }: CompletionParams,
  signal: AbortSignal,
): Promise<CompletionList | null> {
  const { grammarIndex } = await context.validationCache.of(open);
  const { text } = open.document;
  const offset = text.offsetAt(position);
  const { document } = open;
  const authored =
    document instanceof RuleDocument ? await completeAuthored(open.file, document, grammarIndex, offset) : undefined;
  if (!authored && AUTHORING_TRIGGERS.includes(trigger?.triggerCharacter ?? '')) return null;
  const found =
    authored ??
    (await completeSentence(context, open, offset, signal)) ??
    (open.kind === 'transforms'
      ? completeTransformation(text, grammarIndex, offset)
      : complete(open.document, grammarIndex, offset));
  if (!found) return null;
  const { completionItem, completionItemKind } = context.capabilities.textDocument?.completion ?? {};
  const [takesSnippets, command] = [completionItem?.snippetSupport === true, context.options.suggestCommand];
  const typed = text.slice({ start: found.span.start, end: offset });
  const sought = typed.replace(/^["[]/, '').toLowerCase();
  const usable = found.items.filter(({ kind }) => takesSnippets || kind !== 'snippet');
  // The client filters a short list by itself, and more cleverly.
  const items =
    usable.length > MOST_ITEMS ? usable.filter(({ label }) => label.toLowerCase().includes(sought)) : usable;
  const range = text.rangeOf(found.span);
  return {
    isIncomplete: usable.length > MOST_ITEMS,
    items: items
      .slice(0, MOST_ITEMS)
      .map(({ label, kind, detail, snippet = literally(label), leadsOn }, index): CompletionItem => ({
        label,
        // A client that lists no kinds knows only those of the first version of LSP.
        kind:
          completionItemKind?.valueSet || KINDS[kind] <= CompletionItemKind.Reference
            ? KINDS[kind]
            : CompletionItemKind.Class,
        detail,
        labelDetails: completionItem?.labelDetailsSupport ? { description: detail } : undefined,
        sortText: String(index).padStart(4, '0'),
        filterText: typed.startsWith('"') ? `"${label}` : undefined,
        insertTextFormat: takesSnippets ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
        textEdit: { range, newText: takesSnippets ? snippet : plainText(snippet) },
        command: leadsOn && command !== undefined ? { title: 'Suggest', command } : undefined,
      })),
  };
}
