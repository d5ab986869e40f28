import {
  SymbolKind,
  type DocumentSymbol,
  type SelectionRange,
  type SelectionRangeParams,
  type SymbolInformation,
} from 'vscode-languageserver-protocol';
import { nextLine } from '../../base/bytes';
import type { SourceText } from '../../base/source-text';
import { Role } from '../../documents/label-usage';
import { definitionsOf } from '../../documents/occurrences';
import { RuleDocument } from '../../documents/rule-document';
import { kindOfName } from '../../syntax/file-kinds';
import { basename } from '../../workspace/files/paths';
import { unlessUnreadable } from '../../workspace/files/read';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { outlineOf, ruleEntry, selectionSpans, type OutlineEntry } from './outline';

const KINDS: Record<OutlineEntry['kind'], SymbolKind> = {
  label: SymbolKind.Class,
  rule: SymbolKind.Function,
  input: SymbolKind.String,
};
const MOST_RULES_FOUND = 100;
const MOST_FILES_SEARCHED = 200;

function toSymbol(text: SourceText, entry: OutlineEntry): DocumentSymbol {
  const { name, detail, kind, children } = entry;
  const range = text.rangeOf(entry);
  return {
    name,
    detail,
    kind: KINDS[kind],
    range,
    selectionRange: { start: range.start, end: range.start },
    children: children?.map((child) => toSymbol(text, child)),
  };
}

function flattened(uri: string, symbols: DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, detail, kind, range, children = [] }) => [
    {
      name: kind === KINDS.rule && detail ? `${name} → ${detail}` : name,
      kind,
      location: { uri, range },
      containerName,
    },
    ...flattened(uri, children, name),
  ]);
}

/** The labels that hold the query, each at its first rule; and the rules whose text has it. */
function search(document: RuleDocument, query: string): OutlineEntry[] {
  const { index, symbols, text } = document;
  const labels = index.usage
    .symbolsIn(Role.Root)
    .map((label) => symbols.text(label))
    .filter((label) => label.toLowerCase().includes(query.toLowerCase()));
  const found = labels
    .sort()
    .flatMap((name) =>
      definitionsOf(document, name, 1).map((span): OutlineEntry => ({ ...span, name, kind: 'label' })),
    );
  for (
    let at = query === '' ? -1 : text.bytes.indexOf(query);
    at >= 0 && found.length < labels.length + MOST_RULES_FOUND;
  ) {
    const rule = document.syntaxAt(at);
    if (rule) found.push(ruleEntry(document, rule));
    at = text.bytes.indexOf(query, nextLine(text.bytes, Math.max(at, rule?.end ?? 0)));
  }
  return found;
}

export async function workspaceSymbols(
  { workspace, validationCache }: ServerContext,
  query: string,
): Promise<SymbolInformation[]> {
  const onDisk = (await validationCache.scans.all())
    .flatMap(({ files }) => files)
    .filter((file) => kindOfName(file) === 'rules' && !file.endsWith('.gz') && !workspace.find(file));
  const symbols: SymbolInformation[] = [];
  for (const file of [
    ...Array.from(workspace.openFiles.values(), (open) => open.file),
    ...new Set(onDisk.slice(0, MOST_FILES_SEARCHED)),
  ]) {
    const document = await validationCache.loader.document({ file }, 'rules').catch(unlessUnreadable);
    if (!(document instanceof RuleDocument)) continue;
    for (const entry of search(document, query)) {
      const location = { uri: workspace.uriOf(file), range: document.text.rangeOf(entry) };
      symbols.push({
        name: [entry.name, entry.detail].filter(Boolean).join(' → '),
        kind: KINDS[entry.kind],
        location,
        containerName: basename(file),
      });
    }
  }
  return symbols;
}

export function documentSymbols(
  { capabilities }: ServerContext,
  { uri, document }: OpenFile,
): DocumentSymbol[] | SymbolInformation[] {
  const symbols = outlineOf(document).map((entry) => toSymbol(document.text, entry));
  return capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
    ? symbols
    : flattened(uri, symbols);
}

export function selectionRanges(
  _: unknown,
  { document }: OpenFile,
  { positions }: SelectionRangeParams,
): SelectionRange[] {
  return positions.map((position) => {
    const spans = selectionSpans(document, document.text.offsetAt(position)).slice(0, 1000);
    const chain = spans.reduceRight<SelectionRange | undefined>(
      (parent, span) => ({ range: document.text.rangeOf(span), parent }),
      undefined,
    );
    return chain ?? { range: { start: position, end: position } };
  });
}
