import type { Span } from '../base/bytes';
import type { CompiledFile } from '../compile/authoring/compile-file';
import { outerOf, type Rows } from '../compile/authoring/templates';
import { holeName, literalOf, type Hole, type Piece } from '../model/grammar/template';
import { itemsOf } from '../syntax/authoring/authored-rule';
import { listsValues, pathOf, type Directive, type Template } from '../syntax/authoring/directives';
import { readRewrite } from '../syntax/authoring/rewrite-reader';
import type { Document } from './document';
import { RuleDocument } from './rule-document';
import { shifted, touches, type RuleSyntax } from './rule-syntax';

// The names that version 2 adds, with their places: attributes, values, the variables that tie them, holes and paths.

export type Name = Span & { text: string; defines: boolean } & (
    | { kind: 'attribute'; isShort?: boolean; rule?: number }
    | { kind: 'value'; attribute: string }
    /** `rule` is the offset of its rule. */
    | { kind: 'tie'; attribute: string; rule: number }
    /** `whole` has the `$` and any braces and default. `fills` is set if it is all of a label, or of an attribute's value. */
    | { kind: 'hole'; whole: Span; fills?: 'label' | { attribute: string } }
    | { kind: 'path' }
  );

function holeNames(
  { text }: Document,
  holes: Hole[],
  origin: number,
  fills = new Map<Piece, Extract<Name, { kind: 'hole' }>['fills']>(),
): Name[] {
  return holes.map((hole) => {
    const whole = shifted(hole, origin);
    const [, lead, name] = /^(\$\{?)([^|}]*)/.exec(text.slice(whole)) ?? ['', '', ''];
    const start = whole.start + lead.length;
    return {
      kind: 'hole',
      start,
      end: start + Buffer.byteLength(name),
      text: hole.name,
      whole,
      defines: false,
      fills: fills.get(hole),
    };
  });
}

function namesOfRule(document: RuleDocument, { authored, start: rule }: RuleSyntax): Name[] {
  if (!authored) return [];
  const { origin } = authored;
  const [names, fills] = [new Array<Name>(), new Map<Piece, 'label' | { attribute: string }>()];
  for (const { labels, tests } of itemsOf(authored.rule)) {
    for (const { pieces } of labels) if (pieces.length === 1) fills.set(pieces[0], 'label');
    for (const { name, values, variable, end } of tests) {
      const attribute = literalOf(name.pieces);
      if (attribute === undefined) continue;
      const isShort = values.length === 0 && variable === undefined;
      names.push({ kind: 'attribute', ...shifted(name, origin), text: attribute, defines: false, isShort, rule });
      if (variable !== undefined)
        names.push({
          kind: 'tie',
          ...shifted({ start: end - Buffer.byteLength(variable), end }, origin),
          text: variable,
          attribute,
          rule,
          defines: false,
        });
      for (const value of values) {
        const [text, [only]] = [literalOf(value.pieces), value.pieces];
        if (text !== undefined)
          names.push({ kind: 'value', ...shifted(value, origin), text, attribute, defines: false });
        else if (value.pieces.length === 1 && typeof only !== 'string') {
          fills.set(only, { attribute });
          const fallback = only.fallback && literalOf(only.fallback);
          const place = { start: only.end - 1 - Buffer.byteLength(fallback ?? ''), end: only.end - 1 };
          if (fallback)
            names.push({ kind: 'value', ...shifted(place, origin), text: fallback, attribute, defines: false });
        }
      }
    }
  }
  return [...names, ...holeNames(document, authored.rule.holes, origin, fills)];
}

function namesOfDirective(document: RuleDocument, directive: Directive): Name[] {
  const { text, outline } = document;
  const [first, ...rest] = directive.arguments;
  if (directive.arguments.length === 0) return [];
  if (directive.name === 'attribute')
    return [
      { kind: 'attribute', ...first, defines: true },
      ...rest.map((value): Name => ({ kind: 'value', ...value, attribute: first.text, defines: true })),
    ];
  if (directive.name === 'rewrite')
    return holeNames(
      document,
      readRewrite(text.slice(directive), outline?.templateAt(directive.start) !== undefined).holes,
      directive.start,
    );
  if (directive.name === 'for' && listsValues(directive))
    return [{ kind: 'hole', ...first, text: holeName(first.text), whole: first, defines: true }];
  const path = directive.name === 'for' || directive.name === 'include' ? pathOf(text.bytes, directive) : undefined;
  return path ? [{ kind: 'path', ...path, defines: false }] : [];
}

/** Those of the lines that touch the span, in order. */
export function namesIn(document: Document, span: Span = { start: 0, end: Infinity }): Name[] {
  if (!(document instanceof RuleDocument) || !document.outline) return [];
  const directives = document.outline.directives.filter(({ start, end }) => start <= span.end && end >= span.start);
  return [
    ...directives.flatMap((line) => namesOfDirective(document, line)),
    ...[...document.rules(span)].flatMap((rule) => namesOfRule(document, rule)),
  ].sort((a, b) => a.start - b.start);
}

export function nameAt(document: Document, offset: number): Name | undefined {
  const names = namesIn(document, { start: offset, end: offset });
  return (
    names.find((name) => touches(name, offset)) ??
    names.findLast((name) => name.kind === 'hole' && name.whole.start <= offset && offset < name.start)
  );
}

/** The template that gives a hole its cells, with its rows. */
export function sourceOfHole(
  compiled: CompiledFile | undefined,
  offset: number,
  name: string,
): { template: Template; rows: Rows } | undefined {
  for (let template = compiled?.file.outline.templateAt(offset); template; template = outerOf(template)) {
    const rows = compiled?.templates.rows.get(template);
    if (rows?.columns.has(name)) return { template, rows };
  }
  return undefined;
}
