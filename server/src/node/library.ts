import { loadGrammar as load } from '../index';
import type { LoadGrammar } from '../library/types';
import './host';

// The entry point of the npm package: the part of the facade that programs can rely on.

export const loadGrammar: LoadGrammar = load;
