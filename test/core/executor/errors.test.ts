import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { type RDD, TaskContext, TaskError, TaskNotSerializableError } from '../../../engine/index.js';
import { context, rejection, scratch, watch } from '../../fixtures/contexts.js';

const sc = context('inline');

class BadLine extends Error {
  code = 'BAD';
}

function parse(line: string): [string, number] {
  if (line.includes('bad')) throw new BadLine('no good'); // the place
  return [line, 1];
}

const here = fileURLToPath(import.meta.url);
const place = `${here}:${readFileSync(here, 'utf8').split('// the place')[0].split('\n').length}:`;
const directory = scratch();
const text = Array.from({ length: 30_000 }, (_, i) => (i === 25_000 ? 'é\tbad\x1b[2J' : `line é ${i % 9}`)).join(
  '\r\n',
);
writeFileSync(join(directory, 'a.log'), text);
writeFileSync(join(directory, 'a.log.gz'), gzipSync(text));

describe.for([
  ['inline', sc],
  ['threads', context('local[2]')],
] as const)('on %s', ([, sc]) => {
  test.for(['a.log', 'a.log.gz'])(
    "a throw has its message, its cause, the user's line and the line of %s",
    async (name) => {
      const path = join(directory, name);
      const error = await rejection(sc.textFile(path, 3).mapToPair(parse).reduceByKey(Math.max).count());
      expect(error).toBeInstanceOf(TaskError);
      expect(error.cause).toBeInstanceOf(BadLine);
      expect(error.cause).toMatchObject({ message: 'no good', code: 'BAD' });
      expect(error.message).toContain(`no good\n  thrown at ${place}`);
      expect(error.message).toContain(`on ${path}:25001: é\tbad\\x1b[2J\n`);
    },
  );

  test('anything that is thrown comes back as a cause that can be printed', async () => {
    const thrown = async (make: () => unknown): Promise<Error> =>
      rejection(sc.range(0, 1).foreach(() => Promise.reject(make())));
    expect(await thrown(() => 'text')).toMatchObject({ cause: 'text', message: expect.stringMatching(/^text\n/) });
    expect((await thrown(() => null)).cause).toBeNull();
    expect((await thrown(() => ({ status: 4 }))).cause).toEqual({ status: 4 });
    expect(inspect(await thrown(() => atob('@')))).toContain('InvalidCharacterError');
    const withMethod = await thrown(() => Object.assign(new RangeError('far'), { code: 'FAR', retry() {} }));
    expect(withMethod.cause).toBeInstanceOf(RangeError);
    expect(withMethod.cause).toMatchObject({ message: 'far', code: 'FAR' });
  });
});

test.for<[string, (lines: RDD<string>) => Promise<unknown>]>([
  ['foreach', (lines) => lines.foreach(parse)],
  ['reduce', (lines) => lines.reduce((_, line) => parse(line)[0])],
  ['mapPartitions', (lines) => lines.mapPartitions((all) => Array.from(all, parse)).count()],
  ['a union', (lines) => sc.parallelize(['x']).union(lines).coalesce(1).map(parse).count()],
  ['zipWithIndex', (lines) => lines.zipWithIndex().foreach(([line]) => parse(line))],
  ['a sort', (lines) => lines.sortBy(parse).first()],
])('the input line is named after %s too', async ([, action]) => {
  await expect(action(sc.textFile(join(directory, 'a.log')))).rejects.toThrow('a.log:25001: é\tbad');
});

test('no input line is blamed where the record may have come from another', async () => {
  const [path, other] = [join(directory, 'short.log'), join(directory, 'other.log')];
  writeFileSync(path, 'bad\nfine\n');
  writeFileSync(other, 'fine\nfine\n');
  const lines = sc.textFile(path, 1);
  const zipped = lines.zip(sc.textFile(other, 1)).keys();
  for (const later of [lines.repartition(1), lines.glom().flatMap(Array.from<string>), zipped]) {
    expect((await rejection(later.map(parse).count())).message).not.toContain('fine');
  }
});

