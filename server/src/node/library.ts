import './host';

// The entry point of the npm package: the part of the facade that programs can rely on.

export type * from '../explain/report';
export { loadGrammar, UserError, type Position, type Range } from '../index';
export type * from '../library/types';
