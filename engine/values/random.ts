/**
 * Spark's XORShiftRandom, draw for draw, so that a seed picks the same records here as there.
 * The 64-bit state is held as two 32-bit halves, since a BigInt would be allocated on every draw.
 */
export class XorShiftRandom {
  private high: number;
  private low: number;

  constructor(seed: number | bigint) {
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setBigInt64(0, BigInt(seed));
    this.low = murmur(bytes, 0x3c074a61);
    this.high = murmur(bytes, this.low);
  }

  /** Uniform among the integers from 0 up to, but not including, `bound`. */
  nextInt(bound: number): number {
    return uniformBelow(bound, this);
  }

  /** Uniform in [0, 1). */
  nextDouble(): number {
    return (this.nextBits(26) * 2 ** 27 + this.nextBits(27)) / 2 ** 53;
  }

  /** x ^= x << 21; x ^= x >>> 35; x ^= x << 4, and then the lowest `count` bits (at most 31). */
  nextBits(count: number): number {
    const high = this.high ^ ((this.high << 21) | (this.low >>> 11));
    const low = this.low ^ (this.low << 21) ^ (high >>> 3);
    this.high = high ^ ((high << 4) | (low >>> 28));
    this.low = low ^ (low << 4);
    return this.low & (-1 >>> (32 - count));
  }
}

/** How java.util.Random turns the bits of any generator into an integer below `bound`. */
export function uniformBelow(bound: number, source: { nextBits(count: number): number }): number {
  if ((bound & (bound - 1)) === 0) return Math.floor(source.nextBits(31) / (2 ** 31 / bound));
  // Draws from the last, incomplete run of `bound` values would favour small results.
  const limit = 2 ** 31 - (2 ** 31 % bound);
  let draw = source.nextBits(31);
  while (draw >= limit) draw = source.nextBits(31);
  return draw % bound;
}

/** MurmurHash3 of eight bytes. Neighbouring seeds would otherwise start with similar draws. */
function murmur(bytes: DataView, seed: number): number {
  let hash = seed;
  for (const offset of [0, 4]) {
    const word = Math.imul(bytes.getInt32(offset, true), 0xcc9e2d51);
    hash ^= Math.imul((word << 15) | (word >>> 17), 0x1b873593);
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  hash ^= 8;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
