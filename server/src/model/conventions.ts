import { GLUE, PASS_THROUGH, UNKNOWN, type AddedFeatures } from './grammar/weights';

/** How an input line may hold more than its words. */
export interface InputMarkup {
  /** Whether the `id` of a `<seg>` numbers the output. */
  keepsIds: boolean;
  /** Whether the text after `|||` confines the search. Otherwise it is only a reference. */
  forcesTarget: boolean;
  readsLattices: boolean;
  /** Whether `word[tag=N]` is `word`. */
  annotatesWords: boolean;
}

/** What a decoder does beyond what its rules and settings say. Each dialect has those of its home decoder. */
export interface Conventions {
  decoder: string;
  /** The feature of a word that fallback copies in a sentence. */
  copyFeature: [name: string, value: number];
  /** Which words it may copy: all, those that have no rule for the default label, or those that have no rule. */
  copies: 'all' | 'unlabelled' | 'unknown';
  /** The features of a node whose children fallback keeps in order. Each has the value 1. */
  orderFeatures(label: string, hasWords: boolean, hasNodes: boolean): string[];
  /** Whether that is offered at every node, except where a rule of variables alone does the same. */
  keepsOrderUnlessRuleDoes?: boolean;
  /** Whether glue is added even to a grammar that has rules for its goal. */
  alwaysGlues?: boolean;
  /** The feature of each join, and whether glue puts the input between `<s>` and `</s>`. */
  glue: { feature: string; hasMarks: boolean };
  /** Whether a span limit bounds the words of a whole rule or of each of its variables. */
  spanLimitOf: 'rule' | 'variable';
  /** Where unary rules apply: within their table's limit, over any number of words, or also from any position. */
  unaryRules: 'limited' | 'unlimited' | 'anywhere';
  /** Whether a rule's first variable takes only what its own table or an earlier one has made. */
  appliesTablesInOrder?: boolean;
  /** Whether a variable `NP/X` takes any `X` over the words of an `NP` of the input tree. */
  confinesVariables?: boolean;
  /** The feature of a variable whose target label no translation has. Without one, the rule does not apply. */
  clashFeature?: string;
  /** Whether the edges into a node of a forest are scaled to sum to 1, and labels keep Egret's `^g`. */
  normalizesForests?: boolean;
  markup?: InputMarkup;
  added?: Omit<AddedFeatures, 'inactive'>;
  /** Whether a word matches its other Unicode forms and escapes, and not just what the dialect unescapes. */
  foldsSpellings?: boolean;
}

/** The label of copied words, and the one that glue joins, unless a setup names another. */
export const DEFAULT_LABEL = 'X';

/** What most decoders do. */
export const COMMON_CONVENTIONS: Omit<Conventions, 'decoder'> = {
  copyFeature: [PASS_THROUGH, 1],
  copies: 'all',
  orderFeatures: () => [UNKNOWN],
  glue: { feature: GLUE, hasMarks: false },
  spanLimitOf: 'rule',
  unaryRules: 'unlimited',
};

export const OWN_CONVENTIONS: Conventions = { ...COMMON_CONVENTIONS, decoder: 'Treeloom', foldsSpellings: true };
