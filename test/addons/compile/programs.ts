// Generates the source of small jobs, in the many ways that people spell them, and lines to feed them.
import fc from 'fast-check';

export const pick = (...options: string[]) => fc.constantFrom(...options);
export const from = (template: (...parts: string[]) => string, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((chosen) => template(...chosen));

const index = pick('0', '1', '2', '3');
const place = pick('0', '1', '2', '-1', '-2', '5', '1.5');
const literal = pick(`'a'`, `''`, `'1'`, `'é'`, `'.'`, `'ab'`, `'-'`, `'北京'`, `'alpha beta'`, `'"); throw 1; //'`);
const pattern = pick(
  ...['/^\\d+$/', '/^[a-z]*$/i', '/^[^"]+$/', '/\\s/', '/^[-+.\\deE]+$/', '/^#/', '/[^ -~]/', '/a$/', '/^a.?b/', '/"/'],
  ...['/^\\w+$/', '/^\\S+$/', '/^[^\\d]+$/', '/^[^.]+$/', '/^[^e]+$/'],
);

/** Expressions over `line`, its fields `f`, and what `CAPTURED` declares. */
const { text, number, truth } = fc.letrec<Record<'text' | 'number' | 'truth', string>>((tie) => ({
  text: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'expression' },
    from((i) => `f[${i}]`, index),
    from((i) => `f[${i}]`, index),
    pick(
      'line',
      'f[f.length - 1]',
      'f.at(-1)',
      `(f[4] ?? 'none')`,
      'f[5]?.trim()',
      `f.slice(1, 3).join('/')`,
      'f[config.column]',
    ),
    from((s, m) => `${s}.${m}()`, tie('text'), pick('trim', 'trimStart', 'trimEnd', 'toLowerCase', 'toUpperCase')),
    from(
      (s, m, a, b) => `${s}.${m}(${a}${b})`,
      tie('text'),
      pick('slice', 'substring', 'substr'),
      place,
      pick('', ', 2', ', -1', ', 0'),
    ),
    from((s, a) => `${s}.charAt(${a})`, tie('text'), place),
    from((s) => `((s) => s.slice(0, s.indexOf('.')))(${s})`, tie('text')),
    from(
      (s, by, i) => `${s}.split(${by})[${i}]`,
      tie('text'),
      pick(`'.'`, `'.', 1`, '/\\W/', '/[^a-z]+/', '/\\S+/', `'a'`, '/\\s+/', '/[.-]/', `'lp'`, `''`),
      pick('0', '1'),
    ),
    from((a, b) => `\`\${${a}}_\${${b}}\``, tie('text'), fc.oneof(tie('text'), tie('number'))),
    from((a, b) => `(${a} + ${b})`, tie('text'), fc.oneof(literal, tie('text'))),
    from((c, a, b) => `(${c} ? ${a} : ${b})`, tie('truth'), tie('text'), literal),
    from((s) => `(${s} || 'blank')`, tie('text')),
    from((s) => `${s}.replace(/a/g, 'o')`, tie('text')),
    from((s) => `(names.get(${s}) ?? table[${s}] ?? 'other')`, tie('text')),
    from((s) => `clean(${s})`, tie('text')),
  ),
  number: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'expression' },
    from((p, i) => `${p}(f[${i}])`, pick('Number', '+', 'parseInt', 'parseFloat'), pick('2', '3')),
    from((p, s) => `${p}(${s})`, pick('Number', '+', 'parseInt', 'Number.parseFloat'), tie('text')),
    from((s, radix) => `parseInt(${s}, ${radix})`, tie('text'), pick('10', '16')),
    pick(
      '1',
      '-0',
      '0.5',
      'f.length',
      'line.length',
      'config.limit',
      'shared.value.factor',
      'f.map(Number)[2]',
      'total(f)',
    ),
    from(
      (s, m) => `${s}.${m}`,
      tie('text'),
      pick('length', 'charCodeAt(0)', `indexOf('a')`, `indexOf('.', 1)`, `lastIndexOf('a')`),
    ),
    from(
      (a, op, b) => `(${a} ${op} ${b})`,
      tie('number'),
      pick('+', '-', '*', '/', '%', '|', '>>>', '||', '&&'),
      tie('number'),
    ),
    from((s) => `(${s} * 1)`, tie('text')),
    from(
      (m, a, b) => `Math.${m}(${a}, ${b})`,
      pick('min', 'max', 'floor', 'abs', 'round'),
      tie('number'),
      tie('number'),
    ),
    from((n) => `(-(${n}))`, tie('number')),
    from((n) => `new Date(${n}).getUTCHours()`, tie('number')),
    from((n) => `new Sum(${n}, 1).double`, tie('number')),
    from((s) => `JSON.parse(${s})`, tie('text')),
  ),
  truth: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'expression' },
    from((op, n) => `f.length ${op} ${n}`, pick('===', '>=', '>', '!=='), pick('3', '4')),
    from(
      (a, op, b) => `(${a} ${op} ${b})`,
      tie('text'),
      pick('===', '!==', '==', '<', '>='),
      fc.oneof(literal, tie('text'), tie('number')),
    ),
    from((a, op, b) => `(${a} ${op} ${b})`, tie('number'), pick('===', '!=', '<', '>='), tie('number')),
    from((s, m, t) => `${s}.${m}(${t})`, tie('text'), pick('startsWith', 'endsWith', 'includes'), literal),
    from((p, s) => `${p}.test(${s})`, pattern, tie('text')),
    from(
      (p, n) => `${p}(${n})`,
      pick('Number.isNaN', 'isFinite', 'Number.isInteger', 'Boolean'),
      fc.oneof(tie('number'), tie('text')),
    ),
    from((s) => `!${s}`, tie('text')),
    from((s) => `(allowed.has(${s}) || ['a', 'ab'].includes(${s}) || config.words.includes(${s}))`, tie('text')),
    from((a, op, b) => `(${a} ${op} ${b})`, tie('truth'), pick('&&', '||'), tie('truth')),
  ),
}));

