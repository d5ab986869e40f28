import type { SourceText } from '../base/source-text';
import type { Decoding } from '../decode/decode-input';
import type { Decoder } from '../decode/decoder';
import type { ChartForest, Forest, TreeForest } from '../decode/forest';
import type { ForestAnalysis } from './causes/analysis';
import { CauseWriter } from './causes/cause-writer';
import { clashAnalysis } from './causes/clashes';
import type { Diagnosis } from './causes/diagnosis';
import type { Evidence } from './causes/evidence';
import { withText } from './causes/typed-text';
import { chartAnalysis } from './chart/analysis';
import type { Failure } from './report';
import { transducerAnalysis } from './transducer/analysis';
import { treeAnalysis } from './tree/analysis';

function neverFails(): never {
  throw new Error('A packed forest always has a translation.');
}

/** This file is the one place that asks which decoder made a forest. */
function ownAnalysis(writer: CauseWriter): ForestAnalysis {
  const { forest } = writer;
  if (forest.kind === 'tree') return treeAnalysis(forest, writer);
  if (forest.kind === 'chart') return chartAnalysis(forest, writer);
  if (forest.kind === 'states') return transducerAnalysis(forest, writer);
  return {
    failure: neverFails,
    diagnose: neverFails,
    plans: () => [],
    nearMisses: () => [],
    rulesAtRoot: () => new Map(),
  };
}

/** The forest as that of a tree or of a sentence, if it is either. */
export function partsOfForest(forest: Forest): { tree?: TreeForest; chart?: ChartForest } {
  return forest.kind === 'tree' ? { tree: forest } : forest.kind === 'chart' ? { chart: forest } : {};
}

export function analysisOf(writer: CauseWriter): ForestAnalysis {
  const { graph, root, plain } = writer.forest;
  const clashes = plain && graph.isDerivable(plain.root) && !graph.isDerivable(root);
  return { ...ownAnalysis(writer), ...(clashes && clashAnalysis(writer, plain)) };
}

/** Why an input has no translation. */
export function diagnose(
  decoder: Decoder,
  { input, forest }: Decoding,
  failure: Failure,
  text: SourceText,
  evidence: Evidence,
): Diagnosis {
  if (forest) {
    const writer = new CauseWriter(decoder, forest, text);
    const { causes, patches } = analysisOf(writer).diagnose(input, failure, evidence);
    return { causes: withText(causes, decoder, { input, text }) ?? causes, patches };
  }
  const [{ span, range }] = failure.blocked;
  return { causes: [{ code: 'unusable-input', message: failure.message, span, range }], patches: [] };
}
