import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type Location,
  type ReferenceParams,
  type TextDocumentPositionParams,
} from 'vscode-languageserver-protocol';
import type { Span } from '../../base/bytes';
import { limits } from '../../base/limits';
import { nameAt, namesIn, type Name } from '../../documents/authored-names';
import type { Document } from '../../documents/document';
import { holdsTrees } from '../../documents/examples-document';
import { definitionsOf, labelOf, occurrencesOf, subjectAt } from '../../documents/occurrences';
import { RuleDocument } from '../../documents/rule-document';
import { kindOfName } from '../../syntax/file-kinds';
import { exists, unlessUnreadable } from '../../workspace/files/read';
import { fileNamedBy } from '../../workspace/setups/references';
import { allGrammarsOf } from '../../workspace/setups/setup';
import { nodeAt } from '../hover/tree-hover';
import type { ServerContext } from '../session/context';
import type { OpenFile } from '../session/open-files';
import { lineLocation } from '../session/requests';
import { AuthoredPlaces, variedDefinitions, type Place } from './authored-places';

const MOST_IN_A_TABLE = 200;
const MOST_HIGHLIGHTS = 500;

function locations(uri: string, { text }: Document, spans: Span[]): Location[] {
  return spans.map((span) => ({ uri, range: text.rangeOf(span) }));
}

/** The documents in which a label means the same as in `open`: the setup's grammars, and if their rules are for trees, its inputs. */
async function labelScope({ validationCache }: ServerContext, open: OpenFile): Promise<Map<string, Document>> {
  const { setup, grammarIndex } = await validationCache.of(open);
  const hasTrees =
    grammarIndex.documents.length === 0 || grammarIndex.documents.some(({ document }) => document.dialect.hasTrees);
  const grammars = hasTrees || open.kind === 'rules' ? allGrammarsOf(setup) : [];
  const inputs = hasTrees ? (await validationCache.loader.inputFiles(setup)).filter(kindOfName) : [];
  const documents = new Map([[open.file, open.document]]);
  for (const source of [...grammars, ...inputs.map((file) => ({ file }))]) {
    if (source.file.endsWith('.gz')) continue;
    const kind = grammars.includes(source) ? 'rules' : kindOfName(source.file);
    const document = await validationCache.loader.document(source, kind).catch(unlessUnreadable);
    if (document && document !== open.document) documents.set(source.file, document);
  }
  return documents;
}

/** The lines of tables that are not open. A gzipped one has no lines that an editor could go to. */
async function inTables(
  context: ServerContext,
  open: OpenFile,
  label: string,
  anywhere: boolean,
  signal: AbortSignal,
): Promise<Location[]> {
  const { setup, grammarIndex } = await context.validationCache.of(open);
  const tables = allGrammarsOf(setup).filter(
    ({ file }) => !grammarIndex.documents.some((home) => home.file === file) && !file.endsWith('.gz'),
  );
  const present = await Promise.all(tables.map(({ file }) => exists(file)));
  const grammars = tables.filter((_, at) => present[at]);
  const argument = { label, anywhere, most: MOST_IN_A_TABLE };
  const places =
    grammars.length > 0 ? await context.workers.run('rulesWithLabel', { ...setup, grammars }, argument, signal) : [];
  return places.map((place) => lineLocation(context, place));
}

function located({ workspace }: ServerContext, places: Place[]): Location[] {
  return places
    .slice(0, limits.listed)
    .map((place) => ({ uri: workspace.uriOf(place.file), range: place.source.rangeOf(place) }));
}

async function placesOfName(
  context: ServerContext,
  open: OpenFile,
  name: Name,
  pick: (places: Place[]) => Place[],
): Promise<Location[]> {
  const [{ grammarIndex }, { document }] = [await context.validationCache.of(open), open];
  return document instanceof RuleDocument
    ? located(context, pick(new AuthoredPlaces(grammarIndex).of(name, document)))
    : [];
}

