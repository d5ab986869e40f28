/** A growable Int32Array. `data` is replaced on growth, so read it again after a push. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(this.length + 1);
    this.data[this.length++] = value;
  }

  reserve(capacity: number): void {
    if (capacity <= this.data.length) return;
    const grown = new Int32Array(Math.max(capacity, this.data.length * 2));
    grown.set(this.data);
    this.data = grown;
  }

  /** Replaces the items in `[from, to)` and adds `shift` to those after them. */
  splice(from: number, to: number, items: readonly number[], shift: number): void {
    const tail = from + items.length;
    const length = tail + this.length - to;
    this.reserve(length);
    const data = this.data;
    if (tail !== to) data.copyWithin(tail, to, this.length);
    data.set(items, from);
    if (shift !== 0) for (let i = tail; i < length; i++) data[i] += shift;
    this.length = length;
  }

  /** In an ascending list, the index of the last item that is at most `value`, or -1. */
  floorIndex(value: number): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.data[middle] <= value) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  includes(value: number): boolean {
    for (let i = 0; i < this.length; i++) if (this.data[i] === value) return true;
    return false;
  }

  adopt(items: Int32Array): void {
    this.data = items;
    this.length = items.length;
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
