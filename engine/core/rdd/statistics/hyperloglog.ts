import { fingerprint } from '../../../values/hash.js';

/** A hash is 32 bits and 21 more: all that a number holds exactly. */
const LOW_BITS = 21;
const HASH_BITS = 32 + LOW_BITS;

/** Counts distinct values in 2 ** precision bytes. While there are few, it keeps their hashes and so is exact. */
export class HyperLogLog {
  private seen: Set<number> | Uint8Array = new Set();
  private readonly exactUpTo: number;

  constructor(private readonly precision: number) {
    this.exactUpTo = Math.min(Math.max(2 ** precision / 8, 128), 2 ** 20);
  }

  add(value: unknown): this {
    this.addHash((fingerprint(value, 1) >>> 0) * 2 ** LOW_BITS + (fingerprint(value, 2) >>> (32 - LOW_BITS)));
    return this;
  }

  merge({ seen }: HyperLogLog): this {
    if (seen instanceof Set) {
      for (const hash of seen) this.addHash(hash);
    } else {
      const registers = this.registers();
      for (let i = 0; i < seen.length; i++) registers[i] = Math.max(registers[i], seen[i]);
    }
    return this;
  }

  /** Ertl's improved estimator, which is unbiased at every size without the correction tables of HyperLogLog++. */
  count(): number {
    if (this.seen instanceof Set) return this.seen.size;
    const size = this.seen.length;
    let empty = 0;
    let sum = 0;
    for (const rank of this.seen) {
      if (rank === 0) empty++;
      else sum += 2 ** -rank;
    }
    return Math.round((size * size) / (2 * Math.LN2) / (sum + size * weightOfEmpty(empty / size)));
  }

  private addHash(hash: number): void {
    if (this.seen instanceof Set) {
      if (this.seen.add(hash).size > this.exactUpTo) this.registers();
      return;
    }
    // The top bits choose a register, which remembers the longest run of leading zeros among the other bits.
    const width = HASH_BITS - this.precision;
    const register = Math.floor(hash / 2 ** width);
    const rank = width - bitLength(hash - register * 2 ** width) + 1;
    if (rank > this.seen[register]) this.seen[register] = rank;
  }

  /** Gives up the exact hashes, if it still has them. */
  private registers(): Uint8Array {
    const hashes = this.seen;
    if (!(hashes instanceof Set)) return hashes;
    const registers = new Uint8Array(2 ** this.precision);
    this.seen = registers;
    for (const hash of hashes) this.addHash(hash);
    return registers;
  }
}

function bitLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** The series x + x^2 + 2x^4 + 4x^8 + ..., for the share x of registers that are empty. */
function weightOfEmpty(share: number): number {
  let sum = share;
  for (let power = share ** 2, factor = 1; sum + power * factor > sum; power **= 2, factor *= 2) sum += power * factor;
  return sum;
}