export async function definitions(
  context: ServerContext,
  open: OpenFile,
  { position }: TextDocumentPositionParams,
  signal: AbortSignal,
): Promise<Location[]> {
  const { setup, grammarIndex } = await context.validationCache.of(open);
  const { document } = open;
  if (holdsTrees(document)) {
    const node = setup.grammars.length > 0 ? nodeAt(document, position) : undefined;
    const facts =
      node &&
      (await context.workers.run('nodeFacts', { ...setup, search: { ...setup.search, k: 1 } }, node.slice, signal));
    return (facts?.matches ?? []).flatMap(({ file, line = 1 }) =>
      file === undefined || file.endsWith('.gz') ? [] : lineLocation(context, { file, line }),
    );
  }
  const name = nameAt(document, document.text.offsetAt(position));
  if (name?.kind === 'path') {
    const file = fileNamedBy(open.file, name.text);
    return (await exists(file)) ? [lineLocation(context, { file, line: 1 })] : [];
  }
  if (name) return await placesOfName(context, open, name, (places) => places.slice(0, 1));
  const subject = subjectAt(document, document.text.offsetAt(position));
  const label = subject && labelOf(subject);
  if (label === undefined)
    return subject?.kind === 'variable' ? locations(open.uri, document, subject.spans.slice(0, 1)) : [];
  const own = grammarIndex.documents
    .filter(({ file }) => !file.endsWith('.gz'))
    .flatMap((home) =>
      locations(context.workspace.uriOf(home.file), home.document, definitionsOf(home.document, label, limits.listed)),
    );
  const varied = variedDefinitions(grammarIndex, label).map((place) => lineLocation(context, place));
  return [
    ...own,
    ...varied.filter(
      ({ uri, range }) => !own.some((other) => other.uri === uri && other.range.start.line === range.start.line),
    ),
    ...(await inTables(context, open, label, false, signal)),
  ];
}

export async function references(
  context: ServerContext,
  open: OpenFile,
  params: ReferenceParams,
  signal: AbortSignal,
): Promise<Location[]> {
  const name = nameAt(open.document, open.document.text.offsetAt(params.position));
  if (name)
    return placesOfName(context, open, name, (places) =>
      places.filter(({ defines }) => params.context.includeDeclaration || !defines),
    );
  const subject = subjectAt(open.document, open.document.text.offsetAt(params.position));
  if (subject?.kind !== 'label') return locations(open.uri, open.document, subject?.spans ?? []);
  const found = [...(await labelScope(context, open))].flatMap(([file, document]) => {
    const spans = occurrencesOf(document, subject.label, limits.listed).filter(
      ({ defines }) => params.context.includeDeclaration || !defines,
    );
    return locations(context.workspace.uriOf(file), document, spans);
  });
  const { grammarIndex } = await context.validationCache.of(open);
  const cells = new AuthoredPlaces(grammarIndex).cells(subject.label, (fills) => fills === 'label').places;
  return [...found, ...located(context, cells), ...(await inTables(context, open, subject.label, true, signal))];
}

/** In the same rule, which shows what agrees there; or from a declaration, in the whole file. */
function alike(document: Document, name: Name): Name[] {
  return namesIn(document, name.defines ? undefined : name)
    .filter(({ kind, text }) => kind === name.kind && text === name.text)
    .slice(0, MOST_HIGHLIGHTS);
}

export function highlights(
  _: unknown,
  { document }: OpenFile,
  { position }: TextDocumentPositionParams,
): DocumentHighlight[] | undefined {
  const name = nameAt(document, document.text.offsetAt(position));
  if (name)
    return alike(document, name).map((other) => ({
      range: document.text.rangeOf(other),
      kind: other.defines ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
  const subject = subjectAt(document, document.text.offsetAt(position));
  // This is asked at every move of the cursor, and a rare label would have a whole treebank read.
  if (subject?.kind === 'label' && holdsTrees(document) && document.text.bytes.length > limits.quickInputBytes)
    return undefined;
  const found =
    subject?.kind === 'label'
      ? occurrencesOf(document, subject.label, MOST_HIGHLIGHTS)
      : subject?.spans.map((span, index) => ({ ...span, defines: index === 0 }));
  return found?.map((span) => ({
    range: document.text.rangeOf(span),
    kind: span.defines ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}