const CAPTURED = `
  const config = { limit: 20, column: 1, words: ['alpha', 'b'] };
  const names = new Map([['a', 'first'], ['1', 'one']]);
  const table = { ab: 'both', b: 2 };
  const allowed = new Set(['beta', '12']);
  const shared = sc.broadcast({ factor: 3 });
  const clean = (s = 'missing') => { let t = s; while (t.startsWith('a')) t = t.slice(1); return t; };
  function total(fields) {
    var sum = 0;
    for (let i = 2; i < fields.length; i++) { if (fields[i] === '') continue; sum += Number(fields[i]); }
    for (const field of fields.slice(0, 1)) switch (field) { case 'a': sum++; case 'b': sum *= 2; break; default: sum--; }
    return sum;
  }
  class Sum {
    count = 1;
    constructor(x, y) { this.x = x; this.y = y; }
    get double() { return this.x * 2; }
    plus(other) { const sum = new Sum(this.x + other.x, Math.max(this.y, other.y)); sum.count = this.count + other.count; return sum; }
  }`;

const key = fc.oneof(
  text,
  text,
  number,
  truth,
  from((a, b) => `[${a}, ${b}]`, text, number),
  from((a) => `{ id: ${a} }`, text),
);

/** A value, and a way to merge two of them. */
const value = fc.oneof(
  fc.tuple(
    number,
    pick('(a, b) => a + b', 'Math.max', '(a, b) => (a < b ? a : b)', '(a, b) => (a > 50 ? String(a) : a + b)'),
  ),
  fc.tuple(
    from((a, b) => `{ x: ${a}, y: ${b} }`, number, number),
    pick(
      '(a, b) => ({ x: a.x + b.x, y: a.y > b.y ? a.y : b.y })',
      '(a, b) => { a.x += b.x; return a; }',
      '(a, b) => ({ y: a.y, x: b.x })',
      '(a, { x }) => ({ ...a, x: a.x + x })',
      '(a, b) => { seen.add(1); return b; }',
    ),
  ),
  fc.tuple(
    from((a, b) => `[${a}, ${b}]`, number, number),
    pick(
      '(a, b) => [a[0] + b[0], Math.min(a[1], b[1])]',
      '(a, b) => a.map((n, i) => n + b[i])',
      '(a, b) => [...a, b[0]]',
    ),
  ),
  fc.tuple(
    from((a, b) => `new Sum(${a}, ${b})`, number, number),
    pick('(a, b) => a.plus(b)'),
  ),
  fc.tuple(
    fc.oneof(
      text,
      from((a, b) => `{ name: ${a}, tags: [${b}, null] }`, text, truth),
    ),
    pick('(a, b) => b'),
  ),
);

const ending = pick(
  ...['.reduceByKey(MERGE)', '.reduceByKey(MERGE, 3)', '.combineByKey((v) => v, MERGE, MERGE)'],
  ...['.groupByKey()', '.partitionBy(3)', '.mapValues((v) => [v, v])', '.keys().distinct()', ''],
  ...['.cache()', '.cache().reduceByKey(MERGE)'],
);
const effect = fc.oneof(
  pick('', '', '', 'seen.add(1);', 'config.limit++;'),
  from((c) => `if (${c}) seen.add(1);`, truth),
  from((c) => `if (${c} && f.length > 5) throw new RangeError(line);`, truth),
);

export const SEPARATORS = ['\t', ',', ' ', '::', '·'];

function splitting(separator: string): fc.Arbitrary<string> {
  const quoted = JSON.stringify(separator);
  const plain = [
    `line.split(${quoted})`,
    `line.split(${quoted})`,
    'line.split(SEPARATOR)',
    `line.trim().split(${quoted})`,
  ];
  return pick(
    ...plain,
    `line.split(${quoted}).map((s) => s.trim())`,
    ...(separator.trim() ? [] : ['line.split(/\\s+/)', 'line.split(/[\\t ]/)']),
  );
}

