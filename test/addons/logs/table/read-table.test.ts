import { SparkContext } from 'kindling-rdd';
import { type Columns, column, readTable, type TableOptions } from 'kindling-rdd/logs';
import { afterAll, describe, expect, expectTypeOf, it } from 'vitest';
import { saved } from '../../../jobs/harness.js';

const sc = new SparkContext({ master: 'inline' });
afterAll(() => sc.stop());

const SCORES = { name: column.text(), score: column.number() };
const TRANSFERS = { time: column.time(), up: column.wholeNumber(), down: column.wholeNumber() };

/** The records' values, and what is said of each line. */
async function read(columns: Columns, text: string, options: Partial<TableOptions> = {}) {
  const table = await readTable(sc, saved(text), { columns, ...options });
  const records = (await table.records.collect()).map((record) => Object.values(record).join(' '));
  return {
    records,
    skipped: table.skipped().first.map(({ line, reason }) => `${line}: ${reason}`),
    notes: table.notes().first.map(({ line, message }) => `${line}: ${message}`),
  };
}

const said = (...starts: string[]) => starts.map((start) => expect.stringContaining(start));

it('gives typed records, and tells how each file was read', async () => {
  const [a, b] = [saved('n;Site;x\n;a.com;?\n'), saved('b.org\t?\t2\n')];
  const host = column.custom('a host', (text) => (text.includes('.') ? text.split('.') : undefined), {
    names: ['site'],
  });
  const table = await readTable(sc, [a, saved(''), b], {
    columns: { host, x: column.ignored(), n: column.optional(column.number()) },
  });
  const records = await table.records.collect();
  expectTypeOf(records).toEqualTypeOf<{ host: string[]; n: number | null }[]>();
  expect(records).toEqual([
    { host: ['a', 'com'], n: null },
    { host: ['b', 'org'], n: 2 },
  ]);
  expect(table.files).toMatchObject([
    { path: a, separator: ';', header: ['n', 'Site', 'x'] },
    { path: b, separator: '\t', header: undefined },
  ]);
});

describe('the top of a file', () => {
  it.each<[string, Columns, string, string[], string[], string[]]>([
    ['a damaged first record', SCORES, 'a,n/a\nb,1', ['b 1'], ["1: score 'n/a'"], []],
    ['a damaged record above a gap', TRANSFERS, '1,2\n\n3,4,5', ['3 4 5'], ['1: expected 3'], []],
    ['a damaged record above a header', TRANSFERS, '1,2,x\ntime,up,down\n3,4,5', ['3 4 5'], ["1: down 'x'"], []],
    ['a title without a gap', SCORES, 'Scores 2024\na\t1', ['a 1'], ['1: expected 2'], []],
    ['a title in the shape of a record', SCORES, 'Scores 2024\n\na 1\na 2', ['a 1', 'a 2'], [], ['--every-row']],
    ['a record above a gap', SCORES, 'a 1\n\nb 2\nc 3', ['a 1', 'b 2', 'c 3'], [], []],
    ['a record of missing values', TRANSFERS, 'x,N/A,null\n1,2,3', ['1 2 3'], ["1: time 'x'"], []],
    [
      'details in the shape of a record',
      SCORES,
      'Report\nRows,1\nname,score\nb,1',
      ['b 1'],
      [],
      ['1: left out', '2: left out'],
    ],
    ['a header of unknown names', TRANSFERS, 'zeit,auf,ab\n1,2,3', ['1 2 3'], [], ['1: taken as a header']],
    ['a header of some known names', TRANSFERS, 'down,zeit,up\n3,1,2', ['1 2 3'], [], ["time from 'zeit'"]],
    ['a header in a comment', TRANSFERS, '# time down up\n1\t3\t2', ['1 2 3'], [], []],
    ['a header over text alone', { a: column.text(), b: column.text() }, 'b,a\ny,x\nb,a\n', ['x y'], [], []],
    ['a header after the records of another file', SCORES, 'a,1\nName,Score\na,2', ['a 1', 'a 2'], [], []],
  ])('may be %s', async (_, columns, text, records, skipped, notes) => {
    expect(await read(columns, text)).toEqual({ records, skipped: said(...skipped), notes: said(...notes) });
  });

  it('must name each column that is read', async () => {
    await expect(read(TRANSFERS, 'time,up\n1,2')).rejects.toThrow(/:1: the header 'time,up' has no column named down/);
  });

  it('holds for the whole file, so a later header in another order is an error', async () => {
    await expect(read(TRANSFERS, 'time,up,down\n1,2,3\ntime,down,up\n1,3,2')).rejects.toThrow(
      /orders the columns otherwise/,
    );
  });
});

