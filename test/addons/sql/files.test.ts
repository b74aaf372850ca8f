import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { folder, saved, session, valuesOf } from './session.js';

const spark = session();

describe('reading', () => {
  it('takes directories, globs and gzip, with a header in each file', async () => {
    saved('many/a.csv', 'k,v\na,1\n');
    saved('many/b.csv', 'k,v\nb,2\n');
    saved('many/_SUCCESS', 'x');
    const read = (path: string) => valuesOf(spark.read.option('header', true).csv(join(folder, path)).select('k'));
    expect(await read('many')).toEqual([['a'], ['b']]);
    saved('many/c.csv.gz', gzipSync('\nk,v\nc,3\n'));
    expect(await read('many/*.csv*')).toEqual([['a'], ['b'], ['c']]);
  });

  it('takes a path for what it is, whatever it holds', async () => {
    saved("k=v/it's a1.csv", 'wrong,file\n');
    const path = saved("k=v/it's [a]?.csv", 'right,file\n');
    expect(await valuesOf(spark.read.csv(path))).toEqual([['right', 'file']]);
  });

  it('decodes other encodings', async () => {
    const path = saved('gbk.csv', Buffer.from([0xb1, 0xb1, 0xbe, 0xa9, 0x2c, 0x31]));
    expect(await valuesOf(spark.read.option('encoding', 'GBK').csv(path))).toEqual([['北京', '1']]);
  });

  it('gives the same rows whether DuckDB or the tasks cut the lines', async () => {
    const plain = fc.constantFrom('', 'a', ' ', 'é b', '""', '"a,b"', '"\\""', '" "', '"a\\"b"', '#', "'", '\0');
    const field = fc.oneof(
      { arbitrary: plain, weight: 30 },
      fc.string({ unit: fc.constantFrom(...'a", \\\r\t'), maxLength: 4 }),
    );
    const lines = fc.array(fc.array(field, { maxLength: 5 }).map(String), { maxLength: 6 });
    let count = 0;
    await fc.assert(
      fc.asyncProperty(
        lines,
        fc.constantFrom('\n', '\r\n'),
        fc.constantFrom('\\', '"'),
        fc.boolean(),
        async (all, end, marker, header) => {
          const path = saved(`random-${count++}.csv`, all.join(end));
          const reader = () => spark.read.schema('a string, b string, c string').options({ escape: marker, header });
          // DuckDB is never given a file that may have comments.
          const [either, tasks] = [reader(), reader().option('comment', '~')].map((one) =>
            valuesOf(one.csv(path)).catch(() => 'refused'),
          );
          expect(await either).toEqual(await tasks);
        },
      ),
      { numRuns: 100 },
    );
  });

  it('notices an irregular line far into a file', async () => {
    const path = saved('late.csv', `${'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa,b\n'.repeat(40_000)}"open,c\nlast,d\n`);
    expect(await valuesOf(spark.read.csv(path).where('_c0 not like "a%"'))).toEqual([
      ['open,c', null],
      ['last', 'd'],
    ]);
  });

  it('opens nothing until an action, and refuses by name what it does not know', async () => {
    const missing = spark.read.csv(join(folder, 'missing.csv'));
    await expect(missing.count()).rejects.toThrow('Input path does not exist');
    expect(() => spark.read.option('multiLine', true).csv('a')).toThrow('The option multiLine');
    expect(() => spark.read.csv('s3://bucket/a')).toThrow('Only local files');
  });
});

describe('writing', () => {
  it('keeps every type and name through Parquet', async () => {
    const frame =
      spark.sql(`select 1Y \`a"b\`, 2L f0, 1.5F c, 1.25 d, date '2024-01-02' e, timestamp '2024-01-02 03:04:05' f,
      array(named_struct('x y', timestamp '2024-01-02', 'f0', map('k', 1))) g, cast(null as struct<z: int>) h`);
    const path = join(folder, "it's [parquet]");
    await frame.write.parquet(path);
    const back = spark.read.parquet(path);
    expect([await back.schema(), await back.collect()]).toEqual([await frame.schema(), await frame.collect()]);
  });

  it('puts the header first and keeps the order of a large result', async () => {
    const path = join(folder, 'ordered');
    await spark.sql('select id, id % 7 m from range(130000) order by id desc').write.option('header', true).csv(path);
    const lines = readFileSync(join(path, readdirSync(path).sort()[1]), 'utf8')
      .trimEnd()
      .split('\n');
    expect(lines.findIndex((line, i) => line !== (i === 0 ? 'id,m' : `${130000 - i},${(130000 - i) % 7}`))).toBe(-1);
  });

  it('heeds the mode, and may overwrite its own input', async () => {
    const path = join(folder, 'modes');
    const ids = async () => (await valuesOf(spark.read.json(path).orderBy('id'))).flat();
    await spark.range(1).write.json(path);
    await expect(spark.range(2).write.json(path)).rejects.toThrow('already exists');
    await spark.range(2).write.mode('ignore').json(path);
    await spark.range(5, 6).write.mode('append').json(path);
    expect(await ids()).toEqual([0, 5]);
    await spark.read.json(path).selectExpr('id + 1 id').write.mode('overwrite').json(path);
    expect(await ids()).toEqual([1, 6]);
  });

  it('leaves everything as it was when the query fails', async () => {
    const path = join(saved('atomic/out/part', 'old'), '..');
    const failing = spark.sql('select 1 / (id - 9000) from range(10000)');
    await expect(failing.write.mode('overwrite').csv(path)).rejects.toThrow('Division by zero');
    expect([readdirSync(join(path, '..')), readdirSync(path)]).toEqual([['out'], ['part']]);
  });
});