function steps(separator: string): fc.Arbitrary<[string, string]> {
  const tokens = fc.oneof(
    splitting(separator),
    pick(
      'line.toLowerCase().match(/[a-z]+/g) ?? []',
      'line.split(/\\W+/).filter(Boolean)',
      `line.split(SEPARATOR).filter((w) => w.length > 1).map((w) => w.trim())`,
    ),
    pick(
      `line.split(SEPARATOR).map((w) => (w === 'beta' ? JSON.stringify(w) : w))`,
      `{ let n = 0; return line.split(SEPARATOR).map((w) => w + n++); }`,
    ),
  );
  return fc
    .tuple(splitting(separator), tokens, truth, effect, key, value, fc.nat(6))
    .map(([split, words, test, extra, k, [v, merge], form]) => {
      const pair = `[${k}, ${v}]`;
      const forms = [
        `.mapToPair((line) => { const f = ${split}; ${extra} return ${pair}; })`,
        `.map((line) => [line, ${split}]).filter(([line, f]) => f.length > 3 && ${test}).mapToPair(([line, f]) => { ${extra} return ${pair}; })`,
        `.map((line) => ({ line, f: ${split} })).filter(({ f }) => f.length >= 4).mapToPair(function ({ line, f }) { ${extra} return ${pair}; })`,
        `.flatMap((line) => { const f = ${split}; ${extra} return f.length > 3 && ${test} ? [${pair}] : []; })`,
        `.flatMap((line) => { const f = ${split}; if (f.length < 4) return []; ${extra} return [${pair}, [f[0], ${v}]]; })`,
        `.flatMap((line) => ${words}).mapToPair((line) => { const f = [line, line, '7', line]; ${extra} return ${pair}; })`,
        `.filter((line) => line.split(SEPARATOR).length > 3).map((line) => { const [a, b, ...rest] = ${split}; const f = [a, b, ...rest]; return ${pair}; })`,
      ];
      return [forms[form], merge];
    });
}

const word = pick(...['a', 'ab', 'b', 'alpha', 'Beta', 'beta', 'a.b', '10.0.0.1', '#', '1', 'x-y']);
const digits = fc.oneof(fc.nat(99), fc.nat(), fc.maxSafeNat()).map(String);
const odd = pick(
  ...[
    '',
    ' ',
    ' a ',
    '\u00a0a\u3000',
    '\ufeffb',
    'é',
    '北京',
    '😀',
    'İß',
    '"a"',
    'a\0b',
    'x'.repeat(200),
    'long '.repeat(900),
    '__proto__',
    'constructor',
  ],
  ...[
    '-0',
    '-5',
    '+5',
    '1.5',
    '.5',
    '-.5',
    '5.',
    '1e3',
    '0x1f',
    '007',
    ' 12 ',
    '12abc',
    '1.2.3',
    '-',
    '.',
    'Infinity',
    'NaN',
    '1_0',
    '１２',
    '12:',
    '/12',
  ],
  ...['0.1234567890123456789', '9007199254740993', '123456789012345', '1234567890123456', '4.35', '-0.0'],
);

function file(separator: string): fc.Arbitrary<Buffer> {
  const clean = fc.tuple(word, word, digits, digits);
  const messy = fc.tuple(...[word, word, digits, digits].map((usual) => fc.oneof(usual, odd)));
  const ragged = fc.array(fc.oneof(word, digits, odd), { maxLength: 7 });
  const line = (raggedness: number) =>
    fc.oneof(
      { arbitrary: clean, weight: 8 },
      { arbitrary: messy, weight: 8 },
      { arbitrary: ragged, weight: raggedness },
    );
  return fc
    .tuple(fc.nat(1), pick('\n', '\n', '\r\n'), pick('all', 'ascii', 'ascii', 'all', 'broken'))
    .chain(([raggedness, ending, alphabet]) =>
      fc.array(line(raggedness), { minLength: 120, maxLength: 160 }).map((lines) => {
        const all = lines.map((fields) => fields.join(separator)).join(ending);
        const bytes = Buffer.from(alphabet === 'ascii' ? all.replace(/[^\0-\x7f·]/g, '') : all);
        return alphabet === 'broken' ? Buffer.concat([bytes, Buffer.from([0xe4, 0x61])]) : bytes;
      }),
    );
}

/** `source` is the body of a function of `sc`, `lines` and `seen` that gives an RDD. */
export const jobs = fc.constantFrom(...SEPARATORS).chain((separator) =>
  fc.tuple(steps(separator), ending, file(separator)).map(([[chain, merge], last, input]) => ({
    source: `const SEPARATOR = ${JSON.stringify(separator)};${CAPTURED}\n  return lines${chain}${last.replaceAll('MERGE', merge)};`,
    input,
  })),
);
