import type { SourceText } from '../../base/source-text';
import { listOf } from '../../base/wording';
import type { Decoder, TreeForest } from '../../decode/decoder';
import type { LabelClash } from '../../decode/tree/target-labels';
import type { Tree } from '../../model/tree/tree';
import { diagnoseSentence } from '../chart/causes';
import { decisiveClash } from '../failure';
import type { Cause, Failure } from '../report';
import { stateCauses } from '../transducer/analysis';
import type { Decoded } from '../translate';
import { diagnoseTree } from '../tree/causes';
import { ruleOf } from './candidate-rules';
import { CauseWriter } from './cause-writer';
import type { Diagnosis } from './diagnosis';
import type { Evidence } from './evidence';

/** The cause, if the tree translates when it is binarized in another way. */
function binarizationCauses(tree: Tree, forest: TreeForest, writer: CauseWriter): Cause[] {
  const { decoder } = writer;
  const binarize = (['none', 'right', 'left'] as const).find((direction) => {
    const varied =
      direction === decoder.settings.binarize ? undefined : decoder.varied({ binarize: direction }).decodeTree(tree);
    return varied?.graph.isDerivable(varied.root);
  });
  const message = `The rules fit this tree with binarize set to ${binarize}, but it is ${decoder.settings.binarize}. Change the setting.`;
  return binarize ? [writer.cause('needs-binarization', message, writer.node(forest.root))] : [];
}

function clashCause({ group, tail, wanted }: LabelClash, { graph }: TreeForest, writer: CauseWriter): Cause {
  const { symbols } = writer.decoder.grammar;
  const rule = ruleOf({ layer: group.layer, rule: group.rules[0] });
  const own = new Set(graph.edgesInto(tail).map((edge) => symbols.text(graph.group(edge).targetLabels?.[0] ?? wanted)));
  const place = writer.node(tail);
  const message = `${writer.ruleName(rule)} wants ${writer.name(place)} with the target label ${symbols.text(wanted)}, but its translations have ${listOf([...own])}.`;
  return writer.cause('target-label', message, place, rule);
}

/** Why an input has no translation. */
export function diagnose(
  decoder: Decoder,
  { input, forest }: Decoded,
  failure: Failure,
  text: SourceText,
  evidence: Evidence,
): Diagnosis {
  if (!forest || forest.kind === 'packed') {
    const [{ span, range }] = failure.blocked;
    return { causes: [{ code: 'unusable-input', message: failure.message, span, range }], patches: [] };
  }
  const writer = new CauseWriter(decoder, forest, text);
  if (forest.kind === 'states') return { causes: stateCauses(forest, writer), patches: [] };
  if (forest.kind === 'chart') return diagnoseSentence(forest, writer, evidence, failure);
  const clash = decisiveClash(decoder, forest);
  if (clash) return { causes: [clashCause(clash, forest, writer)], patches: [] };
  const { causes, patches } = diagnoseTree(forest, writer, evidence);
  return { causes: [...(input.tree ? binarizationCauses(input.tree, forest, writer) : []), ...causes], patches };
}
