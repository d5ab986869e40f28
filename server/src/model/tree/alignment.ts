/** A source position and a target position, from 0. */
export type Link = [source: number, target: number];

/** `end` is exclusive. */
export interface Stretch {
  start: number;
  end: number;
}

/** The word links of one pair of sentences. */
export class Alignment {
  /** By position: the positions on the other side, in order. */
  readonly ofSource: number[][];
  readonly ofTarget: number[][];

  /** Links must be in range. */
  constructor(links: readonly Link[], sourceLength: number, targetLength: number) {
    this.ofSource = Array.from({ length: sourceLength }, () => []);
    this.ofTarget = Array.from({ length: targetLength }, () => []);
    for (const [source, target] of links.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
      if (this.ofSource[source].at(-1) === target) continue;
      this.ofSource[source].push(target);
      this.ofTarget[target].push(source);
    }
  }

  get links(): Link[] {
    return this.ofSource.flatMap((targets, source) => targets.map((target): Link => [source, target]));
  }

  /** From the first to the last target word that these source words are linked to. */
  hull(start: number, end: number): Stretch | undefined {
    let first = this.ofTarget.length;
    let last = -1;
    for (let at = start; at < end; at++) {
      const targets = this.ofSource[at];
      if (targets.length === 0) continue;
      first = Math.min(first, targets[0]);
      last = Math.max(last, targets[targets.length - 1]);
    }
    return last < 0 ? undefined : { start: first, end: last + 1 };
  }

  /** The first link that leads from outside the source words into their hull. */
  spoiler(start: number, end: number, hull = this.hull(start, end)): Link | undefined {
    if (!hull) return undefined;
    for (let target = hull.start; target < hull.end; target++)
      for (const source of this.ofTarget[target]) if (source < start || source >= end) return [source, target];
    return undefined;
  }

  /** Their hull, if the source words are extractable: they have a link, and no other word is linked into it. */
  translationOf(start: number, end: number): Stretch | undefined {
    const hull = this.hull(start, end);
    return this.spoiler(start, end, hull) ? undefined : hull;
  }

  /** The target stretch, and all that it becomes by taking in unlinked neighbours. */
  *widenings({ start, end }: Stretch, longest = Infinity): Generator<Stretch> {
    const isFree = (at: number): boolean => this.ofTarget[at]?.length === 0;
    for (let first = start; first === start || isFree(first); first--)
      for (let last = end; (last === end || isFree(last - 1)) && last - first <= longest; last++)
        yield { start: first, end: last };
  }
}
