import { fileName, listOf, quote, shorten } from '../../base/wording';
import { decodeInput } from '../../decode/decode-input';
import type { Decoder } from '../../decode/decoder';
import { textOfDerivation } from '../../decode/derivation';
import type { Declarations } from '../../model/grammar/details';
import { Layer } from '../../model/grammar/layer';
import { formOfLayer } from '../../syntax/dialects';
import { isTypedByHand } from '../../syntax/dialects/dialect';
import type { PlacedInput } from '../../syntax/inputs/input-slice';
import { wordsOfInput } from '../../syntax/inputs/inputs';
import type { Cause } from '../report';
import { isHandWritten } from './candidate-rules';
import type { CauseWriter } from './cause-writer';
import { NewRows } from './new-rows';
import { unknownWords } from './unknown-words';

// The causes and remedies that version 2 of the rule language adds to those of any decoder.

const MOST_UNKNOWN = 4;

/** The cause, if the input fails only by its capitals or its punctuation. */
export function textCause(writer: CauseWriter, decoder: Decoder, { input, text }: PlacedInput): Cause | undefined {
  const { grammar, settings } = decoder;
  const home = grammar.layers.find((layer) => layer.file !== undefined);
  const dialect = home && formOfLayer(home);
  if (
    !dialect ||
    !isTypedByHand(dialect) ||
    grammar.declarations?.text ||
    settings.decoder !== undefined ||
    !isHandWritten(grammar)
  )
    return undefined;
  if (!wordsOfInput(input).some((word) => !grammar.hasWord(word) && /[^\p{Ll}\p{N}]/u.test(word))) return undefined;
  const layer = Object.assign(new Layer(), {
    declarations: { attributes: new Map(), rewrites: [], text: 'both' } satisfies Declarations,
  });
  const tried = decoder.withLayer(layer);
  const best = decodeInput(tried, input, text).derivations.at(0);
  if (!best) return undefined;
  const message = `This fails only by its capitals or punctuation. With @text in ${fileName(home.file ?? '')}, it gives "${shorten(textOfDerivation(tried.grammar, best), 200)}".`;
  return {
    ...writer.cause('needs-text', message, writer.words([0, writer.forest.words.length])),
    skeletons: [{ file: home.file ?? '', text: '@text', kind: 'directive' }],
  };
}

/** Where an unknown word belongs in a word list, its cause says so, and offers the row first. */
export function withNewRows(
  causes: Cause[],
  writer: CauseWriter,
  decoder: Decoder,
  placed: PlacedInput,
  expected?: string,
): Cause[] {
  const { forest } = writer;
  const unknown = decoder.grammar.declarations ? unknownWords(decoder, forest) : [];
  if (unknown.length === 0 || unknown.length > MOST_UNKNOWN) return causes;
  const [finder, labels] = [new NewRows(decoder, placed, expected), unknown.map((at) => forest.words[at].label)];
  return unknown.reduce((known, at, index) => {
    if (known.some(({ code, span }) => code === 'rule-has-error' && span[0] === at && span[1] === at + 1)) return known;
    const rows = finder.for(labels[index], labels.toSpliced(index, 1));
    if (rows.length === 0) return known;
    const old = known.find(
      ({ span, code }) => span[0] <= at && at < span[1] && ['unknown-word', 'no-rule', 'word-differs'].includes(code),
    );
    if (old?.code === 'word-differs')
      return known.with(known.indexOf(old), { ...old, skeletons: [...rows, ...(old.skeletons ?? [])] });
    const lists = listOf(
      rows.map(({ file }) => fileName(file)),
      3,
      'or',
    );
    const cause = writer.cause(
      'unknown-word',
      `No rule has the word ${quote(labels[index])}. Add a row for it to ${lists}.`,
      writer.words([at, at + 1]),
    );
    return known.toSpliced(old ? known.indexOf(old) : index, Number(old !== undefined), { ...cause, skeletons: rows });
  }, causes);
}
