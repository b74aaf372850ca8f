// The build turns each file named load-* into a `require`, so the package loads this only when it is used.
import * as explaining from './explaining.js';

export const loadExplaining = (): typeof explaining => explaining;
