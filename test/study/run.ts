import { hasSharedData } from '../support/shared-data';
import '../../server/src/node/host';

// An argument, "causes", "coverage" or "systems", runs that study alone.

const [part] = process.argv.slice(2);
const wants = (name) => (part ?? name) === name;
if (wants('causes')) await import('./causes');
if (part !== 'causes' && !hasSharedData)
  throw new Error('The studies of coverage and systems need the data in ../shared.');
if (wants('coverage')) await import('./coverage');
if (wants('systems')) await import('./systems');
