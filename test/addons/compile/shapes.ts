/** Random records and random jobs over them, as source text. */
import fc from 'fast-check';

/** What the records' source may name. `i` is the record's number. */
export const PRELUDE = `
  class Point {
    constructor(a, b) { this.a = a; this.b = b; }
    get both() { return [this.a, this.b]; }
    first() { return this.a; }
  }
  class Named extends Point {}
  const pick = (i, ...options) => options[i % options.length];
  const twice = (part) => ({ a: part, b: [part] });
  const loop = (part) => Object.assign(part, { b: part });
`;

const leaf = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.constantFrom('i', 'i % 5', 'i / 4', `'k' + (i % 7)`, `'key of some length ' + i`, 'i % 2 === 0'),
  },
  {
    weight: 3,
    arbitrary: fc.constantFrom(
      'pick(i, 0, 1, -0, NaN, 2 ** 31, -(2 ** 31), Infinity, 4096, 4095)',
      `pick(i, '', 'é', '\\ud800', '\\ud801', 'a\\0', 'a', '😀', 'x'.repeat(200))`,
      `pick(i, null, undefined, 1, '1', true)`,
      `(i < 20 ? i : 'late')`,
      'new Date(i % 9 ? i * 1e9 : NaN)',
    ),
  },
  fc.constantFrom(
    'BigInt(i)',
    'new Set([i])',
    'Object.assign(new Date(i), i % 4 ? {} : { a: 1 })',
    'Object.assign([i, 1], i % 4 ? {} : { a: 1 })',
    '(i % 4 ? [1, 2, 3] : [1, , 3])',
    'Object.assign(Object.create(null), { a: i })',
    `JSON.parse('{"__proto__": 1, "toString": 2}')`,
    '({ 1: i, 0: "zero", "quo\\"te\\u2028": i })',
  ),
);

const { value } = fc.letrec<{ value: string }>((tie) => {
  const part = tie('value');
  const of = (make: (a: string, b: string) => string) => fc.tuple(part, part).map(([a, b]) => make(a, b));
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      leaf,
      of((a, b) => `({ a: ${a}, b: ${b} })`),
      of((a, b) => `({ a: 'k' + (i % 7), b: ${a}, c: ${b} })`),
      of((a, b) => `[${a}, ${b}]`),
      of((a, b) => `new Point(${a}, ${b})`),
      of((a, b) => `new (i % 3 ? Point : Named)(${a}, ${b})`),
      of((a, b) => `pick(i, { a: ${a} }, { a: ${a}, b: ${b} }, { b: ${b}, a: ${a} })`),
      of((a, b) => `(i % 11 ? ${a} : ${b})`),
      of((a, b) => `(i < 30 ? ${a} : ${b})`),
      part.map((a) => `Array.from({ length: i % 20 }, (_, i) => ${a})`),
      part.map((a) => `(i % 5 ? { a: ${a}, b: [${a}] } : twice(${a}))`),
      part.map(
        (a) =>
          `Array.from({ length: 19 }, () => ({ a: i })).map((x, j, all) => (j + i === 40 ? all[0] : x)).concat([${a}])`,
      ),
      part.map((a) => `(i % 6 ? { a: ${a}, b: { a: 1 } } : loop({ a: ${a} }))`),
    ),
  };
});

const step = fc.constantFrom(
  '.map((r) => r?.a)',
  '.map((r) => r?.b?.a)',
  '.map((r) => r.b)',
  '.map(({ a }) => a)',
  '.map(({ b, ...rest }) => rest)',
  '.map(([, second]) => second)',
  '.map((r) => r?.both)',
  '.map((r) => (Object.freeze(r).a = 1))',
  '.map((r) => r?.first?.())',
  '.map((r) => r?.[0])',
  `.map((r) => r?.['a' + ''])`,
  '.map(function () { return arguments[0]; })',
  '.map((r) => JSON.stringify(r?.b))',
  '.map((r) => (seen.add(1), r))',
  '.map((r) => (r?.a === 3 ? Promise.resolve() : r))',
  '.filter((r) => r?.a !== "k3")',
  '.filter((r) => typeof r === "object" && r !== null && (r.a = r.b, true))',
  '.flatMap((r) => [r, r?.a])',
  '.flatMap((r) => r?.b)',
  '.flatMap(function* (r) { try { yield r; yield 1; } finally { seen.add(100); } })',
  '.keyBy((r) => r?.a)',
  '.keyBy((r) => r?.a).mapValues((r) => r?.b)',
  '.mapValues((v) => v?.a)',
  '.mapPartitions((records) => records)',
  '.cache()',
);

const action = fc.constantFrom(
  '.collect()',
  '.glom().collect()',
  '.take(3)',
  '.count()',
  '.aggregate([], (all, r) => [...all, r?.a], (a, b) => [...a, ...b])',
  '.distinct().collect()',
  '.reduceByKey((a, b) => b).collect()',
  '.map((r) => [r?.a, 1]).reduceByKey((a, b) => a + b).collect()',
  '.map((r) => [r?.a, r?.b]).reduceByKey((a, b) => [a, b]).collect()',
  '.map((r) => [r, 1]).reduceByKey((a, b) => (a > 2 ? "many" : a + b)).collect()',
  '.map((r) => [r?.a ?? r?.[0], 2]).foldByKey(1, (a, b) => a * 3 + b).collect()',
  '.map((r) => [r?.a, [1, 2]]).reduceByKey((a, b) => [a[0] + b[0], a[1] * 2]).collect()',
  '.keyBy((r) => r?.a).groupByKey().collect()',
);

export const cachedJobs = fc.record({
  record: value,
  count: fc.integer({ min: 0, max: 120 }).map((n) => 120 - n),
  level: fc.constantFrom('MEMORY_ONLY', 'DISK_ONLY'),
  queries: fc.array(
    fc.tuple(fc.array(step, { maxLength: 3 }), action).map(([steps, end]) => steps.join('') + end),
    { minLength: 2, maxLength: 3 },
  ),
});
