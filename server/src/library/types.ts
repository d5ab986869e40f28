import type { CheckResult, Explanation, InputResult, TestReport } from '../explain/report';

// The npm package's API. It is a public contract: add to it, never change it. docs/library.md has examples.

export interface Cancellable {
  /** When it fires, the call rejects with its reason. */
  signal?: AbortSignal;
}

/** The path of a grammar, a `treeloom.json` or a decoder's configuration; several grammars; or a grammar's text. */
export type GrammarInput = string | string[] | { text: string };

export interface LoadOptions extends Cancellable {
  /** Which setup of a `treeloom.json`. */
  setup?: string;
  dialect?: string;
  encoding?: string;
  /** Keys of a setup in `treeloom.json`, such as `fallback` or `weights`, which overrule those that were found. */
  settings?: Record<string, unknown>;
}

export interface TranslateOptions extends Cancellable {
  /** How many distinct translations to find. */
  k?: number;
}

export interface CountOptions extends Cancellable {
  /** The most rules within one another in a derivation. */
  depth?: number;
  /** For xRs rules: takes the words of each source, and not its tree. */
  sentences?: boolean;
}

/** Exactly one of `n`, `all` and `cover` is given, as for `treeloom generate`. */
export interface GenerateOptions extends CountOptions {
  n?: number;
  seed?: number;
  all?: boolean;
  cover?: boolean;
}

/** A loaded grammar. It decodes in a thread of its own, and reads a file again when that has changed. */
export interface LoadedGrammar {
  /** The first few errors of each file, whose lines were skipped; and how the files were understood. */
  readonly errors: CheckResult[];
  readonly notices: string[];
  /** Takes one sentence or tree. If that has no translation, the result has a `failure`. */
  translate(input: string, options?: TranslateOptions): Promise<InputResult & { id: number }>;
  /** The same with causes: why there is no translation, or why `expect` is not the best. */
  explain(input: string, options?: TranslateOptions & { expect?: string }): Promise<Explanation>;
  /** All the diagnostics of the grammar's files. */
  check(options?: Cancellable): Promise<CheckResult[]>;
  /** Runs `.examples` files, or the text of one. By default, it runs those that the grammar serves. */
  test(
    examples?: GrammarInput,
    options?: Cancellable & { coverage?: boolean },
  ): Promise<TestReport & { errors: CheckResult[] }>;
  /** Pairs that the grammar derives. */
  generate(options: GenerateOptions): Promise<{ source: string; target: string }[]>;
  /** The number of its derivations in decimal digits, or `infinite`. */
  count(options?: CountOptions): Promise<string>;
  /** The words that can follow the start of a sentence, sorted. */
  complete(start: string, options?: Cancellable): Promise<string[]>;
  /** Frees the memory, and rejects the calls that are running. A program need not call it to exit. */
  close(): void;
}

/** Rejects if a file cannot be read. A line with an error is skipped, and listed under `errors`. */
export type LoadGrammar = (input: GrammarInput, options?: LoadOptions) => Promise<LoadedGrammar>;
