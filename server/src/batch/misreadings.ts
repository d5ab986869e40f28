import { CODES, type CheckLevels } from '../base/codes';
import { inFile, type FileDiagnostic } from '../base/diagnostics';
import { limits } from '../base/limits';
import { SourceText } from '../base/source-text';
import type { GrammarSource } from '../compile/compile-layer';
import { GrammarIndex } from '../documents/grammar-index';
import { RuleDocument } from '../documents/rule-document';
import { searchSettings } from '../model/settings';
import { chooseDialect } from '../syntax/dialects';
import { CHECKS } from '../validation/registry';
import { checkRecord } from '../validation/rule-checks';
import { checkGrammar, diagnosticsOf } from '../validation/validate';
import { inspect, isStream, readWhole, unpackedSize } from '../workspace/files/read';
import type { LoadedSetup } from '../workspace/loading/grammar-cache';
import { hintedGrammars, type Setup } from '../workspace/setups/setup';
import { WARNINGS_SHOWN, type Reporter } from './reporter';

// A command that decodes shows the warnings which say that a file was not read as it was meant. `check` has the others.

/** Those of a grammar that is small enough to be read once more. */
async function closeReading(
  source: GrammarSource,
  setup: Setup,
  { grammar }: LoadedSetup,
  levels: CheckLevels,
): Promise<FileDiagnostic[] | undefined> {
  const { file } = source;
  if ((await isStream(file)) || unpackedSize(file, (await inspect(file)).size) > limits.closedFileBytes)
    return undefined;
  const text = new SourceText(await readWhole(file, source));
  const document = new RuleDocument(text, chooseDialect(file, text.bytes, source), undefined, checkRecord);
  const grammarIndex = new GrammarIndex({
    symbols: document.symbols,
    grammars: [{ file, document, usage: document.index.usage }],
    settings: searchSettings(setup.search),
    weights: grammar.weights,
    inputs: [],
  });
  // Tiburon has no configuration, so its files always stand for it.
  const standsForDecoder = document.dialect.isLiteral === true || document.dialect.hasStates === true;
  return diagnosticsOf(
    document,
    checkGrammar(
      document,
      grammarIndex,
      {},
      CHECKS.filter(({ code }) => CODES[code].isMisreading),
    ),
    levels,
  )
    .filter(({ code }) => CODES[code].isMisreading || (standsForDecoder && code === 'not-portable'))
    .map((diagnostic) => inFile(file, text, diagnostic));
}

export async function reportMisreadings(
  setup: Setup,
  loaded: LoadedSetup,
  levels: CheckLevels,
  reporter: Reporter,
): Promise<void> {
  let found = loaded.warnings.filter(({ code }) => CODES[code].isMisreading && levels[code] !== 'off');
  for (const source of hintedGrammars(setup, loaded.grammar.weights.given)) {
    const own = await closeReading(source, setup, loaded, levels);
    if (own) found = [...found.filter(({ file }) => file !== source.file), ...own];
  }
  for (const warning of found.slice(0, WARNINGS_SHOWN)) reporter.diagnostic(warning);
  if (found.length > WARNINGS_SHOWN) reporter.notice('There are more warnings. Run "treeloom check" to see them.');
}
