import { lineEnd, type Span } from '../../base/bytes';
import type { Document } from '../../documents/document';
import { replacing, type Change } from '../../documents/edits';
import { holdsTrees } from '../../documents/examples-document';
import { LABEL_ROLES } from '../../documents/label-usage';
import { labelSpanOf, occurrencesOf } from '../../documents/occurrences';
import { RuleDocument } from '../../documents/rule-document';
import { shorterForms } from '../../model/tree/labels';
import { SCHEMATICS } from '../../model/tree/transformation';
import { isWord, preorder } from '../../model/tree/tree';
import type { FileKind } from '../../syntax/file-kinds';
import { readTransformationAt, writeArgument, type Argument } from '../../syntax/transforms-file';
import { labelsInComments, labelsOfBrokenTrees } from './unparsed-labels';

/** The ways in which labels are made from others, and so must follow a rename. */
export interface Derivations {
  /** `NP-SBJ` matches as `NP`. */
  tags: boolean;
  /** Binarizing makes `NP'`. */
  primes: boolean;
  /** Transformations make `NP+VP`. */
  merges: boolean;
}

/** Gives each label its name after the rename. */
export type Renaming = (label: string) => string;

export function renamingOf(old: string, name: string, { tags, primes, merges }: Derivations): Renaming {
  const ofPart = (part: string): string =>
    part === old || (tags && shorterForms(part).includes(old)) ? name + part.slice(old.length) : part;
  return (label) => {
    if (label === old || !label.includes(old)) return label === old ? name : label;
    const base = primes ? label.replace(/(?<=[^'])'+$/, '') : label;
    return (merges ? base.split('+') : [base]).map(ofPart).join('+') + label.slice(base.length);
  };
}

function transformationLabels({ text: { bytes } }: Document): Argument[] {
  const labels: Argument[] = [];
  for (let at = 0; at < bytes.length; at = lineEnd(bytes, at) + 1) {
    const line = readTransformationAt(bytes, at);
    if (line?.kind) labels.push(...line.args.slice(0, SCHEMATICS[line.kind].roles.length));
  }
  return labels;
}

/** All the labels that a file has, and the changes that rename them. */
export function renamedIn(
  kind: FileKind | undefined,
  document: Document,
  renamed: Renaming,
): { labels: Set<string>; changes: Change[] } {
  const [labels, changes] = [new Set<string>(), new Array<Change>()];
  const isRenamed = (label: string): boolean => labels.add(label) && renamed(label) !== label;
  // These may be other words, so they do not stand in the way of a new name.
  const renameLoose = (spans: Span[]): void => {
    for (const span of spans) {
      const label = document.text.slice(span);
      if (renamed(label) !== label) changes.push(replacing(span, renamed(label)));
    }
  };
  if (document instanceof RuleDocument) {
    renameLoose(labelsInComments(document));
    const { index, symbols } = document;
    const symbolsUsed = new Set([index.usage, index.sketched].flatMap((usage) => usage.symbolsIn(...LABEL_ROLES)));
    for (const label of Array.from(symbolsUsed, (symbol) => symbols.text(symbol)).filter(isRenamed))
      for (const span of occurrencesOf(document, label)) changes.push(replacing(span, renamed(label)));
  } else if (holdsTrees(document)) {
    renameLoose(labelsOfBrokenTrees(document));
    for (const tree of document.trees())
      for (const node of preorder(tree))
        if (!isWord(node) && isRenamed(node.label))
          changes.push(replacing(labelSpanOf(document, node), renamed(node.label)));
  } else if (kind === 'transforms') {
    for (const argument of transformationLabels(document))
      if (isRenamed(argument.text)) changes.push(replacing(argument, writeArgument(renamed(argument.text))));
  }
  return { labels, changes };
}
