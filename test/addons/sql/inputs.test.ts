import { appendFileSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { Database } from '../../../engine/addons/sql/duckdb/database.js';
import { failing } from '../../fixtures/failing-fs.js';
import { folder, saved, session, valuesOf } from './session.js';

const spark = session({ 'kindling.maxLineSize': '200k', 'spark.log.level': 'OFF' });

describe('text', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

  it('is decoded as textFile does, but its encoding is not guessed', async () => {
    expect(await valuesOf(spark.read.csv(saved('marked.csv', utf16('é,1\r\n'))))).toEqual([['é', '1']]);
    expect(await valuesOf(spark.read.json(saved('marked.json.gz', gzipSync(utf16('{"a":"é"}')))))).toEqual([['é']]);
    const latin = saved('latin.gz', gzipSync(Buffer.from('café,1', 'latin1')));
    expect(await valuesOf(spark.read.option('encoding', 'latin1').csv(latin))).toEqual([['café', '1']]);
    expect(await valuesOf(spark.read.option('encoding', 'x-cp1252').text(latin))).toEqual([['café,1']]);
    const shifting = saved('shifting.csv', '\x1b$BF|K\\\x1b(B,1\n');
    expect(await valuesOf(spark.read.option('encoding', 'ISO-2022-JP').csv(shifting))).toEqual([['日本', '1']]);
    expect(await valuesOf(spark.read.text(latin))).toEqual([['caf\ufffd,1']]);
  });

  it('is found as textFile finds it', async () => {
    saved('run[1]/_temporary/0/a.csv', 'hidden,1\n');
    saved('run1/a.csv', 'other,1\n');
    const glob = join(dirname(saved('run[1]/a.csv', 'meant,1\n')), '**');
    expect(await valuesOf(spark.read.csv(glob))).toEqual([['meant', '1']]);
  });

  it.for([
    ['json', `${'['.repeat(50_000)}`, /more than 1000 levels/],
    ['json', `${'{"a":'.repeat(500)}1${'}'.repeat(500)}`, /more than 128 levels.*schema/],
    ['json', `"${'x'.repeat(300_000)}"`, /maxLineSize/],
    ['csv', `a,b\nc,${'x'.repeat(300_000)}\n`, /maxLineSize/],
    ['csv', ','.repeat(30_000), /20,480 columns/],
  ] as const)('past a limit is refused by its name (%#)', async ([format, text, message]) => {
    await expect(spark.read.format(format).load(saved('limit', text)).count()).rejects.toThrow(message);
  });

  it('may hold deep JSON in a column that is a string', async () => {
    const deep = `${'['.repeat(999)}"\\\\"${']'.repeat(999)}`;
    expect(await valuesOf(spark.read.schema('a string').json(saved('deep.json', `{"a":${deep}}`)))).toEqual([[deep]]);
  });

  it.for(['', '.gz'])('under headers that differ is refused, or gets a warning (csv%s)', async (suffix) => {
    const file = (text: string) => saved(`${text.slice(0, 3)}.csv${suffix}`, suffix ? gzipSync(text) : text);
    const read = (second: string) => valuesOf(spark.read.option('header', true).csv(file('a,b\n1,2'), file(second)));
    await expect(read('b,a\n4,3')).rejects.toThrow('The column b is at another place');
    const listener = vi.fn();
    spark.sparkContext.addListener(listener);
    expect((await read('a,c\n3,4')).flat()).toEqual(['1', '2', '3', '4']);
    spark.sparkContext.removeListener(listener);
    expect(listener).toHaveBeenCalledWith(expect.objectContaining({ message: expect.stringContaining('by position') }));
  });
});

describe('Parquet files that differ', () => {
  let count = 0;
  const together = async (...selects: string[]) => {
    const paths = selects.map(() => join(folder, `parquet-${count++}`));
    for (const [i, select] of selects.entries()) await spark.sql(`select ${select}`).write.parquet(paths[i]);
    return JSON.stringify(await valuesOf(spark.read.parquet(paths)), (_, value) =>
      value?.names ? value.values : value,
    );
  };

  it.for([
    ['1 a', '2.6D a', '[[1],[2.6]]'],
    ['1 a, 2 b', '4 b, 3 a, 5 c', '[[1,2,null],[3,4,5]]'],
    ['array(1.5) a', 'array(22.25) a', '[[[1.5]],[[22.25]]]'],
    ["named_struct('x', 1, 'y', 2) a", "named_struct('y', 2.5D, 'x', 3) a", '[[[1,2]],[[3,2.5]]]'],
  ])('are merged by name: %s, and %s', async ([first, second, rows]) => {
    expect((await together(first, second)).replace(/"([\d.]+?)0*"/g, '$1')).toBe(rows);
  });

  it.for([
    ['9007199254740993L a', '2.6D a'],
    ['1 a', "'x' a"],
    ["date '2024-01-02' a", "timestamp '2024-01-02 03:04:05' a"],
    ['cast(1 as decimal(38, 0)) a', 'cast(0.5 as decimal(38, 10)) a'],
    ['array(1) a', '1 a'],
  ])('are refused if a value might change: %s, and %s', async ([first, second]) => {
    await expect(together(first, second)).rejects.toThrow(/column a is .* in .*, but .* in /);
  });
});

