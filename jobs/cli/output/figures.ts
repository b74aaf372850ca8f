import type { Figure } from './result.js';

export const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** A sum of bytes, which says so if it is too large to be exact. */
export function bytesFigure(label: string, value: number): Figure {
  return { label, value, unit: 'bytes', note: Number.isSafeInteger(value) ? undefined : 'rounded, as it passes 2^53' };
}
