import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

export const SHARED = resolve('../shared');
export const hasSharedData = existsSync(`${SHARED}/data`);

export const enja = (name) => `${SHARED}/data/enja/${name}`;

/** The arguments that reproduce the peers' exact 10-best lists. */
export const EXACT_JOBS = {
  t2s: [
    enja('test.trees'),
    '-g',
    enja('t2s.travatar.gz'),
    '--weights',
    enja('t2s.nolm.weights'),
    '--binarize',
    'right',
  ],
  hiero: [enja('test.en'), '-g', enja('hiero.cdec.gz'), '--weights', enja('hiero.nolm.weights'), '--span-limit', '10'],
};
for (const args of Object.values(EXACT_JOBS)) args.push('--fallback', '-k', '10', '--format', 'nbest');
