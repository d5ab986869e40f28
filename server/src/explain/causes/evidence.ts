import type { Forest } from '../../decode/forest';
import type { RuleGroup } from '../../model/grammar/grammar';
import type { RuleAddress, RuleStore } from '../../model/grammar/rule-store';
import type { WrittenRule } from './candidate-rules';

class RuleSet {
  private readonly groups = new Set<RuleGroup>();
  private readonly addresses = new Map<RuleStore, Set<RuleAddress>>();

  add(group: RuleGroup): void {
    if (this.groups.has(group)) return;
    this.groups.add(group);
    const known = this.addresses.get(group.layer.store) ?? new Set();
    this.addresses.set(group.layer.store, known);
    for (const address of group.rules) known.add(address);
  }

  has({ layer, store, address, variantOf }: WrittenRule): boolean {
    return this.addresses.get(variantOf === undefined ? store : layer.store)?.has(variantOf ?? address) ?? false;
  }
}

/** The rules that work for some input. Such a rule is probably as its author meant it. */
export class WorkingRules {
  /** These fit some part of an input. */
  readonly applied = new RuleSet();
  /** These stand in a derivation of a whole input. */
  readonly proven = new RuleSet();

  note({ graph, root }: Forest): void {
    for (let edge = 0; edge < graph.edgeCount; edge++) this.applied.add(graph.group(edge));
    for (const node of graph.nodesBelow(root))
      for (const edge of graph.edgesInto(node)) this.proven.add(graph.group(edge));
  }
}

/** What is known beyond the input itself, to tell a mistaken rule from one that merely looks similar. */
export interface Evidence {
  working: WorkingRules;
  /** The words of the translation that the user expects. */
  expected?: string[];
}
