import { lineStart, skipBlanks, type Span } from '../../base/bytes';
import { shorten } from '../../base/wording';
import type { CompiledFile } from '../../compile/authoring/compile-file';
import { sourceOfHole } from '../../documents/authored-names';
import type { GrammarIndex } from '../../documents/grammar-index';
import type { RuleDocument } from '../../documents/rule-document';
import { directiveAt, DIRECTIVES, VERSION_LINE, type DirectiveName } from '../../syntax/authoring/directives';
import { sampleLines } from '../../syntax/dialects';
import { isTypedByHand } from '../../syntax/dialects/dialect';
import { kindOfName, type FileKind } from '../../syntax/file-kinds';
import { mayRead } from '../../workspace/files/confinement';
import { isSameFile } from '../../workspace/files/file-identity';
import { listFolder } from '../../workspace/files/folders';
import { dirname, isAbsolute, join, resolve } from '../../workspace/files/paths';
import { DIRECTIVE_HELP } from '../hover/authored-hover';
import { labelsByFrequency, type Suggestion, type Suggestions } from './suggestions';

// Completes what version 2 adds: directives, paths, attributes, values and holes.

const SNIPPETS: Record<Exclude<DirectiveName, 'treeloom'>, string> = {
  attribute: '@attribute ${1:num} ${2:sg pl}',
  for: '@for $1\n  $0\n@end',
  end: '@end',
  include: '@include $0',
  class: '@class ${1:NUM} /${2:[0-9]+}/',
  rewrite: '@rewrite ${1:de el} -> ${2:del}',
  text: '@text',
  allow: '@allow $0',
};
const OPERANDS: Partial<Record<DirectiveName, string[]>> = {
  allow: ['copy', 'delete'],
  text: ['input'],
  treeloom: ['2'],
};

/** The span of the text before the cursor that a pattern's last group matches. */
function typed(before: string, offset: number, pattern: RegExp): { span: Span; groups: string[] } | undefined {
  const match = pattern.exec(before);
  return match
    ? { span: { start: offset - Buffer.byteLength(match[match.length - 1]), end: offset }, groups: match.slice(1) }
    : undefined;
}

function directives({ outline, text }: RuleDocument, offset: number): Suggestion[] {
  if (!outline) {
    const isFirst = sampleLines(text.bytes.subarray(0, lineStart(text.bytes, offset))).length === 0;
    return isFirst ? [{ label: VERSION_LINE, kind: 'directive', detail: DIRECTIVE_HELP.treeloom }] : [];
  }
  const template = outline.templateAt(lineStart(text.bytes, offset) - 1);
  return DIRECTIVES.flatMap((name) => {
    if (name === 'treeloom' || (name === 'end' && !template)) return [];
    return {
      label: `@${name}`,
      kind: 'directive',
      detail: DIRECTIVE_HELP[name],
      snippet: SNIPPETS[name],
      leadsOn: ['for', 'include', 'allow'].includes(name),
    };
  });
}

async function paths(file: string, folder: string, wanted: FileKind): Promise<Suggestion[]> {
  const place = isAbsolute(file) ? resolve(dirname(file), folder) : undefined;
  if (place === undefined || !mayRead(place)) return [];
  const { files, folders } = await listFolder(place);
  return [
    ...files
      .filter((name) => kindOfName(name) === wanted && !isSameFile(join(place, name), file))
      .map((label): Suggestion => ({ label, kind: 'file' })),
    ...folders
      .filter((name) => !/^(\.|node_modules$)/.test(name))
      .map((name): Suggestion => ({ label: `${name}/`, kind: 'folder', leadsOn: true })),
  ];
}

function holes(compiled: CompiledFile | undefined, offset: number): Suggestion[] {
  const names = compiled?.templates.holesOf(compiled.file.outline.templateAt(offset)) ?? [];
  return names.map((label) => {
    const { list, values = [], columns } = sourceOfHole(compiled, offset, label)?.rows ?? {};
    const cells = list?.blocks.at(0)?.block.rows.map((row) => row.cells.at(columns?.get(label) ?? 0)) ?? values;
    return { label, kind: 'hole', detail: shorten([...new Set(cells)].filter(Boolean).slice(0, 4).join(', ')) };
  });
}

/** `inside` is what stands between the brace and the name or value that is being typed. */
function inBraces(grammarIndex: GrammarIndex, labels: string, inside: string, line: string): Suggestion[] {
  const { attributes } = grammarIndex;
  const [, name, rest] = /([^,=\s]+)\s*=([^,]*)$/.exec(inside) ?? [];
  if (rest === '?')
    return [...new Set(Array.from(line.matchAll(/=\?([^\s,}]+)/g), ([, tie]) => tie))].map((label) => ({
      label,
      kind: 'variable',
    }));
  if (name)
    return (attributes.get(name) ?? [])
      .filter((value) => !rest.split('|').includes(value))
      .map((label) => ({ label, kind: 'value', detail: name }));
  const own = new Set(labels.split('|').flatMap((label) => [...grammarIndex.attributesOf(label)]));
  const written = inside.split(',').map((test) => test.replace(/=.*/, '').trim());
  return [...attributes]
    .filter(([label]) => !written.includes(label))
    .sort(([a], [b]) => Number(own.has(b)) - Number(own.has(a)))
    .map(([label, values]) => ({ label, kind: 'attribute', detail: shorten(values.join(' ')) }));
}

/** Nothing where the completion of a plain rule serves. */
export async function completeAuthored(
  file: string,
  document: RuleDocument,
  grammarIndex: GrammarIndex,
  offset: number,
): Promise<Suggestions | undefined> {
  const { text, outline, dialect } = document;
  const before = text.slice({ start: Math.max(lineStart(text.bytes, offset), offset - 500), end: offset });
  const name = isTypedByHand(dialect) ? typed(before, offset, /^\s*(@[a-z]*)$/) : undefined;
  const named = name ? directives(document, offset) : [];
  if (name && named.length > 0) return { span: name.span, items: named };
  if (!outline || dialect.startsComment(Buffer.from(before.trimStart()), 0)) return undefined;
  const path = typed(before, offset, /^\s*@(for|include)\s+(?!\S+ in )"?(.*\/|)([^/]*)$/);
  if (path)
    return { span: path.span, items: await paths(file, path.groups[1], path.groups[0] === 'for' ? 'list' : 'rules') };
  const hole = outline.templateAt(offset) && typed(before, offset, /(?<!\\)\$\{?([\p{L}\p{N}_]*)$/u);
  if (hole) return { span: hole.span, items: holes(grammarIndex.compiledOf(document), offset) };
  const braces = typed(
    before.replace(/\$\{[^{}]*\}/g, '_'),
    offset,
    /(?:^|[\s[(:])([^\s[(:{}]+)(?<!\\)\{([^{}\]]*[,=|?\s]|)([^{}\],=|?\s]*)$/,
  );
  if (braces)
    return {
      span: braces.span,
      items: inBraces(grammarIndex, braces.groups[0], braces.groups[1], text.lineAround(offset)),
    };
  const [directive, word] = [
    directiveAt(text.bytes, skipBlanks(text.bytes, lineStart(text.bytes, offset))),
    typed(before, offset, /(\S*)$/),
  ];
  if (!directive || !word) return undefined;
  const labels = /^\s*@class\s+\S*$/.test(before)
    ? labelsByFrequency(grammarIndex).map((item): Suggestion => ({ ...item, kind: 'label' }))
    : [];
  return { span: word.span, items: OPERANDS[directive]?.map((label) => ({ label, kind: 'directive' })) ?? labels };
}