describe('a line break inside quotes', () => {
  it('is read, and the lines after it keep their numbers', async () => {
    expect(await read(SCORES, '"a ""x""\nb,9\nc",1\n"d,2\nbad\ne,3')).toEqual({
      records: ['a "x"\nb,9\nc 1', 'e 3'],
      skipped: said('4: a quote is not closed', '5: expected 2'),
      notes: [],
    });
  });

  it('is reported if the start of the file has none', async () => {
    const filler = `${'a'.repeat(999)},1\n`.repeat(70);
    expect((await read(SCORES, `${filler}"b\nc",2`)).skipped).toEqual(
      said('71: a quote is not closed', '72: a quote is closed'),
    );
  });
});

describe('a value with two meanings', () => {
  it('takes the one that others in its file show', async () => {
    const columns = { day: column.date(), n: column.number() };
    expect(await read(columns, '01/02/2024;1.234\n13/02/2024;0,5')).toEqual({
      records: ['2024-02-01 1234', '2024-02-13 0.5'],
      skipped: [],
      notes: [],
    });
  });

  it('is skipped if it is rare', async () => {
    expect((await read(SCORES, `${'a;1\n'.repeat(20)}b;1,234`)).skipped).toEqual(said("21: score '1,234' may be"));
  });

  it('may come of the separator', async () => {
    expect(await read(SCORES, 'team 1,50')).toMatchObject({ records: ['team 1 50'], notes: said('--sep') });
    expect(await read(SCORES, 'team 1,50', { separator: ' ' })).toMatchObject({ records: ['team 1.5'], notes: [] });
  });

  it('may be a comment', async () => {
    expect(await read(SCORES, '#a,1\nb,2')).toMatchObject({
      records: ['b 2'],
      notes: said('1: left out as a comment'),
    });
    expect((await read(SCORES, '#a,1\nb,2', { everyRow: true })).records).toEqual(['#a 1', 'b 2']);
  });
});

describe('a line that starts with #', () => {
  it.each(['#N/A', '#REF!', '#DIV/0!', '#NAME?', '"#VALUE!"', '#123', '#tag', '#ff0000', '########'])(
    'is counted as malformed if it is a row that starts with %s, wherever it stands',
    async (cell) => {
      for (const separator of [',', '\t', ' ']) {
        const text = `${cell},1,2\ntime,up,down\n3,4,5\n${cell},6,7`.replaceAll(',', separator);
        expect(await read(TRANSFERS, text)).toEqual({
          records: ['3 4 5'],
          skipped: said('1: time', '4: time'),
          notes: [],
        });
      }
    },
  );

  it('is read if it is an error value in a column of text', async () => {
    expect(await read(SCORES, '#N/A,1\nb,2')).toEqual({ records: ['#N/A 1', 'b 2'], skipped: [], notes: [] });
  });

  it('is no header if it has only error values', async () => {
    expect((await read(TRANSFERS, '#N/A,#N/A,#N/A\n1,2,3')).skipped).toEqual(said("1: time '#N/A'"));
  });

  it('is counted if it may be a record, even where every line is such', async () => {
    expect((await read(SCORES, '#a,1\n#b,2')).skipped).toEqual(said('1: may be a record', '2: may be a record'));
  });

  it('gets a note if it has cells, and none if it is prose or a directive', async () => {
    const text = '#Software: Export, beta 2\n#exported\n# by Ann, on Monday\n#####\na,1\n# of items,5\n#tag,many';
    expect(await read(SCORES, text)).toEqual({
      records: ['a 1'],
      skipped: [],
      notes: said('6: left out', '7: left out'),
    });
  });
});

it('reports a line of too many fields', async () => {
  expect((await read(SCORES, `a,1\n${','.repeat(100_001)}x`)).skipped).toEqual(said('more than 100000 fields'));
});

it.each<[object, string]>([
  [{ columns: {} }, 'there is no column'],
  [{ columns: { a: 'text' } }, 'a is not a column'],
  [{ alternatives: [{ name: column.text() }] }, 'must read just name, score'],
  [{ fields: ['name', 'points'] }, 'lacks score'],
  [{ separator: '' }, 'separator'],
  [{ dateOrder: 'us' }, "one of 'dmy'"],
  [{ timeZone: 'Mars' }, 'timeZone'],
])('refuses the options %j', async (options, words) => {
  await expect(read(SCORES, 'a 1', options)).rejects.toThrow(words);
});
