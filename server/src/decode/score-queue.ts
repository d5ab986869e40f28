import { FloatList } from '../base/float-list';
import { IntList } from '../base/int-list';

/** A binary heap of integers by score, highest first, that allocates nothing for an item. */
export class ScoreQueue {
  private readonly items = new IntList();
  private readonly scores = new FloatList();

  get size(): number {
    return this.items.length;
  }

  get topScore(): number {
    return this.scores.data[0];
  }

  clear(): void {
    this.items.length = this.scores.length = 0;
  }

  push(item: number, score: number): void {
    let at = this.items.length;
    this.items.push(item);
    this.scores.push(score);
    const items = this.items.data;
    const scores = this.scores.data;
    for (let parent; at > 0 && scores[(parent = (at - 1) >> 1)] < score; at = parent) {
      items[at] = items[parent];
      scores[at] = scores[parent];
    }
    items[at] = item;
    scores[at] = score;
  }

  pop(): number {
    const items = this.items.data;
    const scores = this.scores.data;
    const top = items[0];
    const size = (this.scores.length = --this.items.length);
    const score = scores[size];
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && scores[child + 1] > scores[child]) child++;
      if (scores[child] <= score) break;
      items[at] = items[child];
      scores[at] = scores[child];
    }
    items[at] = items[size];
    scores[at] = score;
    return top;
  }
}
