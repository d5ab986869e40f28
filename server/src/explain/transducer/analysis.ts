import type { StateForest } from '../../decode/forest';
import { KnownSymbol } from '../../model/grammar/symbols';
import { unmatchedNodes, type ForestAnalysis } from '../causes/analysis';
import { ruleOf } from '../causes/candidate-rules';
import type { CauseWriter } from '../causes/cause-writer';
import { blockedNodes } from '../fragments';
import type { Cause } from '../report';

const MOST_CULPRITS = 10;

/** Each node at which a transducer got stuck in some state, with a rule that takes the node in another. */
function stateCauses(forest: StateForest, writer: CauseWriter): Cause[] {
  const { grammar } = writer.decoder;
  const { items, rules } = forest.search;
  return blockedNodes(forest)
    .slice(0, MOST_CULPRITS)
    .map((node) => {
      const { tree, state } = items[node];
      const place = writer.node(node);
      const others = grammar.labels.filter((other) => other !== state && other !== KnownSymbol.Empty);
      const near = others
        .flatMap((other) => [...rules.matches(other, tree)].filter(({ bound }) => bound[0] !== tree))
        .at(0);
      const rule = near && ruleOf({ layer: near.layer, rule: near.address });
      const lead = `In the state ${place.label}, no rule matches ${writer.name({ ...place, label: tree.children.length > 0 ? tree.label : undefined })}.`;
      const advice = rule
        ? ` In the state ${grammar.symbols.text(rule.store.root(rule.address))}, ${writer.ruleName(rule)} would.`
        : '';
      return writer.cause('no-rule', lead + advice, place, rule);
    });
}

export function transducerAnalysis(forest: StateForest, writer: CauseWriter): ForestAnalysis {
  const [{ rules, items }, { grammar }] = [forest.search, writer.decoder];
  return {
    failure: () => unmatchedNodes(writer, []),
    diagnose: () => ({ causes: stateCauses(forest, writer), patches: [] }),
    plans: () => [],
    nearMisses: () => [],
    rulesAtRoot() {
      // A node is hovered by itself, so it has no state: the rules of all are listed.
      const states = grammar.labels.filter((label) => label !== KnownSymbol.Empty);
      const matches = states.flatMap((state) => [...rules.matches(state, items[0].tree)]);
      return new Map(matches.map(({ layer, address }) => [grammar.group(layer, [address])[0], false]));
    },
  };
}
