import { execFileSync, spawn } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineLimit } from '../../engine/io/line-limit.js';
import { context, scratch } from '../fixtures/contexts.js';

const sc = context('inline', { 'kindling.maxLineSize': '100k' });
const TOO_LONG = /line of more than 100 KB.*kindling\.maxLineSize/;

function fileOf(bytes: Buffer | string): string {
  const path = join(scratch(), 'log');
  writeFileSync(path, bytes);
  return path;
}

test.for<[string, Buffer]>([
  ['ASCII', Buffer.alloc(2 ** 21, 'x')],
  ['UTF-16 with the byte LF in each character', Buffer.from(`\ufeff${'上'.repeat(2 ** 20)}`, 'utf16le')],
  ['Latin-1', Buffer.from(`caf\xe9 ${'x'.repeat(2 ** 21)}`, 'latin1')],
])('a long line of %s is refused before the rest of the file is unpacked', async ([, line]) => {
  // Whoever unpacked it all would report the damage at the end instead.
  for (const path of [
    fileOf(Buffer.concat([gzipSync(line), Buffer.alloc(2 ** 16), Buffer.from('junk')])),
    fileOf(line),
  ]) {
    await expect(sc.textFile(path).count()).rejects.toThrow(TOO_LONG);
    await expect(sc.textHeads(path)).rejects.toThrow(TOO_LONG);
  }
});

test('text within the limit passes, however it is cut into pieces', () => {
  const line = fc.tuple(fc.integer({ min: 0, max: 1500 }), fc.constantFrom('\n', '\r', '\r\n'));
  const cuts = fc.array(fc.integer({ min: 1, max: 3000 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.array(line, { minLength: 8 }), cuts, fc.boolean(), (lines, sizes, wide) => {
      const text = lines.map(([length, end]) => 'x'.repeat(length) + end).join('');
      const feed = (all: string): void => {
        const bytes = Buffer.from(all, wide ? 'utf16le' : 'utf8');
        const limit = new LineLimit('log', wide ? 3000 : 1500, wide ? 'utf-16le' : undefined);
        for (let at = 0, i = 0; at < bytes.length; i++) {
          const piece = bytes.subarray(at, at + sizes[i % sizes.length]);
          limit.add(piece);
          at += piece.length;
        }
      };
      feed(text);
      expect(() => feed(text + 'x'.repeat(5000))).toThrow('line of more than');
    }),
    { numRuns: 40 },
  );
});

test('a stream that is one endless line is refused', async () => {
  const pipe = join(scratch(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  spawn('sh', ['-c', 'head -c 50000000 /dev/zero | tr "\\0" x > "$0" && touch "$0.done"', pipe], { timeout: 55_000 });
  await expect(sc.textFile(pipe).count()).rejects.toThrow(TOO_LONG);
  await expect(sc.textFile(`${pipe}.done`).count()).rejects.toThrow('does not exist');
});

test('a file that is too large to read whole is refused by its size', async () => {
  const path = fileOf('text');
  truncateSync(path, 2 ** 31);
  await expect(sc.wholeTextFiles(path).count()).rejects.toThrow('that a string can hold');
  await expect(sc.binaryFiles(path).count()).rejects.toThrow('must be under 2 GB');
});

test("a piped command's lines end as a file's do, and have the same limit", async () => {
  const records = ['a\u2028b\u2029c\u0085d', '', '中'.repeat(34_000), 'x'.repeat(102_400)];
  expect(await sc.parallelize(records, 1).pipe('cat').collect()).toEqual(records);
  const one = sc.parallelize([''], 1);
  const ends = one.pipe(['sh', '-c', 'printf "a\\r"; sleep 0.05; printf "\\nb\\rc\\r\\n\\nd"']);
  expect(await ends.collect()).toEqual(['a', 'b', 'c', '', 'd']);
  await expect(one.pipe('cat /dev/zero').count()).rejects.toThrow(TOO_LONG);
  const justOver = one.map(() => 'x'.repeat(102_401));
  await expect(justOver.pipe('cat').count()).rejects.toThrow(TOO_LONG);
});
