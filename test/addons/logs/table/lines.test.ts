import fc from 'fast-check';
import { KindlingError } from 'kindling-rdd';
import { column } from 'kindling-rdd/logs';
import { expect, it } from 'vitest';
import { survey } from '../../../../engine/addons/logs/table/layout.js';
import { schemaOf } from '../../../../engine/addons/logs/table/options.js';
import { quickParser } from '../../../../engine/addons/logs/table/quick.js';
import { SEPARATORS, splitFields } from '../../../../engine/addons/logs/table/split.js';
import { tolerantParser } from '../../../../engine/addons/logs/table/tolerant.js';

const schema = schemaOf({
  columns: {
    name: column.text(),
    other: column.ignored(),
    time: column.time(),
    amount: column.number(),
    day: column.date(),
  },
});
const RECORD = ['a', 'b', '1706706309', '1', '2024-01-31'];

const parsers = SEPARATORS.map((separator) => {
  const { layout } = survey('file', [RECORD.join(separator)], schema);
  return { separator, quick: quickParser(layout), tolerant: tolerantParser(layout, schema) };
});
const parser = fc.constantFrom(...parsers);

const PIECES = [
  ...'\t ,;|"\\#=-.:/019Te(é\u0301\u00a0\ud800\0',
  '""',
  'Total',
  'Jan',
  'name',
  'time',
  'sep=',
  '// ',
  '---',
];
const junk = (maxLength: number) => fc.string({ unit: fc.constantFrom(...PIECES), maxLength });
/** A record's fields, a few of them damaged. */
const fields = fc.tuple(
  ...RECORD.map((field) => fc.oneof({ weight: 4, arbitrary: fc.constant(field) }, { weight: 1, arbitrary: junk(4) })),
);

it('never throws, and takes a line quickly only as it would with care', () => {
  let quickOnes = 0;
  const property = fc.property(parser, fc.oneof(fields, fc.array(junk(8))), ({ separator, quick, tolerant }, parts) => {
    const line = parts.join(separator);
    const [record, verdict] = [quick(line), tolerant(line)];
    if (record) expect(verdict).toEqual({ record });
    if (record) quickOnes++;
  });
  fc.assert(property, { numRuns: 600 });
  expect(quickOnes).toBeGreaterThan(60);
});

it('finds a layout for any lines, or says why there is none', () => {
  const line = fc
    .tuple(parser, fc.oneof(fields, fc.array(junk(4))))
    .map(([{ separator }, parts]) => parts.join(separator));
  const property = fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
    try {
      survey('file', lines, schema);
    } catch (error) {
      expect(error).toBeInstanceOf(KindlingError);
    }
  });
  fc.assert(property, { numRuns: 100 });
});

it('splits whatever was quoted, with doubled or escaped quotes', () => {
  const property = fc.property(parser, fc.array(junk(6), { minLength: 1 }), ({ separator }, parts) => {
    const texts = parts.map((part) => (separator === ' ' ? part.replaceAll('\t', '') : part).trim());
    expect(splitFields(texts.map((text) => `"${text.replaceAll('"', '""')}"`).join(separator), separator)).toEqual(
      texts,
    );
  });
  fc.assert(property, { numRuns: 100 });
  expect(splitFields('"a\\"b",="007",5" disk', ',')).toEqual(['a"b', '007', '5" disk']);
});

/**
 * The only patterns that may see a long text. Each is one class, or anchored with no two repeats that can take the same
 * character, or of a bounded length. Any other sees at most 100 characters, on which its work is bounded.
 */
const LINEAR = [
  /^\^?(?:\[(?:[^\\\]]|\\.)+\]|\\d| )[+*]?\$?$/,
  ...[
    /^\s*(?:"?#|\/\/\s)/,
    /^\s*"?#\S/,
    /^\s*(?:#|\/\/) *(?:fields: *)?/,
    /^"?sep=([^"])"?[\s,;]*$/,
    /---|===/,
    /\\(["\\])/,
    /^[a-z]{3}|:/,
    /[\u0300-\u036f]|[\u1100-\u11ff]|[\u3099-\u309a]/,
    /\p{M}{30}/u,
  ].map(({ source }) => ({ test: (other: string) => other === source })),
];

/** Counts the characters that string methods and patterns pass over. */
function stepsOf(work: () => void): { steps: number; patterns: Set<string> } {
  const tally = { steps: 0, patterns: new Set<string>() };
  type Cost = (self: string, args: unknown[], result: unknown) => number;
  const whole: Cost = (self) => self.length;
  const costs: [object, string, Cost][] = [
    [
      String.prototype,
      'indexOf',
      (self, [, from], at) => (Number(at) < 0 ? self.length : Number(at)) - Number(from ?? 0),
    ],
    [String.prototype, 'slice', (_, __, part) => String(part).length],
    ...['charAt', 'startsWith', 'endsWith'].map((name): [object, string, Cost] => [String.prototype, name, () => 1]),
    ...['includes', 'trim', 'normalize', 'toLowerCase'].map((name): [object, string, Cost] => [
      String.prototype,
      name,
      whole,
    ]),
    ...['split', 'replace'].map((name): [object, string, Cost] => [
      String.prototype,
      name,
      (self, [by]) => noted(by, self),
    ]),
    ...['test', 'exec'].map((name): [object, string, Cost] => [
      RegExp.prototype,
      name,
      (self, [text]) => noted(self, String(text)),
    ]),
  ];
  function noted(pattern: unknown, text: string): number {
    if (pattern instanceof RegExp && text.length > 100) tally.patterns.add(pattern.source);
    return text.length;
  }
  let depth = 0;
  const originals = costs.map(([holder, name]) => Reflect.get(holder, name));
  for (const [i, [holder, name, cost]] of costs.entries()) {
    Reflect.set(holder, name, function (this: string, ...args: unknown[]) {
      depth++;
      const result = originals[i].apply(this, args);
      // split and replace call exec themselves.
      if (--depth === 0) tally.steps += 1 + cost(this, args, result);
      return result;
    });
  }
  try {
    work();
  } finally {
    for (const [i, [holder, name]] of costs.entries()) Reflect.set(holder, name, originals[i]);
  }
  return tally;
}

it('takes steps in proportion to the length of a line, however it repeats itself', () => {
  const property = fc.property(
    parser,
    fields,
    fc.nat(4),
    junk(3),
    ({ separator, quick, tolerant }, parts, place, unit) => {
      const line = parts.with(place, parts[place] + unit.repeat(1000) + parts[place]).join(separator);
      const { steps, patterns } = stepsOf(() => void [quick(line), tolerant(line)]);
      expect(steps).toBeGreaterThan(0);
      expect(steps).toBeLessThan(2000 + 100 * line.length);
      expect([...patterns].filter((source) => !LINEAR.some((form) => form.test(source)))).toEqual([]);
    },
  );
  fc.assert(property, { numRuns: 150 });
});
