const WORDS = 624;
const TOP_BIT = 1 << 31;

/** The WELL19937c generator, seeded and read as in Commons Math, where Spark gets its Poisson draws. */
export class WellRandom {
  private readonly pool = new Int32Array(WORDS);
  private at = 0;
  private spareGaussian: number | undefined;

  constructor(seed: bigint) {
    this.pool[0] = Number(BigInt.asIntN(32, seed >> 32n));
    this.pool[1] = Number(BigInt.asIntN(32, seed));
    for (let i = 2; i < WORDS; i++) {
      const earlier = this.pool[i - 2];
      this.pool[i] = Math.imul(1812433253, earlier ^ (earlier >> 30)) + i;
    }
  }

  nextDouble(): number {
    return ((this.nextWord() >>> 6) * 2 ** 26 + (this.nextWord() >>> 6)) / 2 ** 52;
  }

  /** Box and Muller's method, which makes two at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    const angle = 2 * Math.PI * this.nextDouble();
    const radius = Math.sqrt(-2 * Math.log(this.nextDouble()));
    this.spareGaussian = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }

  /** Ahrens and Dieter's algorithm SA. Taking a logarithm would do as well, but would not give Spark's draws. */
  nextExponential(): number {
    let whole = 0;
    let uniform = this.nextDouble();
    for (; uniform < 0.5; uniform *= 2) whole += Math.LN2;
    const rest = 2 * uniform - 1;
    if (rest <= Math.LN2) return whole + rest;
    let least = this.nextDouble();
    for (let k = 2, term = Math.LN2, series = term; rest > series && term > 0; k++) {
      least = Math.min(least, this.nextDouble());
      term *= Math.LN2 / k;
      series += term;
    }
    return whole + least * Math.LN2;
  }

  private nextWord(): number {
    const { pool, at } = this;
    const previous = (at + WORDS - 1) % WORDS;
    const beforePrevious = (at + WORDS - 2) % WORDS;
    const near = pool[(at + 70) % WORDS];
    const far = pool[(at + 449) % WORDS];
    const left = pool[at] ^ (pool[at] << 25) ^ near ^ (near >>> 27);
    const right = (pool[(at + 179) % WORDS] >>> 9) ^ far ^ (far >>> 1);
    const both = left ^ right;
    const tail = (pool[previous] & TOP_BIT) | (pool[beforePrevious] & ~TOP_BIT);
    let word = tail ^ (left << 9) ^ (right << 21) ^ (both >>> 21);
    pool[at] = both;
    pool[previous] = word;
    pool[beforePrevious] &= TOP_BIT;
    this.at = previous;
    word ^= (word << 7) & 0xe46e1700;
    return word ^ ((word << 15) & 0x9b868000);
  }
}
