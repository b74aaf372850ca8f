import { KindlingError } from 'kindling-rdd';
import { ArrayType, type Column, col, type DataFrame, IntegerType, lit, not } from 'kindling-rdd/sql';
import { describe, expect, it } from 'vitest';
import { expressionOf } from '../../../engine/addons/sql/cluster/expressions.js';
import { checkExtentForCluster } from '../../../engine/addons/sql/syntax/extent.js';
import { session, valuesOf } from './session.js';

const spark = session();

const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));
const wrapped = <T>(count: number, core: T, wrap: (inner: T, i: number) => T): T =>
  times(count, (i) => i).reduce(wrap, core);
const select = (expression: string): DataFrame => spark.sql(`select ${expression} from range(1, 3)`);
const firstColumn = async (frame: DataFrame) => (await valuesOf(frame)).map(([value]) => value);

describe('a long flat chain', () => {
  it.each<[string, () => DataFrame, unknown[]]>([
    ['OR', () => spark.range(4).where(times(2000, (i) => `id = ${2 * i}`).join(' or ')), [0, 2]],
    ['AND', () => spark.range(598, 602).where(times(600, (i) => `id <> ${i}`).join(' and ')), [600, 601]],
    ['OR with a null', () => select(`null or ${times(99, () => 'id = 1').join(' or ')}`), [true, null]],
    ['OR that guards', () => select(`id = 1 or ${times(40, () => '1 / (id - 1) = 9').join(' or ')}`), [true, false]],
    ['+ and -', () => select(`0${' + id - 1'.repeat(1000)}`), [0, 1000]],
    ['decimals', () => select(`id${' + 0.25'.repeat(200)}`), [51, 52]],
    ['doubles, in order', () => select(`1e16${' + id'.repeat(100)}`), [1e16, 1e16 + 200]],
    ['||', () => select(`''${" || id || '-'".repeat(500)}`), ['1-'.repeat(500), '2-'.repeat(500)]],
    ['UNION ALL', () => spark.sql(`select sum(a) from (${times(400, () => 'select 1 a').join(' union all ')})`), [400]],
    ['unions that widen', () => spark.sql('select 1 union all select 2 union all select 0.5 order by 1'), [0.5, 1, 2]],
    [
      'Column.or',
      () =>
        spark.range(3).where(
          wrapped(2000, lit(false), (c, i) =>
            col('id')
              .equalTo(i + 2)
              .or(c),
          ),
        ),
      [2],
    ],
    ['filter', () => wrapped(300, spark.range(302), (frame, i) => frame.filter(col('id').notEqual(i))), [300, 301]],
    [
      'withColumn',
      () =>
        wrapped(200, spark.range(2), (frame, i) => frame.withColumn(`c${i}`, col('id').plus(i)))
          .withColumn('last', col('c199').plus(col('c1')))
          .select('last'),
      [200, 202],
    ],
  ])('of %s gives its result', async (_, frame, expected) => {
    expect(await firstColumn(frame())).toEqual(expected);
  });

  it('of 20,000 terms is named as Spark names it', async () => {
    for (const [operator, term] of [
      ['OR', 'true'],
      ['+', 'id'],
    ]) {
      const [name] = await select(times(20_000, () => term).join(` ${operator} `)).columns();
      expect(name === wrapped(19_999, term, (left) => `(${left} ${operator} ${term})`)).toBe(true);
    }
  });

  it('fails where a sum overflows on the way', async () => {
    await expect(select(`2147483600${' + int(id)'.repeat(60)}${' - 2'.repeat(60)}`).collect()).rejects.toThrow(
      /overflow/i,
    );
  });

  it('may start with a key of GROUP BY', async () => {
    const key = times(50, () => 'id').join(' + ');
    expect(await firstColumn(spark.sql(`select ${key} + 1 from range(1, 2) group by ${key}`))).toEqual([51]);
  });

  it('of OR goes to a cluster as a shallow tree, and any other is refused', () => {
    const chain = (link: (left: Column) => Column) => wrapped(5000, col('id'), link);
    const depthOf = (part: unknown): number =>
      typeof part === 'object' && part !== null ? 1 + Math.max(0, ...Object.values(part).map(depthOf)) : 0;
    const either = chain((left) => left.or(true));
    checkExtentForCluster(spark.range(1).where(either).plan);
    expect(depthOf(expressionOf(either.node))).toBeLessThan(50);
    expect(() => checkExtentForCluster(spark.range(1).select(chain((left) => left.plus(1))).plan)).toThrow(
      '1024 levels',
    );
  });
});

