// Generates jobs whose functions share captured state, so that any change in the order of their calls shows.
import fc from 'fast-check';
import { from, pick } from './programs.js';

const STATE = `
  const box = { n: 0 };
  const stack = [];
  const counts = new Map();
  const clock = new Date(0);
  const letters = /[a-z]+/g;
  const tally = sc.longAccumulator();
  const custom = sc.accumulator(0, { zero: () => 0, addInPlace: (a, b) => { box.n++; return a + b; } });
  let turn = 0;
  const bump = () => box.n++;
  const current = () => box.n;`;

/** Ways to read a number from some state, and statements that change it. Both may use the string `w`. */
const SHARED = [
  [
    ['box.n', 'current()'],
    ['box.n++;', 'bump();', 'box.n += w.length;'],
  ],
  [['box.n'], ['box.n++;', 'custom.add(1);']],
  [['stack.length', `stack.indexOf('a')`], ['stack.unshift(w); stack.length %= 5;']],
  [
    [`(counts.get('a') ?? 0)`, 'counts.size', '+counts.has(w)'],
    ['counts.has(w) ? counts.delete(w) : counts.set(w, 1);'],
  ],
  [['clock.getTime()'], ['clock.setTime(clock.getTime() + 1);']],
  [['turn'], ['turn++;']],
  [
    ['letters.lastIndex', '(w.match(letters) ?? []).length', `w.replace(letters, '').length`],
    [`letters.test('a b c d');`],
  ],
  [['tally.count'], ['tally.add(1);']],
];

function job([reads, writes]: string[][]): fc.Arbitrary<string> {
  const read = pick(...reads);
  const write = pick(...writes);
  const effect = fc.oneof(
    { arbitrary: write, weight: 6 },
    { arbitrary: from((r) => `log.add(w + ${r});`, read), weight: 2 },
    {
      arbitrary: pick(`try { seen.add(w); } catch { seen.add(2); }`, `if (w === 'rare') throw new Error('at ' + w);`),
      weight: 1,
    },
  );
  /** A branch that is seldom taken is not traced, so its line leaves the generated code midway. */
  const seldom = from((e) => `if (w === 'odd' || w === 'rare') { ${e} }`, effect);
  const act = fc.oneof(pick(''), pick(''), effect, seldom);
  const number = fc.oneof(read, pick('1'));
  const first = fc.oneof(
    pick(`.flatMap((w) => w.split(' '))`, `.flatMap((w) => w.split(' ').filter(Boolean))`),
    from((a, n) => `.map((w) => { ${a} return w.slice(${n} % 3); })`, act, number),
    from((n) => `.flatMap((w) => w.slice(${n} % 3).split(' '))`, read),
    from(
      (n) => `.flatMap((w) => { const f = w.split(' '); return [f[0] + (${n} % 3), f[1], f[2 + ${n} % 2]]; })`,
      read,
    ),
    from((a, n) => `.flatMap((w) => w.split(' ').map((w) => { ${a} return w.slice(${n} % 2); }))`, act, number),
    from((a, n) => `.flatMap((w) => w.split(' ').filter((w) => { ${a} return ${n} % 3 !== 2; }))`, act, number),
    pick(
      `.flatMap((w) => { const all = { n: 0 }; return w.split(' ').map((w) => [w, all]); }).map(([w, all]) => w + JSON.stringify(all.n++))`,
      `.flatMap((w) => { let n = 0; const next = () => w[n++]; return [next, next]; }).map((next) => next())`,
    ),
  );
  const middle = fc.oneof(
    from((a, n) => `.map((w) => { ${a} return ${n} % 3 === 2 ? 'b' : w; })`, act, number),
    from((a, n) => `.filter((w) => { ${a} return (w.length + ${n}) % 4 !== 0; })`, act, number),
  );
  const merge = from(
    (a, n) => `(a, b) => { const w = a % 7 === 6 ? 'odd' : 'a'; ${a} return a + b + ${n}; }`,
    act,
    number,
  );
  const partitioner = from(
    (e, n) => `{ numPartitions: 2, getPartition(w) { ${e} return Math.abs(${n}) % 2; } }`,
    effect,
    number,
  );
  const ending = fc.oneof(
    pick('', '.groupByKey(1)'),
    from((m) => `.reduceByKey(${m}, 1)`, merge),
    from((m) => `.reduceByKey(${m}, 1)`, merge),
    from((a, m) => `.combineByKey((v) => { const w = 'a'; ${a} return v; }, ${m}, ${m}, 1)`, act, merge),
    from((p) => `.partitionBy(${p})`, partitioner),
    from((e) => `.mapPartitions(function* (pairs) { for (const [w, n] of pairs) { ${e} yield [w, n]; } })`, effect),
  );
  return fc
    .tuple(first, fc.array(middle, { maxLength: 2 }), number, ending)
    .map(([start, steps, n, end]) => `${start}${steps.join('')}.mapToPair((w) => [w, ${n}])${end}`);
}

const word = fc.oneof(
  { arbitrary: pick('a', 'b', 'ab', 'abc', 'ba'), weight: 60 },
  { arbitrary: pick('odd', 'odd', 'odd', 'rare', ''), weight: 4 },
);
const line = fc.array(word, { minLength: 4, maxLength: 6 }).map((words) => words.join(' '));

/** `source` is the body of a function of `sc`, `lines` and the accumulators `seen` and `log`. */
export const statefulJobs = fc
  .tuple(fc.constantFrom(...SHARED).chain(job), fc.array(line, { minLength: 50, maxLength: 60 }))
  .map(([chain, lines]) => ({ source: `${STATE}\n  return lines${chain};`, input: Buffer.from(lines.join('\n')) }));
