import { limits } from '../base/limits';
import { stepsOf, type Derivation } from '../decode/derivation';
import type { FileCoverage } from '../explain/report';
import type { Grammar } from '../model/grammar/grammar';
import type { Layer } from '../model/grammar/layer';
import type { RuleAddress } from '../model/grammar/rule-store';

/** Counts how often each rule is applied in the derivations that it is shown. */
export class Coverage {
  private readonly uses = new Map<Layer, Map<RuleAddress, number>>();

  constructor({ layers }: Grammar) {
    for (const layer of layers) this.uses.set(layer, new Map());
  }

  count(derivation: Derivation): void {
    for (const { layer, rule } of stepsOf(derivation)) {
      const ofLayer = this.uses.get(layer);
      ofLayer?.set(rule, (ofLayer.get(rule) ?? 0) + 1);
    }
  }

  files(): FileCoverage[] {
    return [...this.uses].map(([layer, uses]) => {
      const { addresses } = layer.store;
      const listed =
        addresses.length <= limits.handWrittenRules ? [...addresses.view()] : [...uses.keys()].sort((a, b) => a - b);
      const lines = listed.map((rule) => ({
        line: layer.store.line(rule) + 1,
        lastLine: layer.lastLine(rule) + 1,
        uses: uses.get(rule) ?? 0,
      }));
      return { file: layer.file ?? '', rules: addresses.length, used: uses.size, lines };
    });
  }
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
