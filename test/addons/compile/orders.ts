/** Random sorts, as source text: a key, an order over its parts in some spelling, and what is done with the result. */
import fc from 'fast-check';

const pick = (...options) => fc.constantFrom(...options);

/** Each gives a part of the key that stands for `$`. The key has the numbers x and y, a string s, a flag f and a date d. */
const numberTerm = pick(
  ...['$.x', '$.y', '$.x', '$.y', '-$.x', '$.x + $.y', 'Math.abs($.y)', '$.x % 3', '$.s.length', 'Number($.f)'],
  ...['$.d.getTime()', '$.in.pair[1]', 'half($)', '$.x / $.y', 'RANKS[$.s]', '($.x > 1 ? 1 : 0)', '($.y ?? 0)'],
);
const stringTerm = pick('$.s', '$.s', '$.s.toLowerCase()', '$.in.pair[0]', '$.s.slice(0, 1)', '($.s + $.x)');

const EITHER = [
  (a, b) => `(${a} < ${b} ? -1 : ${a} > ${b} ? 1 : 0)`,
  (a, b) => `(${a} === ${b} ? 0 : ${a} >= ${b} ? 2 : -0.5)`,
  (a, b) => `((${a} > ${b}) - (${a} < ${b}))`,
  (a, b) => `-cmp(${a}, ${b})`,
  (a, b) => `Orders.cmp(${a}, ${b})`,
];
const NUMERIC = [
  (a, b) => `(${a} - ${b})`,
  (a, b) => `-(${a} - ${b})`,
  (a, b) => `Math.sign(${a} - ${b})`,
  (a, b) => `options.way * (${a} - ${b})`,
  (a, b) => `(0 < ${a} - ${b} ? 1 : ${a} - ${b} < 0 ? -1 : 0)`,
];
/** These look like the others, and are no order of the terms. */
const FALSE_FRIENDS = [
  '(a.x < b.x ? -1 : 1)',
  '(a.x <= b.x ? -1 : 1)',
  '(a.x > b.x ? 1 : 0)',
  '(a.x - b.y)',
  '((a.x - b.x) | 0)',
  'Math.round(a.y - b.y)',
  '(a.x - b.x) * 5e-324',
  '(a.x - b.x + (a.y - b.y))',
  '(a.x - b.x > 1 ? 1 : a.x - b.x < -1 ? -1 : 0)',
  '(a.f ? a.x - b.x : b.x - a.x)',
  '(a.s - b.s)',
  '(a.d === b.d ? 0 : 1)',
  '(a.x > b.x)',
  'a.s.localeCompare(b.s)',
  '(seen.add(1), a.x - b.x)',
  '(a.x = -a.x, b.x = -b.x, a.x - b.x)',
];

const spelled = (terms, spellings) =>
  fc.tuple(terms, pick(...spellings), fc.boolean()).map(([term, spell, falling]) => {
    const [a, b] = (falling ? ['b', 'a'] : ['a', 'b']).map((name) => `(${term.replaceAll('$', name)})`);
    return spell(a, b);
  });
const criterion = fc.oneof(
  { weight: 6, arbitrary: spelled(numberTerm, [...EITHER, ...NUMERIC]) },
  { weight: 4, arbitrary: spelled(stringTerm, EITHER) },
  { weight: 1, arbitrary: pick('(a.f === b.f ? 0 : a.f ? -1 : 1)') },
  { weight: 2, arbitrary: pick(...FALSE_FRIENDS) },
);
const body = fc
  .tuple(fc.array(criterion, { minLength: 1, maxLength: 3 }), fc.nat(3))
  .map(
    ([all, style]) =>
      [
        `return ${all.join(' || ')};`,
        `${all.map((one) => `{ const c = ${one}; if (c !== 0) return c; }`).join(' ')} return 0;`,
        `for (const c of [${all}]) if (c) return c; return 0;`,
        `const [p, q = 0, r = 0] = [${all}]; if (p < 0) return -1; else if (p > 0) return 1; return q === 0 ? r : q;`,
      ][style],
  );
const keyFunction = fc
  .array(fc.oneof(numberTerm, stringTerm, pick('$.d', '$')), { minLength: 1, maxLength: 3 })
  .map((terms) => `(k) => ${(terms.length > 1 ? `[${terms}]` : terms[0]).replaceAll('$', 'k')}`);

