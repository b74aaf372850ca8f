import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TaskContext } from '../../engine/index.js';
import { context, scratch, watch } from '../fixtures/contexts.js';

const sc = context('inline', { 'spark.task.maxFailures': 2 });

function contents(directory: string, decode: (bytes: Buffer) => unknown = String): Record<string, string> {
  const names = readdirSync(directory);
  return Object.fromEntries(names.map((name) => [name, String(decode(readFileSync(join(directory, name))))]));
}

test('a save makes a part file for each partition, empty ones too, and _SUCCESS', async () => {
  const out = join(scratch(), 'new', 'out');
  await sc.parallelize<unknown>([['a', [1, null]], { n: 1n }], 3).saveAsTextFile(out);
  expect(contents(out)).toEqual({
    _SUCCESS: '',
    'part-00000': '',
    'part-00001': '(a,(1,null))\n',
    'part-00002': '{"n":"1"}\n',
  });
});

test('gzip parts are valid for other programs, and textFile reads them back', async () => {
  const out = join(scratch(), 'out');
  const lines = Array.from('aé中', (letter) => letter.repeat(200_000));
  await sc
    .parallelize([lines, []], 2)
    .flatMap(Array.from<string>)
    .saveAsTextFile(out, 'gzip');
  expect(contents(out, (bytes) => (bytes.length > 0 ? gunzipSync(bytes) : 'no bytes'))).toEqual({
    _SUCCESS: 'no bytes',
    'part-00000.gz': `${lines.join('\n')}\n`,
    'part-00001.gz': '',
  });
  expect(await sc.textFile(out).collect()).toEqual(lines);
  await expect(sc.range(0, 1).saveAsTextFile(`${out}2`, 'zip' as 'gzip')).rejects.toThrow("only with 'gzip'");
});

test('a save refuses an existing path before any task runs, and leaves it alone', async () => {
  const out = scratch();
  writeFileSync(join(out, 'precious'), 'data');
  const { tasks } = await watch(sc, () => expect(sc.range(0, 3).saveAsTextFile(out)).rejects.toThrow('already exists'));
  expect([tasks, contents(out)]).toEqual([0, { precious: 'data' }]);
});

test('a path that appears while the job runs is not replaced', async () => {
  const parent = scratch();
  const out = join(parent, 'out');
  const racing = sc.range(0, 1).map(() => mkdirSync(out));
  await expect(racing.saveAsTextFile(out)).rejects.toThrow('already exists');
  expect([readdirSync(parent), readdirSync(out)]).toEqual([['out'], []]);
});

test('nothing is at the output path until the end, and a failed attempt adds nothing to it', async () => {
  const out = join(scratch(), 'out');
  const flaky = sc.range(0, 4, 1, 2).map((n) => {
    if (n === 3 && TaskContext.get()?.attemptNumber() === 0) throw new Error('once');
    return `${n} ${existsSync(out)}`;
  });
  await flaky.saveAsTextFile(out);
  expect(contents(out)).toEqual({
    _SUCCESS: '',
    'part-00000': '0 false\n1 false\n',
    'part-00001': '2 false\n3 false\n',
  });
});

test.for(['saveAsTextFile', 'saveAsObjectFile'] as const)('a failed or cancelled %s leaves nothing', async (save) => {
  const parent = scratch();
  const rdd = sc.parallelize(['1', '2', '{'], 3).map(JSON.parse);
  await expect(rdd[save](join(parent, 'out'))).rejects.toThrow('JSON');
  const cancelled = sc.range(0, 3, 1, 3)[save](join(parent, 'out'));
  sc.cancelAllJobs();
  await expect(cancelled).rejects.toThrow('cancelled');
  expect(readdirSync(parent)).toEqual([]);
});

test('a place that cannot be written to is named, for output and for temporary files', async () => {
  const file = join(scratch(), 'file');
  writeFileSync(file, '');
  await expect(sc.range(0, 3).saveAsTextFile(join(file, 'out'))).rejects.toThrow(`Cannot write to ${file}/out`);
  const homeless = context('inline', { 'spark.local.dir': file, 'kindling.memory': '1' });
  await expect(homeless.range(0, 3).distinct().count()).rejects.toThrow(/Cannot write to .*file.*spark\.local\.dir/);
  await expect(homeless.range(0, 3).saveAsTextFile(`${file}.out`)).rejects.toThrow(/spark\.local\.dir/);
});
