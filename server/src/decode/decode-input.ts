import type { Span } from '../base/bytes';
import { LimitError } from '../base/cancellation';
import type { SourceText } from '../base/source-text';
import { bestParse } from '../model/tree/parse-forest';
import { unwrap, type Tree } from '../model/tree/tree';
import { readMarkup } from '../syntax/inputs/input-markup';
import { leafIn, type Input } from '../syntax/inputs/inputs';
import type { Decoder } from './decoder';
import type { Derivation } from './derivation';
import type { Forest } from './forest';
import { parseSentence } from './parse/parse-sentence';
import { isOnlyAnnotation } from './tree/tree-fitting';

// From an input of any kind to its best derivations.

export const NO_PARSE =
  'This sentence cannot be parsed with the rules that were learnt from the treebank. Add a tree like it to the treebank.';

const NEEDS_TREE =
  'This is a plain sentence, but the grammar translates trees. Give its tree, such as (NP (DT the) (NN cat)), or add a treebank to the setup.';
const NO_RULE = 'The grammar has no usable rule.';
export const GENERAL_FAILURES = [NEEDS_TREE, NO_RULE];

export interface Decoding {
  input: Input;
  /** Absent if the input was blank or could not be decoded at all. */
  forest?: Forest;
  derivations: Derivation[];
  /** Why it could not. */
  refusal?: Span & { message: string };
}

/** Answers with a sentence where the grammar cannot take the input. */
function forestOf(decoder: Decoder, input: Input, text: SourceText): Forest | string {
  const { words = [], forest } = input;
  const { grammar, settings, models, checkpoint } = decoder;
  const tree = input.tree ?? (grammar.hasStateRules && !models.pcfg && !forest ? leafIn(text.bytes, input) : undefined);
  if (tree) return decoder.decodeTree(tree);
  if (forest) return decoder.decodeForest(forest);
  if (models.pcfg && (grammar.hasTreeRules || settings.sourceLabels)) {
    const parses = parseSentence(models.pcfg, words, settings.forest ? settings.forestMargin : 0, checkpoint);
    if (!parses) return NO_PARSE;
    return settings.forest
      ? decoder.decodeForest(parses)
      : decoder.decodeTree(unwrap(bestParse(parses).tree, (label) => label !== ''));
  }
  if (grammar.hasStringRules || decoder.parsesWithTreeRules) return decoder.ofSentences.decodeWords(words);
  return grammar.hasTreeRules ? NEEDS_TREE : NO_RULE;
}

/** The input's own tree; or for tree rules and a treebank, the best parse of its sentence. */
export function treeOfInput({ grammar, models, checkpoint }: Decoder, { tree, words }: Input): Tree | undefined {
  if (tree || !models.pcfg || !words?.length || (grammar.hasStringRules && !grammar.hasTreeRules)) return tree;
  const parses = parseSentence(models.pcfg, words, 0, checkpoint);
  return parses && bestParse(parses).tree;
}

/** `text` is what the input was read from. */
export function decodeInput(decoder: Decoder, written: Input, text: SourceText): Decoding {
  const input = readMarkup(text.bytes, written, decoder.conventions);
  const refuse = (refused: Input, message: string, { start, end }: Span = refused): Decoding => ({
    input: refused,
    derivations: [],
    refusal: { start, end, message },
  });
  if (typeof input === 'string') return refuse(written, input);
  const { tree, words, problems } = input;
  if (words?.length === 0 || (tree && isOnlyAnnotation(decoder.grammar, tree, decoder.settings)))
    return { input, derivations: [] };
  if (!tree && !words) return refuse(input, problems[0].message, problems[0]);
  try {
    const forest = forestOf(decoder, input, text);
    if (typeof forest === 'string') return refuse(input, forest);
    return { input, forest, derivations: decoder.rank(forest)(decoder.settings.k) };
  } catch (error) {
    if (error instanceof LimitError) return refuse(input, error.message);
    throw error;
  }
}
