import { Byte, lineEnd, nextLine, skipBlanks, textOf, trimEnd, type Span } from '../base/bytes';
import type { Code } from '../base/codes';
import type { Problem } from '../base/diagnostics';
import { encodingProblem } from '../base/encoding';
import { quote, shorten } from '../base/wording';
import { numberAdvice, parseNumber } from './numbers';

interface WeightsFile {
  weights: Map<string, number>;
  /** Where each name stands. */
  places: Map<string, Span>;
  problems: Problem[];
}

/** A name and a value, either of which may be missing. */
const PAIR = /([^\0- =]*)[\0- ]*=?[\0- ]*([^\0- ]*)[\0- ]*/dg;

const JSON_ADVICE =
  'These weights are in JSON. Write a name and a value on each line, as in "prob 1"; or put the object under "weights" in treeloom.json.';

function readLine(bytes: Buffer, line: Span, { weights, places, problems }: WeightsFile): void {
  const report = (code: Code, span: Span, message: string): void => void problems.push({ code, ...span, message });
  const spanOf = ([from, to]: [number, number]): Span => ({ start: line.start + from, end: line.start + to });
  // Latin-1 keeps one character a byte, so that match indexes are offsets.
  for (const { 0: pair, indices } of bytes.toString('latin1', line.start, line.end).matchAll(PAIR)) {
    if (pair === '' || !indices) continue;
    const [nameSpan, valueSpan] = [spanOf(indices[1]), spanOf(indices[2])];
    // As in "prob: 2". cdec's PassThrough:NP has its colon within.
    if (/^[^:]+:$/.test(textOf(bytes, nameSpan.start, nameSpan.end))) nameSpan.end--;
    const [name, text] = [nameSpan, valueSpan].map((span) => textOf(bytes, span.start, span.end));
    if (/^[#%]+$/.test(name)) {
      const comment = { start: nameSpan.start, end: line.end };
      return report('bad-weight', comment, 'A comment cannot follow a weight. Move it to a line of its own.');
    }
    places.set(name, nameSpan);
    const value = parseNumber(bytes, valueSpan.start, valueSpan.end);
    if (name === '' || text === '') {
      const whole = { start: nameSpan.start, end: valueSpan.end };
      report('bad-weight', whole, 'A weight needs a name and a value, as in "prob 1" or "prob=1".');
    } else if (Number.isNaN(value)) {
      report('bad-number', valueSpan, `${quote(text)} is not a number. ${numberAdvice(text)}`);
    } else {
      const message = `${shorten(name)} already has a weight, which this one replaces. Keep one of the two.`;
      if (weights.has(name)) report('duplicate-weight', nameSpan, message);
      weights.set(name, value);
    }
  }
}

/** Reads `name value` and `name=value`, any number to a line. Lines that start with `#` or `%` are comments. */
export function readWeights(bytes: Buffer): WeightsFile {
  const file: WeightsFile = { weights: new Map(), places: new Map(), problems: [] };
  const isJson = /^\s*\{\s*"/.test(bytes.toString('latin1', 0, 1024));
  for (let at = 0; at < bytes.length; at = nextLine(bytes, at)) {
    const start = skipBlanks(bytes, at);
    if (bytes[start] === Byte.Hash || bytes[start] === Byte.Percent) continue;
    const end = trimEnd(bytes, start, lineEnd(bytes, start));
    const badEncoding = encodingProblem(bytes, start, end, 'nowhere');
    if (badEncoding) file.problems.push(badEncoding);
    else if (isJson && end > start)
      file.problems.push({ code: 'foreign-format', start, end, message: JSON_ADVICE, cause: 'JSON' });
    else readLine(bytes, { start, end }, file);
  }
  return file;
}

/** The text of a weights file with these weights. The comments of the `old` one stay, each above the weight that it stood above. */
export function writeWeights(weights: ReadonlyMap<string, number>, old = ''): string {
  const unwritten = new Map(weights);
  const take = (name: string): string[] => (unwritten.delete(name) ? [`${name} ${weights.get(name)}`] : []);
  const kept = (old === '' ? [] : old.replace(/\n$/, '').split('\n')).flatMap((line) =>
    /^\s*([#%]|$)/.test(line) ? [line] : [...readWeights(Buffer.from(line)).places.keys()].flatMap(take),
  );
  return [...kept, ...[...unwritten.keys()].flatMap(take)].map((line) => `${line}\n`).join('');
}
