import { finish } from '../../server/src/base/cancellation';
import { convert } from '../../server/src/convert/convert';
import { applied } from '../../server/src/documents/edits';
import { format } from '../../server/src/ide/formatting/format';
import { diagnosticsOf } from '../../server/src/validation/validate';
import { decoderFor } from './decoding';
import { documentOf } from './marked';

/** The table, with the count of rules left out and the notices. */
export function converted(text, from, to) {
  const lines = [];
  const { grammar } = decoderFor(text, { dialect: from });
  const conversion = finish(convert(grammar, to, (line) => lines.push(`${line}\n`)));
  return { text: lines.join(''), ...conversion };
}

export function formatted(fileName, text) {
  const document = documentOf(fileName, text);
  return String(applied(document.text.bytes, format(document, 'keep')));
}

export function unportable(fileName, text) {
  return diagnosticsOf(documentOf(fileName, text)).filter(({ code }) => code === 'not-portable');
}
