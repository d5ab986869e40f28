/** A binary heap. `precedes` must be a total order, so that ties break the same way on every run. */
export class Heap<T> {
  constructor(
    private readonly precedes: (a: T, b: T) => boolean,
    private readonly items: T[] = [],
  ) {
    for (let i = (items.length >> 1) - 1; i >= 0; i--) this.sink(i, items[i]);
  }

  peek(): T | undefined {
    return this.items[0];
  }

  push(item: T): void {
    const { items } = this;
    let at = items.length;
    while (at > 0 && this.precedes(item, items[(at - 1) >> 1])) {
      items[at] = items[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    items[at] = item;
  }

  pop(): T | undefined {
    const first = this.peek();
    const last = this.items.pop();
    if (last !== undefined && this.items.length > 0) this.sink(0, last);
    return first;
  }

  private sink(at: number, item: T): void {
    const { items } = this;
    for (let child = 2 * at + 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1], items[child])) child++;
      if (!this.precedes(items[child], item)) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
  }
}
