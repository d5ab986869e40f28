import { lineEnd, skipBlanks, textOf, trimEnd, type Span } from '../text/bytes';
import type { Problem } from '../text/diagnostics';
import { quote, shorten } from '../text/wording';
import { numberAdvice, parseNumber } from './numbers';

export interface WeightsFile {
  weights: Map<string, number>;
  /** Where each name stands. */
  places: Map<string, Span>;
  problems: Problem[];
}

/** Reads `name value` and `name=value`, any number to a line. Lines that start with `#` or `%` are comments. */
export function readWeights(bytes: Buffer): WeightsFile {
  const { weights, places, problems }: WeightsFile = { weights: new Map(), places: new Map(), problems: [] };
  for (let start = skipBlanks(bytes, 0); start < bytes.length; start = skipBlanks(bytes, lineEnd(bytes, start) + 1)) {
    // Latin-1 keeps one character a byte, so that match indexes are offsets.
    const line = bytes.toString('latin1', start, trimEnd(bytes, start, lineEnd(bytes, start)));
    if (/^[#%]/.test(line)) continue;
    for (const match of line.matchAll(/([^\0- =]*)[\0- ]*=?[\0- ]*([^\0- ]*)[\0- ]*/dg)) {
      if (match[0] === '' || !match.indices) continue;
      const [nameSpan, valueSpan] = [match.indices[1], match.indices[2]].map(([from, to]) => ({
        start: start + from,
        end: start + to,
      }));
      const [name, text] = [nameSpan, valueSpan].map((span) => textOf(bytes, span.start, span.end));
      places.set(name, nameSpan);
      const value = parseNumber(bytes, valueSpan.start, valueSpan.end);
      if (name === '' || text === '') {
        const span = { start: nameSpan.start, end: valueSpan.end };
        problems.push({
          code: 'bad-weight',
          ...span,
          message: 'A weight needs a name and a value, as in "prob 1" or "prob=1".',
        });
      } else if (Number.isNaN(value)) {
        problems.push({
          code: 'bad-number',
          ...valueSpan,
          message: `${quote(text)} is not a number. ${numberAdvice(text)}`,
        });
      } else {
        const message = `${shorten(name)} already has a weight, which this one replaces. Keep one of the two.`;
        if (weights.has(name)) problems.push({ code: 'duplicate-weight', ...nameSpan, message });
        weights.set(name, value);
      }
    }
  }
  return { weights, places, problems };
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
