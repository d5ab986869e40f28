import { LimitError } from '../base/cancellation';
import { limits } from '../base/limits';
import { fileName, listOf, plural } from '../base/wording';
import type { AttributeTest } from '../model/grammar/details';
import { Kind, kindOf, valueOf } from '../model/grammar/rule';

// A rule on its way from version 2 to a plain grammar.

export interface FlatRule {
  root: number;
  source: number[];
  target: number[];
  /** By name, as they are scored. */
  features: Map<number, number>;
  /** A node below 0 is one that has been put into its parent. */
  tests: AttributeTest[];
  /** The written rule that it comes from. The line counts from 1. */
  place: { file: string; line: number };
  skippable?: number[];
}

/** By reason: the places of the written rules that are left out. */
export class Losses {
  private readonly places = new Map<string, Set<string>>();

  constructor(private readonly namesFiles: boolean) {}

  get count(): number {
    return [...this.places.values()].reduce((sum, { size }) => sum + size, 0);
  }

  add({ file, line }: FlatRule['place'], reason: string): void {
    this.places.set(
      reason,
      (this.places.get(reason) ?? new Set<string>()).add(
        this.namesFiles ? `${line} of ${fileName(file)}` : String(line),
      ),
    );
  }

  /** Each reason follows the dialect's title. */
  notices(title: string): string[] {
    return Array.from(
      this.places,
      ([reason, lines]) =>
        `${title} ${reason}, so ${plural(lines.size, 'rule')} ${lines.size === 1 ? 'is' : 'are'} left out: line ${listOf([...lines], 5)}.`,
    );
  }
}

export function variableLabels({ source }: FlatRule): number[] {
  return source.filter((code) => kindOf(code) === Kind.Variable).map(valueOf);
}

export function checkExpansion(rules: number, { file, line }: FlatRule['place']): void {
  if (rules > limits.expandedRules)
    throw new LimitError(
      `${fileName(file)}:${line}: Multiplied out, the grammar has more than the limit of ${plural(limits.expandedRules, 'rule')}; this rule passes it. Nothing was converted.`,
    );
}
