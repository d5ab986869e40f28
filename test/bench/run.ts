import { cpus } from 'node:os';
import { hasSharedData } from '../support/shared-data';
import '../../server/src/node/host';

// An argument, such as "decoding", runs that part alone. A second is a pattern for its jobs.

if (!hasSharedData) throw new Error('The benchmark needs the data in ../shared.');

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const [part, jobs = ''] = process.argv.slice(2);
const wants = (name) => (part ?? name) === name;
console.log(`${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS} rounds\n`);
if (wants('decoding')) (await import('./decoding')).benchDecoding(ROUNDS, new RegExp(jobs, 'i'));
if (wants('scaling')) (await import('./scaling')).benchScaling(ROUNDS, new RegExp(jobs, 'i'));
if (wants('training')) (await import('./training')).benchTraining(ROUNDS, new RegExp(jobs, 'i'));
if (wants('bounds')) (await import('./bounds')).benchBounds(ROUNDS);
if (wants('authoring')) await (await import('./authoring')).benchAuthoring(ROUNDS);
if (wants('generating')) (await import('./generating')).benchGenerating(ROUNDS);
if (wants('causes')) await (await import('./causes')).benchCauses(ROUNDS, new RegExp(jobs, 'i'));
console.log();
if (wants('editing')) await (await import('./editing')).benchEditing(ROUNDS);
if (wants('workspace')) await (await import('./workspace')).benchWorkspace(ROUNDS);
