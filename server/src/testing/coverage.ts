import { limits } from '../base/limits';
import { stepsOf, type Derivation } from '../decode/derivation';
import type { FileCoverage } from '../explain/report';
import type { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import type { RuleAddress } from '../model/grammar/rule-store';

/** Counts how often each written rule is applied in the derivations that it is shown. A template's rule counts as one. */
export class Coverage {
  /** By file, then by the rule's first line, from 0. */
  private readonly uses = new Map<string | undefined, Map<number, FileCoverage['lines'][number]>>();

  constructor(private readonly grammar: Grammar) {
    for (const { file } of grammar.layers) this.uses.set(file, new Map());
  }

  count(derivation: Derivation): void {
    for (const { layer, rule } of stepsOf(derivation)) {
      const ofFile = layer.file === undefined ? undefined : this.uses.get(layer.file);
      const entry = ofFile?.get(layer.store.line(rule)) ?? unused(layer, rule);
      ofFile?.set(entry.line - 1, { ...entry, uses: entry.uses + 1 });
    }
  }

  files(): FileCoverage[] {
    return [...this.uses].map(([file, uses]) => {
      const [lines, layers] = [new Map(uses), this.grammar.layers.filter((layer) => layer.file === file)];
      const [{ store, declarations }] = layers;
      const isTable = !declarations && store.addresses.length > limits.handWrittenRules;
      for (const layer of isTable ? [] : layers)
        for (const rule of layer.store.addresses.view())
          if (!lines.has(layer.store.line(rule))) lines.set(layer.store.line(rule), unused(layer, rule));
      const sorted = [...lines.values()].sort((a, b) => a.line - b.line);
      return { file: file ?? '', rules: isTable ? store.addresses.length : lines.size, used: uses.size, lines: sorted };
    });
  }
}

function unused(layer: Layer, rule: RuleAddress): FileCoverage['lines'][number] {
  return { line: layer.store.line(rule) + 1, lastLine: layer.lastLine(rule) + 1, uses: 0 };
}

/** Adds up the coverage of several runs, file by file. */
export function mergeCoverage(runs: FileCoverage[]): FileCoverage[] {
  const files = new Map<string, { rules: number; lines: Map<number, FileCoverage['lines'][number]> }>();
  for (const { file, rules, lines } of runs) {
    const merged = files.get(file) ?? { rules, lines: new Map<number, FileCoverage['lines'][number]>() };
    files.set(file, merged);
    for (const entry of lines)
      merged.lines.set(entry.line, { ...entry, uses: entry.uses + (merged.lines.get(entry.line)?.uses ?? 0) });
  }
  return [...files].map(([file, { rules, lines }]) => {
    const sorted = [...lines.values()].sort((a, b) => a.line - b.line);
    return { file, rules, used: sorted.filter(({ uses }) => uses > 0).length, lines: sorted };
  });
}
