import { fileName, shorten } from '../../base/wording';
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
