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
import type { Cause, Skeleton } from '../report';
import { isHandWritten } from './candidate-rules';
import type { CauseWriter } from './cause-writer';
import { NewRows } from './new-rows';
import { unknownWords } from './unknown-words';

// The causes and remedies that version 2 of the rule language adds to those of any decoder.

const MOST_UNKNOWN = 4;

/** The same causes, of which the first offers `@text`; or nothing, if the input fails by more than capitals and punctuation. */
export function withText(
  [first, ...others]: Cause[],
  decoder: Decoder,
  { input, text }: PlacedInput,
): Cause[] | undefined {
  const { grammar, settings } = decoder;
  const home = grammar.layers.find((layer) => layer.file !== undefined);
  const [file = '', dialect] = [home?.file, home && formOfLayer(home)];
  const isSuited =
    dialect && isTypedByHand(dialect) && !file.endsWith('.gz') && (grammar.declarations ?? isHandWritten(grammar));
  if (!isSuited || grammar.declarations?.text || settings.decoder !== undefined) return undefined;
  if (!wordsOfInput(input).some((word) => !grammar.hasWord(word) && /[^\p{Ll}\p{N}]/u.test(word))) return undefined;
  const declarations: Declarations = { attributes: new Map(), rewrites: [], text: 'both' };
  const tried = decoder.withLayer(Object.assign(new Layer(), { declarations }));
  const best = decodeInput(tried, input, text).derivations.at(0);
  if (!best) return undefined;
  const advice = `Only capitals or punctuation are in the way: with @text in ${fileName(file)}, this gives "${shorten(textOfDerivation(tried.grammar, best), 200)}".`;
  const skeletons: Skeleton[] = [{ file, text: '@text', kind: 'directive' }, ...(first.skeletons ?? [])];
  return [{ ...first, message: `${first.message} ${advice}`, skeletons }, ...others];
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
