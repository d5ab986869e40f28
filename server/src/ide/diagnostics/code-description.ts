import type { CodeDescription } from 'vscode-languageserver';

/** Links a diagnostic's code to its entry in the manual. `bundle` is a file of dist/, beside which docs/ is shipped. */
export function codeDescription(code: string, bundle: string | URL = import.meta.url): CodeDescription {
  return { href: new URL(`../docs/diagnostics.md#${code}`, bundle).href };
}
