import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';

/** A seed as the JVM's 64-bit integer. Without one, an RDD still needs a fixed seed: a retry must pick alike. */
export function seedOf(operator: string, seed: number | bigint | undefined): bigint {
  if (seed === undefined) return BigInt(Math.floor(Math.random() * 2 ** 53));
  if (typeof seed === 'bigint' || Number.isInteger(seed)) return BigInt(seed);
  throw new KindlingError(`${operator} needs a whole number as its seed, but got ${describe(seed)}.`);
}

export function checkReplacement(operator: string, withReplacement: unknown): void {
  if (typeof withReplacement === 'boolean') return;
  throw new KindlingError(
    `${operator} takes withReplacement (true or false) as its first argument, but got ${describe(withReplacement)}.`,
  );
}

export function checkFraction(operator: string, fraction: number): void {
  if (Number.isFinite(fraction) && fraction >= 0) return;
  throw new KindlingError(`${operator} needs a fraction of 0 or more, but got ${describe(fraction)}.`);
}

export function numberIn(operator: string, record: unknown): number {
  if (typeof record === 'number') return record;
  throw new KindlingError(
    `${operator} needs an RDD of numbers, but found ${describe(record)}. Convert the records first, as in map(Number).`,
  );
}
