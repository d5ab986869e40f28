import type { Range } from '../text/source-text';

// The shapes that `treeloom/translate` and `treeloom translate --format json` answer with. Add fields; never change one.

/** From the first word to just past the last, counted from 0. */
export type WordSpan = [start: number, end: number];

export interface RuleReference {
  /** In the notation of `.xrs` or `.scfg`, without features. */
  text: string;
  /** Absent for glue and fallback. Lines count from 1. */
  file?: string;
  line?: number;
  score: number;
}

export interface RuleUse extends RuleReference {
  /** The index of the use whose variable this one fills, or -1. Parents come first. */
  parent: number;
  label: string;
  span: WordSpan;
  targetSpan: WordSpan;
}

export interface Translation {
  text: string;
  score: number;
  features: Record<string, number>;
  rules: RuleUse[];
}

/** A node of a tree, or a stretch of a sentence. */
export interface Fragment {
  label?: string;
  span: WordSpan;
  range: Range;
}

export interface Failure {
  message: string;
  /** Where translation got stuck. */
  blocked: Fragment[];
  /** The largest pieces that did translate, left to right. */
  parts: (Fragment & { translation: string; score: number })[];
}

export interface InputResult {
  range: Range;
  words: string[];
  /** Best first. Empty if there is a `failure`, or the input is a blank line. */
  translations: Translation[];
  failure?: Failure;
}
