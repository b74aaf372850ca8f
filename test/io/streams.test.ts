import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { context, filesBelow, scratch } from '../fixtures/contexts.js';

const sc = context('inline');

test('standard input serves many actions, and its copy goes even if the process is killed', async () => {
  const local = scratch();
  const program = fileURLToPath(new URL('./read-stdin.ts', import.meta.url));
  const child = spawn(process.execPath, ['--import', 'tsx', program, local], { timeout: 55_000 });
  let stderr = '';
  child.stderr.on('data', (piece) => (stderr += piece));
  await once(child.stderr, 'data');
  child.stdin.end(iconv.encode('北京\n上海\r\n广州', 'gbk'));
  const lines = ['北京', '上海', '广州'];
  expect(JSON.parse(await text(child.stdout))).toEqual({
    head: lines,
    lines,
    places: ['-:1', '-:2', '-:3'],
    whole: [['-', '北京\n上海\r\n广州']],
  });
  expect(stderr.match(/Reading standard input as GB18030/g)).toHaveLength(1);
  expect(filesBelow(local)).toEqual([]);
});

test('a named pipe is read once, may be gzip, and is not waited for in a directory', async () => {
  const [pipes, source] = [scratch(), join(scratch(), 'source')];
  const pipe = join(pipes, 'pipe');
  writeFileSync(source, gzipSync('a\nb\n'));
  execFileSync('mkfifo', [pipe]);
  await expect(sc.textFile(pipes).count()).rejects.toThrow(`Cannot read ${pipe}: it is a pipe`);
  spawn('cp', [source, pipe], { timeout: 55_000 });
  expect(await sc.textFile(pipe).collect()).toEqual(['a', 'b']);
  const failing = sc.textFile(pipe).map((line) => (line === 'a' ? line : JSON.parse(line)));
  await expect(failing.count()).rejects.toThrow(`on ${pipe}:2: b`);
});

test('each context reads a named pipe anew, and its copy goes when it stops', async () => {
  const pipe = join(scratch(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  const local = scratch();
  const contexts = ['first', 'second'].map((word) => ({ word, own: context('inline', { 'spark.local.dir': local }) }));
  for (const { word, own } of contexts) {
    spawn('sh', ['-c', `echo ${word} > "$0"`, pipe], { timeout: 55_000 });
    expect(await own.textFile(pipe).collect()).toEqual([word]);
  }
  for (const { own } of contexts) await own.stop();
  expect(filesBelow(local)).toEqual([]);
});

test('an empty stream has no lines', async () => {
  expect(await sc.textFile(devNull).collect()).toEqual([]);
});
