// The one table of diagnostic codes. They are a public contract: add to them, never rename.

export type Severity = 'error' | 'warning' | 'info' | 'hint';

interface Traits {
  /** An error takes its rule or tree out of use. */
  severity: Severity;
  /** Whether it says that a file was not read as it was meant. The commands that translate show these too. */
  isMisreading?: true;
  /** Whether an editor shows the text as unused. */
  isFaded?: true;
}

const ERROR: Traits = { severity: 'error' };
const WARNING: Traits = { severity: 'warning' };
const MISREADING: Traits = { severity: 'warning', isMisreading: true };

const TRAITS = {
  'added-probability': MISREADING,
  'bad-alignment': ERROR,
  'bad-attribute': ERROR,
  'bad-cell': ERROR,
  'bad-choice': ERROR,
  'bad-config': ERROR,
  'bad-directive': ERROR,
  'bad-encoding': ERROR,
  'bad-feature': ERROR,
  'bad-forest': ERROR,
  'bad-model': ERROR,
  'bad-number': ERROR,
  'bad-pattern': ERROR,
  'bad-probability': ERROR,
  'bad-quote': ERROR,
  'bad-transformation': ERROR,
  'bad-weight': ERROR,
  'broken-setup': ERROR,
  'capital-variable': MISREADING,
  'circular-include': ERROR,
  'duplicate-hole': ERROR,
  'duplicate-ngram': MISREADING,
  'duplicate-rule': WARNING,
  'duplicate-weight': MISREADING,
  'empty-node': ERROR,
  'empty-source': ERROR,
  'extra-arrow': ERROR,
  'extra-bracket': ERROR,
  'failed-parse': WARNING,
  'feature-typo': MISREADING,
  'forbidden-translation': WARNING,
  'foreign-format': ERROR,
  'ignored-feature': MISREADING,
  'input-too-long': ERROR,
  'joined-nonterminals': ERROR,
  'label-as-word': MISREADING,
  'label-mismatch': ERROR,
  'label-typo': WARNING,
  'links-from-one': WARNING,
  'look-alike': MISREADING,
  'missing-arrow': ERROR,
  'missing-column': MISREADING,
  'missing-field': ERROR,
  'missing-file': ERROR,
  'missing-label': ERROR,
  'missing-link': ERROR,
  'mistyped-mark': MISREADING,
  'needs-version-2': ERROR,
  'never-matches': WARNING,
  'never-wins': { severity: 'hint' },
  'no-translation': WARNING,
  'nonterminal-in-word': MISREADING,
  'not-derivable': WARNING,
  'not-extractable': { severity: 'hint' },
  'not-portable': WARNING,
  'probability-sum': WARNING,
  'repeated-expectation': ERROR,
  'repeated-variable': ERROR,
  'rule-too-long': ERROR,
  'skipped-text': MISREADING,
  'stray-expectation': ERROR,
  'stray-mark': MISREADING,
  'stray-quote': MISREADING,
  'stray-text': ERROR,
  'stray-weight': MISREADING,
  'tied-translations': { severity: 'hint' },
  'too-many-rules': ERROR,
  'too-many-problems': { severity: 'info' },
  'trailing-comment': MISREADING,
  'unary-cycle': WARNING,
  'unbound-variable': ERROR,
  'unclosed-bracket': ERROR,
  'undefined-goal': WARNING,
  'undefined-label': WARNING,
  'unknown-attribute': ERROR,
  'unknown-hole': ERROR,
  'unknown-value': ERROR,
  'unset-attribute': WARNING,
  'unknown-code': WARNING,
  'unmatched-inputs': WARNING,
  'unquoted-bracket': ERROR,
  'unreachable-rule': { severity: 'info', isFaded: true },
  'untagged-word': MISREADING,
  'untrusted-path': ERROR,
  'unused-variable': ERROR,
  'unused-weight': { severity: 'warning', isFaded: true },
  'unweighted-feature': WARNING,
  'words-differ': ERROR,
  'wrong-encoding': ERROR,
  'wrong-translation': WARNING,
} satisfies Record<string, Traits>;

export type Code = keyof typeof TRAITS;
export const CODES: Record<Code, Traits> = TRAITS;

/** The severities that a user has chosen. An error's cannot be changed, since it takes its line out of use. */
export type CheckLevels = Partial<Record<string, Severity | 'off'>>;
export const CHECK_LEVELS = ['error', 'warning', 'info', 'hint', 'off'] as const;
export const CONFIGURABLE_CODES = (Object.keys(CODES) as Code[]).filter((code) => !isError({ code }));

/** By its code, whatever severity the user has chosen to show it with. */
export function isError({ code }: { code: string }): boolean {
  return TRAITS[code as Code] === ERROR;
}
