import type { WrittenRule } from './candidate-rules';
import type { ExpectedText } from './expected-text';

/** What is known beyond the input itself, to tell a mistaken rule from one that merely looks similar. */
export interface Evidence {
  /** Whether a passing example uses the rule. Absent if none passes. */
  isUsed?: (rule: WrittenRule) => boolean;
  /** Whether the input of a passing example has the word. */
  isHeard?: (word: number) => boolean;
  expected?: ExpectedText;
}
