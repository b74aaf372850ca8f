// The build turns each file named load-* into a `require`, so the package loads this only when it is used.
import * as progress from './progress.js';

export const loadProgress = (): typeof progress => progress;
