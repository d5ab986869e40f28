import type { Problem } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { Ordered } from './record-list';

export interface ProblemRecord extends Ordered {
  /** The codes of its problems. The problems themselves are read again when they are shown, so a flood costs no memory. */
  problemCodes: string;
}

const spellings = new Map<string, string>();

/** Empty for no problem. Equal results are one string in memory. */
export function codesOf(problems: Problem[]): string {
  if (problems.length === 0) return '';
  const problemCodes = [...new Set(problems.map(({ code }) => code))].sort().join();
  if (!spellings.has(problemCodes)) spellings.set(problemCodes, problemCodes);
  return spellings.get(problemCodes) ?? problemCodes;
}

/** One more than a file can show, so that it knows to say that there are more. */
export function firstShown<T extends Ordered>(records: Iterable<T>): T[] {
  return [...records].sort((a, b) => a.order - b.order).slice(0, limits.diagnosticsPerFile + 1);
}

/** The records of a document that have problems. */
export class ProblemIndex<T extends ProblemRecord> {
  private readonly byKind = new Map<string, Set<T>>();

  added(record: T): void {
    if (record.problemCodes === '') return;
    this.byKind.set(record.problemCodes, (this.byKind.get(record.problemCodes) ?? new Set<T>()).add(record));
  }

  removed(record: T): void {
    this.byKind.get(record.problemCodes)?.delete(record);
  }

  /** The first of each kind, so that a flood of one never hides another. */
  get shown(): T[] {
    return [...this.byKind.values()].flatMap(firstShown);
  }
}
