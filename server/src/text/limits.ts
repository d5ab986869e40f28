/** Every limit that the product states. `docs/limits.md` explains them to users. */
export const limits = {
  ruleBytes: 256 * 1024,
  sentenceWords: 1000,
  /** Rule applications and partial matches while parsing one sentence. */
  chartSteps: 20_000_000,
  /** Chains through one cycle of unary rules that are kept, per label and span. */
  unaryChains: 100,
  /** Unindented lines within one tree. */
  flushTreeLines: 2000,
  k: 1_000_000,
  editorK: 100,
  selectionInputs: 200,
  diagnosticsPerFile: 1000,
  /** Unpacked size of a file that is read whole: inputs, and whatever `check` is given. */
  wholeFileBytes: 1024 * 1024 * 1024,
} as const;
