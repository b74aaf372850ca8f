/** Scatters the bits of a 32-bit integer. No two inputs give the same output, so distinct keys get distinct names. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}

/** Pseudo-random numbers that depend only on the seed. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = scramble(seed + 1);
  }

  /** At least 0 and less than 1. */
  fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (scramble(this.state) >>> 0) / 2 ** 32;
  }

  /** A whole number that is at least 0 and less than `limit`. */
  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Like `below`, but the chance of n falls roughly as 1 / n, as that of the n-th most common word does. */
  skewedBelow(limit: number): number {
    return Math.min(limit - 1, Math.floor((limit + 1) ** this.fraction()) - 1);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}
