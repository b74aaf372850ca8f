/** What logrotate does to `a.log`. Run as a worker, it writes numbered lines and rotates, turn by turn. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { isMainThread, workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';

export const WAYS = ['rename', 'copytruncate', 'compress'] as const;
export type Way = (typeof WAYS)[number];

/** All of one length, which divides a page, so that a reader never sees half of one. */
export function numbered(from: number, count: number): string[] {
  return Array.from({ length: count }, (_, i) => `line ${String(from + i).padStart(10, '0')}`);
}

export function textOf(lines: string[]): string {
  return `${lines.join('\n')}\n`;
}

export function rotate(log: string, way: Way, fresh = ''): void {
  const older = (n: number): string => `${log}.${n}${way === 'compress' ? '.gz' : ''}`;
  let free = 1;
  while (fs.existsSync(older(free))) free++;
  for (; free > 1; free--) fs.renameSync(older(free - 1), older(free));
  if (way === 'copytruncate') fs.copyFileSync(log, `${log}.1`);
  else fs.renameSync(log, `${log}.1`);
  if (way === 'compress') {
    fs.writeFileSync(older(1), gzipSync(fs.readFileSync(`${log}.1`)));
    fs.rmSync(`${log}.1`);
  }
  fs.writeFileSync(log, fresh);
}

if (!isMainThread && workerData?.way) {
  const { directory, way, written } = workerData as { directory: string; way: Way; written: Int32Array };
  const log = join(directory, 'a.log');
  for (let turn = 0; turn < 48; turn++) {
    const count = 300 + ((turn * 7919) % 900);
    fs.appendFileSync(log, textOf(numbered(written[0], count)));
    Atomics.add(written, 0, count);
    if (turn % 4 === 3) rotate(log, way);
    Atomics.wait(written, 1, 0, (turn * 5) % 13);
  }
}
