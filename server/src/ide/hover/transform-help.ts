import { lineStart } from '../../base/bytes';
import type { SourceText } from '../../base/source-text';
import type { GrammarIndex } from '../../documents/grammar-index';
import { ranked } from '../../documents/input-facts';
import { Kind } from '../../model/grammar/rule';
import { pennMeaning } from '../../model/tree/penn-labels';
import {
  DIRECTIONS,
  reshape,
  SCHEMATICS,
  TRANSFORMATION_KINDS,
  type Transformation,
  type TransformationKind,
} from '../../model/tree/transformation';
import { copyOf, isWord, type Tree } from '../../model/tree/tree';
import { readTransformationAt, readTransformations, signatureOf, writeArgument } from '../../syntax/transforms-file';
import { literally, type Suggestion, type Suggestions } from '../completion/suggestions';
import type { Hover } from './label-summary';
import { code, codeBlock, paragraphs } from './markdown';
import { drawTree, type DrawnToken } from './tree-drawing';

// Hovers and completion in `.transforms` files.

function node(label: string, ...children: Tree[]): Tree {
  return { label, children, start: 0, end: 0 };
}

/** The nodes that a schematic draws but does not name. */
const others = (): Tree => node('…', node(''));
const named = (label: string): Tree => node(label, node(''));

/** What each kind does, and the children of its first node as it finds them, for the direction `left`. */
const KINDS: Record<TransformationKind, { does: string; finds: (labels: string[]) => Tree[] }> = {
  ARTICULATE: { does: 'Groups two neighbours under a new node.', finds: ([, b, c]) => [named(b), named(c)] },
  FLATTEN: { does: 'Puts the children of a node in its place.', finds: ([, b]) => [node(b, others())] },
  FLATTENINCONTEXT: {
    does: 'Flattens a node where it has this neighbour.',
    finds: ([, b, c]) => [node(b, others()), named(c)],
  },
  PROMOTE: {
    does: 'Lifts the outermost child of a node to stand beside it.',
    finds: ([, b, c]) => [node(b, named(c), others())],
  },
  DEMOTE: { does: 'Moves a node into its neighbour.', finds: ([, b, c]) => [node(b, others()), named(c)] },
  TRANSFER: {
    does: "Moves the nearest child of a node into that node's neighbour.",
    finds: ([, b, c, d]) => [node(b, others()), node(c, named(d), others())],
  },
  ADOPT: {
    does: 'Groups a node with the nearest child of its neighbour.',
    finds: ([, b, c, d]) => [named(b), node(c, named(d), others())],
  },
};

/** A schematic is a few levels deep. */
function mirrored(tree: Tree): Tree {
  return { ...tree, children: tree.children.map(mirrored).reverse() };
}

function tokensOf({ label, children }: Tree): DrawnToken[] {
  if (children.every(isWord)) return [{ kind: Kind.Variable, text: label }];
  return [{ kind: Kind.Open, text: label }, ...children.flatMap(tokensOf), { kind: Kind.Close, text: '' }];
}

function beforeAndAfter(transformation: Transformation): string {
  const { kind, labels, direction } = transformation;
  const schematic = node(labels[0], others(), ...KINDS[kind].finds(labels), others());
  const before = direction === 'right' ? mirrored(schematic) : schematic;
  const after = copyOf(before);
  reshape(after, transformation);
  const [left, right] = [before, after].map((tree) => drawTree(tokensOf(tree)).split('\n'));
  const width = Math.max(...left.map(({ length }) => length));
  const rows = Array.from({ length: Math.max(left.length, right.length) }, (_, row) =>
    `${(left[row] ?? '').padEnd(width)}  ${row === 0 ? '→' : ' '}  ${right[row] ?? ''}`.trimEnd(),
  );
  return rows.join('\n');
}

export function hoverOnTransformation(text: SourceText, offset: number): Hover | undefined {
  const line = readTransformationAt(text.bytes, lineStart(text.bytes, offset));
  if (!line?.kind || offset < line.start || offset > line.end) return undefined;
  const drawing = line.transformation && codeBlock(beforeAndAfter(line.transformation));
  return {
    markdown: paragraphs(code(signatureOf(line.kind)), KINDS[line.kind].does, drawing),
    range: text.rangeOf(line),
  };
}

function kindSuggestion(kind: TransformationKind): Suggestion {
  const { roles, isDirected } = SCHEMATICS[kind];
  const places = roles.map((role, index) => `\${${index + 1}:${role}}`);
  if (isDirected) places.push(`\${${roles.length + 1}|${DIRECTIONS.join(',')}|}`);
  return { label: kind, kind: 'children', detail: KINDS[kind].does, snippet: `${kind}(${places.join(', ')})` };
}

/** Those that the setup's trees have in this place, then their others, and those that the lines above make. */
function labelSuggestions(grammarIndex: GrammarIndex, above: Buffer, parent: string | undefined): Suggestion[] {
  const below = ranked(grammarIndex.inputFacts.map(({ children }) => children.get(parent ?? ''))).flatMap(([labels]) =>
    labels.split(' '),
  );
  const made = readTransformations(above).transformations.flatMap(({ kind, labels, direction }) => {
    const parts = kind === 'ARTICULATE' ? labels.slice(1) : kind === 'ADOPT' ? [labels[1], labels[3]] : [];
    return parts.length === 0 ? [] : [(direction === 'right' ? parts.reverse() : parts).join('+')];
  });
  const all = ranked(grammarIndex.inputFacts.map(({ labels }) => labels)).map(([label]) => label);
  return [...new Set([...below, ...all, ...made])].map((label) => ({
    label,
    kind: 'label',
    detail: pennMeaning(label),
    snippet: literally(writeArgument(label)),
  }));
}

export function completeTransformation(
  { bytes }: SourceText,
  grammarIndex: GrammarIndex,
  offset: number,
): Suggestions | undefined {
  const start = lineStart(bytes, offset);
  // With a letter for what is about to be typed, the reader tells which part of the line that is.
  const line = readTransformationAt(Buffer.concat([bytes.subarray(start, offset), Buffer.from('a')]), 0);
  const part = line && [line.name, ...line.args].find(({ end }) => end > offset - start);
  if (!line || !part) return undefined;
  const span = { start: start + part.start, end: offset };
  if (part === line.name) return { span, items: TRANSFORMATION_KINDS.map(kindSuggestion) };
  if (!line.kind) return undefined;
  const [{ roles, isDirected }, index] = [SCHEMATICS[line.kind], line.args.indexOf(part)];
  if (index >= roles.length)
    return isDirected && index === roles.length
      ? { span, items: DIRECTIONS.map((label) => ({ label, kind: 'word' })) }
      : undefined;
  const isMergedAgain = line.kind === 'ARTICULATE' ? index > 0 : line.kind === 'ADOPT' && index % 2 === 1;
  const parent = index === 3 || (index === 2 && line.kind === 'PROMOTE') ? index - 1 : 0;
  return {
    span,
    items: labelSuggestions(
      grammarIndex,
      bytes.subarray(0, isMergedAgain ? 0 : start),
      index === 0 ? undefined : line.args[parent].text,
    ),
  };
}