test('each of two zipped files knows its own line', async () => {
  const paths = ['a.log', 'b.log'].map((name) => join(directory, name));
  writeFileSync(paths[1], text);
  const [a, b] = paths.map((path) => sc.textFile(path, 1));
  const file = () => TaskContext.get()?.inputPosition().file;
  await expect(a.map(parse).zip(b).count()).rejects.toThrow('a.log:25001');
  expect(await a.map(file).zip(b.map(file)).distinct().collect()).toEqual([paths]);
});

test('what cannot be shipped rejects the action before any task runs, even in its last stage', async () => {
  const config = { db: { pending: Promise.resolve() } };
  const shuffled = sc.range(0, 4).repartition(2);
  for (const fn of [() => config.db.pending, () => sc.appName, () => shuffled.id()]) {
    const { result, tasks } = await watch(sc, () => rejection(shuffled.map<unknown>(fn).count()));
    expect([result instanceof TaskNotSerializableError, tasks]).toEqual([true, 0]);
  }
  await expect(shuffled.map(() => String(config.db.pending)).count()).rejects.toThrow('config -> db.pending');
});

test('a record that cannot be sent is refused with the same kind of error', async () => {
  const functions = sc.range(0, 1).map(() => ({ run() {} }));
  await expect(functions.collect()).rejects.toThrow(TaskNotSerializableError);
  await expect(sc.parallelize([() => 1]).count()).rejects.toThrow(TaskNotSerializableError);
});

test('a promise where a value is needed is an error that points to mapPartitions', async () => {
  const late = (() => Promise.reject(new Error('late'))) as () => never;
  const numbers = sc.range(0, 4, 1, 1);
  const pairs = numbers.keyBy(Boolean);
  const rdds: RDD<unknown>[] = [
    ...[numbers.map(late), numbers.filter(late), numbers.flatMap(late), numbers.sortBy(late), pairs.mapValues(late)],
    ...[pairs.reduceByKey(late), pairs.foldByKey(0, late), pairs.combineByKey(late, late, late)],
  ];
  for (const rdd of rdds) await expect(rdd.count()).rejects.toThrow('Await inside mapPartitions');
  await expect(numbers.reduce(late)).rejects.toThrow('Await inside mapPartitions');
  await expect(numbers.fold(0, late)).rejects.toThrow('Await inside mapPartitions');
});

test('a task that stops early or fails still runs its finally blocks and completion listeners', async () => {
  const log = join(scratch(), 'log');
  function* endless(): Generator<string> {
    TaskContext.get()?.addTaskCompletionListener(() => writeFileSync(log, 'L', { flag: 'a' }));
    try {
      for (;;) yield 'bad';
    } finally {
      writeFileSync(log, 'F', { flag: 'a' });
    }
  }
  async function* waiting(): AsyncGenerator<string> {
    yield* endless();
  }
  const one = sc.range(0, 1, 1, 1);
  for (const rdd of [one.mapPartitions(endless), one.mapPartitions(waiting), one.flatMap(endless)]) {
    writeFileSync(log, '');
    await rdd.first();
    await rejection(rdd.map(parse).count());
    expect(readFileSync(log, 'utf8')).toBe('FLFL');
  }
});

test('a task may add to an accumulator, but not read it', async () => {
  const total = sc.accumulator(0);
  await expect(sc.range(0, 1).foreach(() => total.value)).rejects.toThrow('can only add to an accumulator');
});

test('pipe reports a program that is missing or fails, and an error in its input', async () => {
  const lines = sc.parallelize(['bad'], 1);
  await expect(lines.pipe('no-such-program').count()).rejects.toThrow('could not be started');
  await expect(lines.pipe(['sh', '-c', 'exit 3']).count()).rejects.toThrow('exited with status 3');
  await expect(lines.map(parse).pipe('cat').count()).rejects.toThrow('no good');
});
