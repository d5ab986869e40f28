import { cpus } from 'node:os';
import { hasSharedData } from '../support/shared-data';

// An argument, "decoding" or "editing", runs that part alone.

if (!hasSharedData) throw new Error('The benchmark needs the data in ../shared.');

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const [part] = process.argv.slice(2);
console.log(`${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS} rounds\n`);
if (part !== 'editing') (await import('./decoding')).benchDecoding(ROUNDS);
console.log();
if (part !== 'decoding') await (await import('./editing')).benchEditing(ROUNDS);
