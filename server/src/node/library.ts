import { loadGrammar as load } from '../index';
import type { LoadGrammar } from '../library/types';
import { workerOptions } from './host';

// The entry point of the npm package: the part of the facade that programs can rely on.

// The program's own flags, such as a loader or --input-type, could keep a worker from starting.
workerOptions.execArgv = [];

export const loadGrammar: LoadGrammar = load;
export { CAUSE_CODES } from '../explain/report';
