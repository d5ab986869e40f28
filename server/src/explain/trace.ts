import type { Work } from '../base/cancellation';
import type { SourceText } from '../base/source-text';
import type { Decoder } from '../decode/decoder';
import { walkTarget, type Derivation } from '../decode/derivation';
import type { Forest } from '../decode/forest';
import { layerOf, type Layer } from '../model/grammar/layer';
import { CLOSE, Kind, Rule, token } from '../model/grammar/rule';
import { KnownSymbol } from '../model/grammar/symbols';
import type { PlacedInput } from '../syntax/inputs/input-slice';
import { variableNames } from '../syntax/rules/rule-writer';
import { Assignment } from './assignment';
import { referTo, shownPart } from './describe-derivation';
import { examine, type Examined } from './explainer';
import { diagnose } from './forest-analysis';
import { fragmentOf } from './fragments';
import type { Cause, Failure, Trace, TraceFrame } from './report';
import { translateInput } from './translate';

/** So that a flattened rule's variables have the names that were written. */
function asTree(rule: Rule): Rule {
  rule.setSource([token(Kind.Open, rule.root), ...rule.source.view(), CLOSE]);
  return rule;
}

/** `steps` is parallel to `frames`. */
function framesOf(
  decoder: Decoder,
  forest: Forest,
  text: SourceText,
  root: Derivation,
): { frames: TraceFrame[]; steps: Derivation[] } {
  const { grammar } = decoder;
  const frames: TraceFrame[] = [];
  const steps: Derivation[] = [];
  const unpack = ({ layer, rule }: Derivation): Rule => layer.store.unpack(rule, new Rule());
  const assignment = new Assignment(grammar, root);
  let current = -1;
  walkTarget(root, {
    word: (symbol) => symbol === KnownSymbol.Capital || frames[current].target.push(grammar.symbols.text(symbol)),
    enter(step) {
      const features = new Map<string, number>();
      if (!step.layer.isUnscored)
        grammar.scorer.forEachFeature(unpack(step), (name, value) => features.set(grammar.symbols.text(name), value));
      const above = current < 0 ? undefined : steps[current];
      frames[current]?.target.push(frames.length);
      frames.push({
        ...fragmentOf(decoder, forest, text, step.node),
        caller: current,
        variable:
          above &&
          variableNames(above.layer.unflattened ? asTree(unpack(above)) : unpack(above), grammar.symbols)[
            above.children.indexOf(step)
          ],
        rule: { ...referTo(grammar, step.layer, step.rule), lastLine: step.layer.lastLine(step.rule) + 1 },
        features: Object.fromEntries(features),
        attributes: assignment.valuesAt(step),
        target: [],
      });
      current = steps.push(step) - 1;
    },
    leave: () => (current = frames[current].caller),
  });
  return { frames, steps };
}

function culpritFrame({ span, range, rule, ruleText = '' }: Cause, frame?: TraceFrame): TraceFrame {
  const place = frame ?? { span, range, caller: -1 };
  return { ...place, rule: rule && { ...rule, text: ruleText, score: 0 }, features: {}, target: [] };
}

/** Follows the derivation that the input would have if its culprits were mended, up to the first of them. */
function traceOfFailure(
  decoder: Decoder,
  { example, decoded, evidence }: Examined,
  failure: Failure,
): Omit<Trace, 'words'> {
  const { input, text } = example;
  const { causes, patches } = diagnose(decoder, decoded, failure, text, evidence);
  const patchLayer: Layer = layerOf(patches.map(({ rule }) => rule));
  const mended = decoder.varied({ k: 1 }, patchLayer);
  const { forest, derivations } = translateInput(mended, input, text);
  if (!forest || derivations.length === 0) return { frames: [culpritFrame(causes[0])], culprit: { frame: 0, causes } };

  const { frames, steps } = framesOf(mended, forest, text, derivations[0]);
  const frame = steps.findIndex(({ layer }) => layer === patchLayer);
  if (frame < 0) return { frames: [culpritFrame(causes[0])], culprit: { frame: 0, causes } };
  const { cause } = patches[patchLayer.store.line(steps[frame].rule)];
  const others = causes.filter(({ message }) => message !== cause.message);
  return {
    frames: frames.with(frame, culpritFrame(cause, frames[frame])),
    culprit: { frame, causes: [cause, ...others] },
  };
}

/** The best derivation of an input, laid out for stepping through. */
export function* traceInput(decoder: Decoder, placed: PlacedInput, neighbours: Iterable<PlacedInput>): Work<Trace> {
  const traceOf = (_: number, examined: Examined): Trace => {
    const { forest, derivations, failure } = examined.decoded;
    const words = forest?.words.map(({ label }) => label) ?? [];
    if (failure) return { words, ...traceOfFailure(decoder, examined, failure) };
    return { words, frames: forest ? framesOf(decoder, forest, placed.text, shownPart(derivations[0])).frames : [] };
  };
  return (yield* examine(decoder.varied({ k: 1 }), [placed], { neighbours }, traceOf, false))[0];
}
