import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SparkContext, TaskContext } from 'kindling-rdd';
import { afterAll, describe, expect, test } from 'vitest';

const directory = mkdtempSync(join(tmpdir(), 'specialisation-'));
const settings = { master: 'inline', 'kindling.compile.minSize': 0 };
const sc = new SparkContext(settings);
const plain = new SparkContext({ ...settings, 'kindling.compile': false });
afterAll(async () => {
  await Promise.all([sc.stop(), plain.stop()]);
  rmSync(directory, { recursive: true });
});

let files = 0;
function fileOf(lines: string[]) {
  const path = join(directory, `${files++}.log`);
  writeFileSync(path, lines.join('\n'));
  return path;
}

const rows = (separator: string, count = 400) =>
  Array.from({ length: count }, (_, i) =>
    [1454300000000 + i * 9e6, `host-${i % 7}`, i * 3, `/a/${i % 5}?q`].join(separator),
  );

/** Runs the job with the compiler and without, and gives what the compiler reported. */
async function run(lines: string[], job, context = sc) {
  const path = fileOf(lines);
  const reports = [];
  const listener = ({ specialisations = [] }) => reports.push(...specialisations);
  context.engine.listeners.add(listener);
  const result = await job(context.textFile(path, 1), context).collect();
  context.engine.listeners.delete(listener);
  expect(result).toEqual(await job(plain.textFile(path, 1), plain).collect());
  return { ...reports[0], reports, result };
}

class Hit {
  constructor(
    readonly count: number,
    readonly bytes: number,
  ) {}

  plus(other: Hit) {
    return new Hit(this.count + other.count, this.bytes + other.bytes);
  }
}

const columns = { host: 1, bytes: 2 };
const sum = (a, b) => a + b;
function parse(line: string) {
  const parts = line.trim().split(/\s+/);
  if (parts.length < 4) return null;
  return { host: parts[columns.host], bytes: Number.parseInt(parts[columns.bytes], 10) };
}

describe('ordinary spellings are specialised from the line to the merge', () => {
  test.each([
    [
      'indexes',
      '\t',
      (lines) => lines.mapToPair((line) => [line.split('\t')[1], +line.split('\t')[2]]).reduceByKey(sum),
    ],
    [
      'a long separator',
      ' | ',
      (lines) =>
        lines
          .map((line) => line.split(' | '))
          .mapToPair(([, host, n]) => [host, Number(n)])
          .reduceByKey(Math.max),
    ],
    [
      'a helper that may refuse',
      '  ',
      (lines) =>
        lines
          .map(parse)
          .filter(Boolean)
          .mapToPair((hit) => [hit.host, hit.bytes])
          .reduceByKey(sum),
    ],
    [
      'a class',
      ';',
      (lines) =>
        lines
          .mapToPair((line) => {
            const [, host, n] = line.split(';');
            return [host, new Hit(1, +n)];
          })
          .reduceByKey((a, b) => a.plus(b)),
    ],
    [
      'a tuple key with a part of a field',
      ',',
      (lines) =>
        lines
          .map((line) => line.split(','))
          .mapToPair((f) => [[f[1], f[3].split('?')[0]], 1])
          .reduceByKey(sum),
    ],
    [
      'a joined key',
      ',',
      (lines) =>
        lines
          .map((line) => line.split(','))
          .mapToPair((f) => [`${f[1]}_${f[0].slice(0, 5)}`, 1])
          .foldByKey(0, sum),
    ],
    [
      'an hour as the key',
      ',',
      (lines) => lines.mapToPair((line) => [new Date(+line.split(',')[0]).getUTCHours(), 1]).reduceByKey(sum),
    ],
    [
      'keyBy and mapValues',
      ',',
      (lines) =>
        lines
          .map((line) => line.split(','))
          .keyBy((f) => f[1])
          .mapValues((f) => [+f[2], 1])
          .reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]]),
    ],
    [
      'words',
      ' ',
      (lines) =>
        lines
          .flatMap((line) =>
            line
              .toLowerCase()
              .split(/\W+/)
              .filter((word) => word !== ''),
          )
          .mapToPair((word) => [word, 1])
          .reduceByKey(sum),
    ],
    [
      'pairs from a flatMap',
      ' ',
      (lines) => lines.flatMapToPair((line) => line.split(' ').map((word) => [word, 1])).reduceByKey(sum),
    ],
  ])('%s', async (_, separator, job) => {
    const { summary, reports } = await run(rows(separator), job);
    expect(summary).toMatch(/^specialised [^;]*, the shuffle write, its merge function \(39\d of 400 lines fitted\)$/);
    expect(reports[1].summary).toBe('specialised the merge function');
  });
});

test('lines in other scripts are split at white space without leaving the loop', async () => {
  const lines = rows(' ').map((line) => `${line} 北京  é`);
  const { summary, result } = await run(lines, (text) =>
    text.mapToPair((line) => [line.split(/\s+/, 5)[4], 1]).reduceByKey(sum),
  );
  expect(summary).toContain('its merge function (399 of 400 lines fitted)');
  expect(result).toEqual([['北京', 400]]);
});

test('a step that is not understood runs as it is, after those that are, and the report says why', async () => {
  const { summary } = await run(rows('\t'), (lines) =>
    lines.map((line) => line.split('\t')[2]).mapToPair((text) => [JSON.parse(text), 1]),
  );
  expect(summary).toMatch(/^specialised map; not mapToPair, which uses JSON /);
});

