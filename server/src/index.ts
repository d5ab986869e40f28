import type { createLanguageService } from './ide/service';

// The facade: all that the adapters `lsp/` and `cli/` may import.

// For programs.
export { ASK_FILE, OPEN_IN_ENCODING, type Settings } from './ide/protocol';
export type { LanguageService, Session } from './ide/service';
export type { Editor } from './ide/session/context';
export { loadGrammar } from './library/load-grammar';

// For editors. The service is loaded on demand, so that the commands start without it.
export async function loadLanguageService(): Promise<typeof createLanguageService> {
  return (await import('./ide/service')).createLanguageService;
}

// For the command line: an operation on whole files for each command.
export * from './batch/bleu';
export { checkFiles, checkResultOf } from './batch/check';
export * from './batch/convert';
export type { CorpusOptions } from './batch/corpus-inputs';
export * from './batch/coverage';
export * from './batch/diff';
export * from './batch/explain';
export * from './batch/extract';
export * from './batch/format';
export { generatePairs, PAIR_FORMATS, type GeneratePairsOptions } from './batch/generate';
export * from './batch/lm';
export type { DecodingOptions, ReadingOptions } from './batch/options';
export * from './batch/parse';
export type { Reporter } from './batch/reporter';
export { testFiles } from './batch/test';
export * from './batch/transform';
export * from './batch/translate';
export * from './batch/tune';

// The choices and defaults of their options.
export { limits } from './base/limits';
export { outputFormats } from './batch/output-formats';
export { STYLES } from './ide/formatting/format';
export { POP_LIMITS, SEARCHES, searchSettings } from './model/settings';
export { BINARIZATIONS } from './model/tree/binarize';
export { DIALECT_NAMES, type DialectName } from './syntax/dialects';
export { INPUT_KINDS } from './syntax/inputs/input-kinds';
export { USUAL_ORDER } from './training/bleu';
export { ATTACHMENTS, METHODS } from './training/extract/methods';
export { SCORINGS } from './training/extract/rule-table';
export { USUAL_LEARNING } from './training/transform/learner';
export { TUNING_METHODS, USUAL_TUNING } from './training/tune/tune';

// Results and errors, and the means to word them.
export type { FileDiagnostic } from './base/diagnostics';
export { Cancelled, displayName, Outdated, STDIN, UserError } from './base/errors';
export { Log } from './base/log';
export type { Range } from './base/range';
export type { SourceText } from './base/source-text';
export { displayWidth } from './base/width';
export { formatNumber, listOf, messageOf, plural, quote, shorten } from './base/wording';
export type * from './explain/report';
export { shortPath } from './workspace/files/paths';
export type { LoadProgress } from './workspace/loading/grammar-cache';
