import { hasSharedData } from '../support/shared-data';
import '../../server/src/node/host';

// An argument, "causes" or "systems", runs that study alone.

const [part] = process.argv.slice(2);
if (part !== 'systems') await import('./causes');
if (part !== 'causes' && !hasSharedData) throw new Error('The study of systems needs the data in ../shared.');
if (part !== 'causes') await import('./systems');