describe('a file that rotates', () => {
  const rotations = {
    rename: (path: string) => {
      renameSync(path, `${path}.1`);
      writeFileSync(path, 'new,2\n');
    },
    append: (path: string) => appendFileSync(path, 'new,2\n'),
    copytruncate: (path: string) => writeFileSync(path, 'new,2\nnew,3\n'),
    compress: (path: string) => {
      writeFileSync(`${path}.1.gz`, gzipSync(readFileSync(path)));
      rmSync(path);
    },
  };
  const outcomes = { rename: /^old,1$/, append: /^old,1$/, copytruncate: /bytes have changed/, compress: /has gone/ };
  const outcomeOf = (rows: Promise<unknown[][]>) => rows.then(String, (error) => error.message);

  it.for(Object.keys(rotations) as (keyof typeof rotations)[])(
    'by %s gives its listed rows or says why not',
    async (way) => {
      for (const moment of ['between', 'during']) {
        const path = saved(`${way}/${moment}.csv`, 'old,1\n');
        const frame = spark.read.csv(path);
        await frame.schema();
        const { run } = Database.prototype;
        if (moment === 'between') rotations[way](path);
        else {
          vi.spyOn(Database.prototype, 'run').mockImplementationOnce(function (this: Database, sql) {
            rotations[way](path);
            return run.call(this, sql);
          });
        }
        expect(await outcomeOf(valuesOf(frame)), moment).toMatch(outcomes[way]);
        vi.restoreAllMocks();
      }
    },
  );

  it('is followed if it is Parquet, and is not missed once it is cached', async () => {
    const directory = join(folder, 'renamed');
    await spark.range(2).write.parquet(directory);
    const frame = spark.read.parquet(directory);
    await frame.count();
    renameSync(join(directory, readdirSync(directory).sort()[1]), join(directory, 'moved'));
    expect(await frame.cache().count()).toBe(2);
    rmSync(directory, { recursive: true });
    expect(await valuesOf(frame)).toEqual([[0], [1]]);
  });
});

describe('overwrite', () => {
  it('keeps both the old files and the new if the last rename fails', async () => {
    const old = saved('stuck/out/part', 'old');
    failing('renameSync', 'EIO', (path) => path.endsWith('synced'));
    const { message } = await spark
      .range(7, 8)
      .write.mode('overwrite')
      .csv(dirname(old))
      .catch((error) => error);
    expect(readFileSync(old, 'utf8')).toBe('old');
    expect(await valuesOf(spark.read.csv(/kept in (.*)\. Rename/.exec(message)?.[1] ?? message))).toEqual([['7']]);
  });

  it('refuses the working directory and those above it, through any link', async () => {
    const kept = saved('real/project/kept', 'kept');
    symlinkSync(join(folder, 'real'), join(folder, 'home'));
    symlinkSync(dirname(kept), join(folder, 'shortcut'));
    const cwd = vi.spyOn(process, 'cwd').mockReturnValue(dirname(kept));
    for (const path of ['home/project', 'home', 'shortcut/..']) {
      await expect(spark.range(1).write.mode('overwrite').csv(`${folder}/${path}`)).rejects.toThrow(
        'working directory',
      );
    }
    cwd.mockRestore();
    expect(readFileSync(kept, 'utf8')).toBe('kept');
  });

  it('refuses an input file, and a directory that merely holds one', async () => {
    const input = saved('raw/2024/a.csv', 'a,1\n');
    symlinkSync(input, join(folder, 'latest.csv'));
    const { write } = spark.read.csv(join(folder, 'latest.csv'));
    for (const path of [input, dirname(input), join(folder, 'raw')]) {
      await expect(write.mode('overwrite').csv(path)).rejects.toThrow('an input of the query');
    }
    const throughRdd = spark.createDataFrame(spark.sparkContext.textFile(input).map((line) => ({ line })));
    await expect(throughRdd.write.mode('overwrite').csv(dirname(input))).rejects.toThrow('an input of the query');
    expect(readFileSync(input, 'utf8')).toBe('a,1\n');
  });
});
