import type { Problem } from '../base/diagnostics';
import { limits } from '../base/limits';
import type { Ordered } from './record-list';

export interface Troubled extends Ordered {
  /** The codes of its problems. The problems themselves are read again when they are shown, so a flood costs no memory. */
  trouble: string;
}

const spellings = new Map<string, string>();

/** Empty for no problem. Equal results are one string in memory. */
export function troubleOf(problems: Problem[]): string {
  if (problems.length === 0) return '';
  const trouble = [...new Set(problems.map(({ code }) => code))].sort().join();
  if (!spellings.has(trouble)) spellings.set(trouble, trouble);
  return spellings.get(trouble) ?? trouble;
}

/** One more than a file can show, so that it knows to say that there are more. */
export function firstShown<T extends Ordered>(records: Iterable<T>): T[] {
  return [...records].sort((a, b) => a.order - b.order).slice(0, limits.diagnosticsPerFile + 1);
}

/** The records of a document that have problems. */
export class Troubles<T extends Troubled> {
  private readonly byKind = new Map<string, Set<T>>();

  added(record: T): void {
    if (record.trouble === '') return;
    this.byKind.set(record.trouble, (this.byKind.get(record.trouble) ?? new Set<T>()).add(record));
  }

  removed(record: T): void {
    this.byKind.get(record.trouble)?.delete(record);
  }

  /** The first of each kind, so that a flood of one never hides another. */
  get shown(): T[] {
    return [...this.byKind.values()].flatMap(firstShown);
  }
}
