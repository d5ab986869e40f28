import type { Scene } from './scene';

const HUES = 5;

/** Neighbours in the list get different hues, and so do a piece and its parent. One that translates nothing gets -1. */
export function huesOf({ pieces }: Pick<Scene, 'pieces'>): number[] {
  const hues: number[] = [];
  let next = 0;
  for (const { parent, look } of pieces) {
    const hasHue = look === 'rule' || look === 'part';
    if (hasHue && next % HUES === hues[parent]) next++;
    hues.push(hasHue ? next++ % HUES : -1);
  }
  return hues;
}