test('the report says why a stage was left alone', async () => {
  const job = (lines) => lines.map((line) => line.length);
  const usual = new SparkContext({ master: 'inline' });
  expect((await run(rows(','), job, usual)).summary).toContain('smaller than kindling.compile.minSize');
  await usual.stop();
  expect((await run(rows(','), job, plain)).summary).toContain('kindling.compile is false');
  expect((await run(rows(','), (lines) => job(lines.cache()))).summary).toContain('do not follow a textFile');
});

test("the user's strings reach generated code only as data", async () => {
  const hostile = '"); process.exit(7); //';
  const { code, result } = await run(rows(','), (lines) =>
    lines.filter((line) => !line.includes(hostile)).mapToPair((line) => [line.split(',')[1] + hostile, hostile]),
  );
  expect(code).toContain('function lines');
  expect(code).not.toContain('process.exit');
  expect(result[9]).toEqual([`host-2${hostile}`, hostile]);
});

test('an accumulator counts each line once, whether or not the rest of the line fits', async () => {
  const lines = rows(',').map((line, i) => (i % 3 === 0 ? line.replace('host', 'json') : line));
  const seen = sc.accumulator(0);
  const summaries = [];
  sc.engine.listeners.add(({ specialisations = [] }) => summaries.push(...specialisations));
  const count = await sc
    .textFile(fileOf(lines), 1)
    .map((line) => {
      seen.add(1);
      return line.includes('json') ? JSON.stringify(line) : line;
    })
    .count();
  expect([count, seen.value]).toEqual([400, 400]);
  expect(summaries[0].summary).toContain('(265 of 400 lines fitted)');
});

test('a word that does not fit repeats none of the words before it', async () => {
  const lines = rows(' ').map((line, i) => (i % 10 === 9 ? `${line} {} tail` : line));
  const { summary, result } = await run(lines, (text) =>
    text
      .flatMap((line) => line.split(' '))
      .mapToPair((word) => [word === '{}' ? typeof JSON.parse(word) : word[0], 1])
      .reduceByKey(sum),
  );
  expect(summary).toContain('the shuffle write');
  expect(new Map(result).get('h')).toBe(400);
});

describe('steps that share captured state see it as they do without the compiler', () => {
  test.each([
    [
      'a step reads what a later one changes',
      (lines) => {
        const previous = { field: '' };
        return lines
          .flatMap((line) => line.split(','))
          .map((field) => `${previous.field}>${field}`)
          .map((step) => {
            previous.field = step.split('>')[1];
            return step;
          });
      },
    ],
    [
      'the function for each field changes what a later step reads, on a rare branch',
      (lines) => {
        const rare = { count: 0 };
        return lines
          .flatMap((line) => line.split(',').map((field) => (field === '300' ? `${rare.count++}` : field)))
          .mapToPair((field) => [field, rare.count])
          .groupByKey(1);
      },
    ],
    [
      'the records of a line hold one object',
      (lines) =>
        lines
          .flatMap((line) => {
            const place = { n: 0 };
            return line.split(',').map((field) => [field, place]);
          })
          .mapPartitions((pairs) => Array.from(pairs, ([, place]) => place.n++)),
    ],
    [
      'match rewinds a pattern that a later step moves',
      (lines) => {
        const digits = /\d+/g;
        return lines.map((line) => line.match(digits).length).map(() => digits.exec('1 2 3')?.[0]);
      },
    ],
    [
      'a step catches what an accumulator throws',
      (lines, context) => {
        const total = context.accumulator(0);
        return lines.map((line) => {
          try {
            total.add(line);
            return 'added';
          } catch {
            return 'refused';
          }
        });
      },
    ],
  ])('%s', async (_, job) => {
    expect((await run(rows(','), job)).result.length).toBeGreaterThan(0);
  });

  test('a captured list of stop words leaves a word count specialised', async () => {
    const stop = new Set(['host-1']);
    const count = (words) => words.mapToPair((word) => [word, 1]).reduceByKey(sum);
    for (const job of [
      (lines) => count(lines.flatMap((line) => line.split(',').filter((word) => !stop.has(word)))),
      (lines) => count(lines.flatMap((line) => line.split(',').filter(Boolean)).filter((word) => !stop.has(word))),
    ]) {
      expect((await run(rows(','), job)).summary).toMatch(/its merge function \(39\d of 400/);
    }
  });
});

test('a later step still knows its line, past the first chunk', async () => {
  const { summary, result } = await run(rows(',', 4000), (lines) =>
    lines
      .map((line) => +line.split(',')[2])
      .filter((n) => n === 11_997)
      .map(() => TaskContext.get().inputPosition().lineNumber()),
  );
  expect(summary).toMatch(/^specialised map, filter/);
  expect(result).toEqual([4000]);
});

test('the compiler steps aside when few lines fit', async () => {
  const lines = rows(',', 5000).map((line, i) => (i % 4 === 0 ? line : `"${i}"`));
  const { summary } = await run(lines, (text) =>
    text.map((line) => (line[0] === '"' ? JSON.parse(line) : line.split(',')[1])),
  );
  expect(summary).toContain('too few lines fitted');
});