const sorting = fc
  .tuple(body, keyFunction, fc.boolean(), fc.integer({ min: 1, max: 4 }))
  .chain(([compared, keyOf, ascending, count]) =>
    pick(
      `sortByKey(${ascending}, ${count})`,
      `sortByKey(${ascending}, ${count})`,
      `sortByKey((a, b) => { ${compared} }, ${ascending}, ${count})`,
      `sortByKey(${keyOf}, ${ascending}, ${count})`,
      `sortBy(([key, value]) => [key, value.length], ${ascending}, ${count})`,
      `sortBy(([key]) => (${keyOf})(key), ${ascending}, ${count})`,
      `repartitionAndSortWithinPartitions(${count}, (a, b) => { ${compared} })`,
    ).map((call) => ({ compared, call })),
  );

const after = pick(
  ...['', '.values()', '.keys()', '.map(([k, v]) => [k.x, [k.s, k.f], null, v])', '.map(([k]) => k.in)'],
  ".map(([k, v]) => [k.y * 1e7, k.s, k.f, v].join('é'))",
  '.map(([k]) => k.s.slice(0, 1) + k.s.slice(1))',
  '.filter(([k]) => (seen.add(1), k.x > 0)).map(([k]) => k.toString())',
  '.values().map((v) => JSON.stringify(v))',
  '.map(([k, v]) => (k.f ? k : [v, k.x > 0 ? k.s : null]))',
  '.filter(([k]) => k.x > 2).map(([k]) => JSON.stringify(k))',
  '.keys().flatMap((k) => [k.x, k.d])',
  '.map(([k]) => (k.x === 3 ? k.missing.x : k.x))',
);

const PLAIN_NUMBERS = ['0', '-0', '1', '2', '3', '-1', '-7', '0.25', '0.5', '2147483648', '1e308', '-1e308', '5e-324'];
const PLAIN_STRINGS = ['', 'a', 'A', 'ab', 'b', 'a\0', 'é', '\uffff', '😀', '😁', 'z'.repeat(140)];
const line = (numbers, kinds) =>
  fc
    .tuple(pick(...kinds), pick(...numbers), pick(...numbers), pick(...PLAIN_STRINGS), fc.nat(999))
    .map((fields) => fields.join(','));
const plainLine = line(PLAIN_NUMBERS, ['key']);
const oddLine = fc.oneof(
  line(['NaN', 'Infinity', '-Infinity', '1'], ['key']),
  line(PLAIN_NUMBERS, ['other', 'missing', 'text', 'half', 'shared', 'plain']),
);
const input = fc
  .tuple(
    fc.array(plainLine, { minLength: 30, maxLength: 300, size: 'max' }),
    fc.nat(2),
    fc.array(fc.tuple(fc.nat(), oddLine)),
  )
  .map(([lines, chance, odd]) => {
    for (const [place, text] of chance === 0 ? odd : []) lines.splice(place % lines.length, 0, text);
    return `${lines.join('\n')}\n`;
  });

export const sorts = fc
  .tuple(sorting, after, input, fc.boolean(), fc.boolean(), fc.boolean())
  .map(([{ compared, call }, rest, input, saved, dated, twice]) => ({
    input,
    saved,
    source: `
      const RANKS = { '': 2, a: 1, A: 1, ab: 0, b: 5, 'a\\0': 3, é: 3, '\\uffff': 9, '😀': 4, '😁': 4, ['z'.repeat(140)]: 7 };
      const options = { way: -1 };
      const half = (k) => k.half;
      function cmp(p, q) { if (p < q) return -1; return p > q ? 1 : 0; }
      class Orders { static cmp(p, q) { return cmp(p, q); } }
      class Key {
        constructor(x, y, s) {
          this.x = x; this.y = y; this.s = s; this.f = y > 0; this.in = { pair: [s, y] };
          ${dated || /\.d\b/.test(compared + call) ? 'this.d = new Date(x);' : ''}
        }
        get half() { return this.x / 2; }
        compareTo(b) { const a = this; ${compared} }
        toString() { return this.x + ' ' + this.s; }
      }
      class Other extends Key { compareTo(b) { return b.y - this.y; } }
      const parse = (line) => {
        const [kind, x, y, s] = line.split(',');
        const key = kind === 'other' ? new Other(+x, +y, s) : new Key(+x, +y, s);
        if (kind === 'missing') delete key.y;
        if (kind === 'text') key.x = x;
        if (kind === 'half') key.s = '\\ud83d' + s;
        if (kind === 'shared') key.in.pair = key.in;
        return [kind === 'plain' ? { ...key } : key, line];
      };
      const pairs = ${twice ? "lines.flatMap((line) => [parse(line), parse(line + '!')])" : 'lines.map(parse)'};
      return pairs.${call}${rest};`,
  }));
