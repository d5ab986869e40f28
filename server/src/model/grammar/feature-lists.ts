import { IntList } from '../../base/int-list';

const CACHE_BITS = 12;

/** The lists of feature names of a store's rules. A table has few, so a rule holds just a place here. */
export class FeatureLists {
  /** Each list is its length, then its names. The empty one is at 0. */
  readonly lists = new IntList();
  /** By hash, the last list seen. One that is pushed out is stored again, which costs only room. */
  private cache: Int32Array | undefined;

  constructor() {
    this.lists.push(0);
  }

  placeOf({ data: names, length }: IntList): number {
    if (length === 0) return 0;
    let hash = 0;
    for (let i = 0; i < length; i++) hash = Math.imul(hash + names[i] + 1, 0x9e3779b1) ^ (hash >>> 15);
    const cache = (this.cache ??= new Int32Array(1 << CACHE_BITS));
    const slot = hash >>> (32 - CACHE_BITS);
    const { lists } = this;
    const known = cache[slot];
    let same = 0;
    if (lists.data[known] === length) while (same < length && lists.data[known + 1 + same] === names[same]) same++;
    if (same === length) return known;

    cache[slot] = lists.length;
    lists.push(length);
    for (let i = 0; i < length; i++) lists.push(names[i]);
    return cache[slot];
  }
}
