import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';

export const SHARED = resolve('../shared');
export const hasSharedData = existsSync(`${SHARED}/data`);

export const enja = (name) => `${SHARED}/data/enja/${name}`;

export function trainingLines(kind, from, to) {
  const lines = String(gunzipSync(readFileSync(enja(`train.${kind}.gz`)))).split('\n');
  return `${lines.slice(from, to).join('\n')}\n`;
}

function jobsWith(weights, ...flags) {
  const own = {
    t2s: [enja('test.trees'), '-g', enja('t2s.travatar.gz'), '--binarize', 'right'],
    hiero: [enja('test.en'), '-g', enja('hiero.cdec.gz'), '--span-limit', '10'],
  };
  const common = (job) => ['--weights', enja(`${job}.${weights}`), '--fallback', '--format', 'nbest', ...flags];
  return { t2s: [...own.t2s, ...common('t2s')], hiero: [...own.hiero, ...common('hiero')] };
}

/** The arguments that reproduce the peers' exact 10-best lists, and their searches with the language model. */
export const EXACT_JOBS = jobsWith('nolm.weights', '-k', '10');
export const MODEL_JOBS = jobsWith('weights', '--lm', enja('ja.3gram.arpa.gz'));

/** Of an n-best list, in Treeloom's or cdec's order of fields. */
export function entriesOf(nbest) {
  const lines = nbest
    .trim()
    .split('\n')
    .map((line) => line.split(' ||| '));
  return lines.map(([, text, ...rest]) => ({ text, score: Number(rest.at(-1)) }));
}

export function meanScore(nbest) {
  const entries = entriesOf(nbest);
  return entries.reduce((sum, { score }) => sum + score, 0) / entries.length;
}