describe('nesting', () => {
  const nested = (count: number, open: string, core: string, close = '') =>
    open.repeat(count) + core + close.repeat(count);
  const cycle: unknown[] = [];
  cycle.push(cycle);

  it.each<[string, () => DataFrame, unknown[]]>([
    ['parentheses', () => select(nested(250, '(', 'id', ')')), [1, 2]],
    ['calls', () => select(nested(250, 'abs(', 'id', ')')), [1, 2]],
    ['BETWEEN', () => select(nested(30, 'if(', 'id', ' between 0 and 1, 1, 2)')), [1, 2]],
    [
      'aliases that double',
      () => select(`id a0, ${times(25, (i) => `a${i} + a${i} a${i + 1}`)}`).select('a25'),
      [2 ** 25, 2 ** 26],
    ],
  ])('of %s works within the limit', async (_, frame, expected) => {
    expect(await firstColumn(frame())).toEqual(expected);
  });

  it.each<[string, () => DataFrame, string]>([
    ['parentheses', () => select(nested(20_000, '(', '1', ')')), '256 levels'],
    ['NOT', () => select(nested(5000, 'not ', 'true')), '256 levels'],
    ['signs', () => select(nested(5000, '- ', 'id')), '256 levels'],
    ['CASE', () => select(nested(5000, 'case when true then ', '1', ' end')), '256 levels'],
    ['subscripts', () => select(nested(5000, 'a[', '1', ']')), '256 levels'],
    ['casts', () => select(`id${'::int'.repeat(5000)}`), '256 levels'],
    ['tables', () => spark.sql(nested(5000, 'select * from (', 'select 1', ')')), '256 levels'],
    ['Columns', () => spark.range(1).where(wrapped(5000, lit(true), (inner) => not(inner))), '256 levels'],
    ['a parameter', () => spark.sql('select ?', [cycle]), '256 levels'],
    ['a regular expression', () => select(`'a' rlike '${nested(5000, '(', 'a', ')')}'`), '256 levels'],
    ['a JSON path', () => select(`get_json_object('1', '$${'.a'.repeat(5000)}')`), '256 levels'],
    ['a type name', () => select(`cast(null as ${nested(200, 'array<', 'int', '>')})`), '128 levels'],
    [
      'a type',
      () => select('id').select(lit(null).cast(wrapped(5000, IntegerType, (type) => ArrayType(type)))),
      '128 levels',
    ],
    ['a record', () => spark.createDataFrame([cycle]), '128 levels'],
    ['lambdas', () => select(nested(30, 'transform(array(1), x -> ', 'x', ')')), '20 levels'],
    ['subqueries', () => select(nested(30, '(select ', '1', ')')), '16 levels'],
    ['steps', () => wrapped(2000, spark.range(1), (frame) => frame.limit(1)), '1500 levels'],
    ['a union with itself', () => wrapped(40, spark.range(1), (frame) => frame.union(frame)), '1000000 times'],
    ['cubes', () => spark.sql(`select 1 from range(1) group by ${times(30, () => 'cube(id)')}`), '4096 sets'],
    ['a date pattern', () => select(`date_format(now(), '${'Q '.repeat(5000)}')`), '1000 characters'],
  ])('of %s is refused by name beyond it', async (_, frame, limit) => {
    const error = await (async () => frame().collect())().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(KindlingError);
    expect(error.message).toContain(limit);
  });
});
