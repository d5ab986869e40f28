import { finish } from '../../server/src/base/cancellation';
import { GrammarIndex } from '../../server/src/documents/grammar-index';
import { factsOfInputs } from '../../server/src/documents/input-facts';
import { SymbolTable } from '../../server/src/model/grammar/symbols';
import { Weights } from '../../server/src/model/grammar/weights';
import { searchSettings } from '../../server/src/model/settings';
import { kindOfName } from '../../server/src/syntax/file-kinds';
import { checkInSetup } from '../../server/src/workspace/checking/validation-context';
import { documentOf, unmark } from './marked';

/** The files, with «marks», as one setup. The first is the one that is asked about. */
export function setupOf(files, { weights, levels = {}, ...search } = {}) {
  const symbols = new SymbolTable();
  const settings = searchSettings(search);
  const documents = new Map(
    Object.entries(files).map(([file, marked]) => [file, documentOf(file, unmark(marked).text, symbols)]),
  );
  const [[name, document]] = documents;
  const ofKind = (isGrammar) => [...documents].filter(([file]) => (kindOfName(file) === 'rules') === isGrammar);
  const grammarIndex = new GrammarIndex({
    symbols,
    settings,
    weights: new Weights(weights && new Map(Object.entries(weights))),
    grammars: ofKind(true).map(([file, grammar]) => ({ file, document: grammar, usage: grammar.index.usage })),
    inputs: ofKind(false).map(([file, { text }]) => ({
      file,
      facts: finish(factsOfInputs(file, text.bytes, settings.binarize)),
    })),
  });
  const { ranges } = unmark(files[name]);
  return {
    grammarIndex,
    document,
    ranges,
    span: ranges[0] && document.text.spanOf(ranges[0]),
    diagnostics: () => checkInSetup(name, document, { levels, setups: [{ setup: {}, grammarIndex }] }),
    /** The text of a file after some edits. */
    after: (edits, file = name) =>
      edited(
        documents.get(file).text.toString(),
        edits.filter((edit) => (edit.file ?? name) === file),
      ),
  };
}

/** Applies LSP edits to plain text. */
export function edited(text, edits) {
  const lines = text.split('\n');
  const offsetOf = ({ line, character }) => lines.slice(0, line).join('\n').length + Number(line > 0) + character;
  return edits
    .map(({ range, newText }) => ({ start: offsetOf(range.start), end: offsetOf(range.end), newText }))
    .reverse()
    .sort((a, b) => b.start - a.start)
    .reduce((result, { start, end, newText }) => result.slice(0, start) + newText + result.slice(end), text);
}
