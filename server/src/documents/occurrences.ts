import type { Span } from '../base/bytes';
import { Kind } from '../model/grammar/rule';
import { enclosingNode, isWord, preorder, type Tree } from '../model/tree/tree';
import { startsXmlTree } from '../syntax/trees/xml-tree';
import type { Document } from './document';
import { holdsTrees } from './examples-document';
import { keyOf, LABEL_ROLES, Role } from './label-usage';
import { RuleDocument } from './rule-document';
import { labelsOf, touches, variablesOf, type Part, type RuleSyntax } from './rule-syntax';

/** What the cursor names. */
export type Subject =
  | { kind: 'label'; label: string; span: Span }
  /** `spans` are those of its name or number, source side first. */
  | { kind: 'variable'; rule: RuleSyntax; part: Part; span: Span; spans: Span[] };

interface Occurrence extends Span {
  /** Whether it is the root of a rule. */
  defines: boolean;
}

/** The `x1` of `x1:NP`, or the `1` of `[NP,1]`. An SCFG's `[NP]` has none. */
export function nameSpanOf({ text }: Document, part: Part): Span | undefined {
  const written = text.slice(part);
  const [name, number] = [/^x\d+(?=:|$)/.exec(written)?.[0], /(?<=[[,])\d+(?=\]$)/.exec(written)?.[0]];
  if (name) return { start: part.start, end: part.start + name.length };
  return number ? { start: part.end - 1 - number.length, end: part.end - 1 } : undefined;
}

export function labelSpanOf({ text }: Document, { label, start }: Tree): Span {
  const at = text.bytes.indexOf(label, start + (startsXmlTree(text.bytes, start) ? '<tree label='.length : 0));
  return { start: at, end: at + Buffer.byteLength(label) };
}

export function subjectAt(document: Document, offset: number): Subject | undefined {
  if (holdsTrees(document)) {
    const tree = document.treeAt(offset);
    const node = tree && enclosingNode(tree, { start: offset, end: offset });
    const span = node?.label ? labelSpanOf(document, node) : undefined;
    return node && span && touches(span, offset) ? { kind: 'label', label: node.label, span } : undefined;
  }
  const rule = document instanceof RuleDocument ? document.syntaxAt(offset) : undefined;
  if (!rule) return undefined;
  const labelled = labelsOf(rule).find(({ symbol }) => touches(symbol, offset));
  if (labelled) return { kind: 'label', label: labelled.text, span: labelled.symbol };
  const variables = variablesOf([...rule.source, ...rule.target]);
  const part = variables.find((variable) => touches(variable, offset));
  if (!part) return undefined;
  const spans = variables
    .filter(({ number }) => number === part.number)
    .map((other) => nameSpanOf(document, other) ?? other);
  return { kind: 'variable', rule, part, span: nameSpanOf(document, part) ?? part, spans };
}

/** The rules that may have a label: the usable ones that do, and all that have an error. */
function rulesNaming(document: RuleDocument, label: string, most: number): RuleSyntax[] {
  const symbol = document.symbols.intern(label);
  const usable = LABEL_ROLES.flatMap((role) => document.rulesWith(keyOf(role, symbol), most));
  const broken = document.records
    .filter(({ problemCodes }) => problemCodes !== '')
    .flatMap(({ start }) => document.syntaxAt(start) ?? []);
  return [...new Map([...usable, ...broken].map((rule) => [rule.start, rule])).values()].sort(
    (a, b) => a.start - b.start,
  );
}

function isOwnLabel({ root }: RuleSyntax, { symbol }: Part): boolean {
  return root.symbol.start <= symbol.start && symbol.end <= root.symbol.end;
}

/** In the order of the text. */
export function occurrencesOf(document: Document, label: string, most = Infinity): Occurrence[] {
  const found: Occurrence[] = [];
  if (document instanceof RuleDocument) {
    for (const rule of rulesNaming(document, label, most))
      for (const part of labelsOf(rule))
        if (part.text === label) found.push({ ...part.symbol, defines: isOwnLabel(rule, part) });
  } else if (holdsTrees(document) && document.text.bytes.includes(label)) {
    for (const tree of document.trees()) {
      for (const node of preorder(tree))
        if (!isWord(node) && node.label === label) found.push({ ...labelSpanOf(document, node), defines: false });
      if (found.length >= most) break;
    }
  }
  return found.slice(0, most);
}

export function definitionsOf(document: RuleDocument, label: string, most: number): Span[] {
  const rules = document.rulesWith(keyOf(Role.Root, document.symbols.intern(label)), most);
  return rules.map(
    (rule) => (labelsOf(rule).find((part) => isOwnLabel(rule, part) && part.text === label) ?? rule.root).symbol,
  );
}

/** The label that a subject stands for: a source variable stands for its own. */
export function labelOf(subject: Subject): string | undefined {
  if (subject.kind === 'label') return subject.label;
  return subject.rule.source.includes(subject.part) && subject.part.kind === Kind.Variable
    ? subject.part.text
    : undefined;
}
