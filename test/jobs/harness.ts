import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { expect } from 'vitest';
import { main } from '../../jobs/cli/main.js';

export const folder = mkdtempSync(join(tmpdir(), 'kindling-jobs-'));

let files = 0;

/** Saves text as it is, or rows as lines with tabs. */
export function saved(content: string | Buffer | unknown[][]): string {
  const path = join(folder, `input-${++files}.log`);
  writeFileSync(path, Array.isArray(content) ? content.map((row) => `${row.join('\t')}\n`).join('') : content);
  return path;
}

/** Runs the command in this process. Unless the arguments name a master it starts no thread, which takes time. */
export async function kindling(...args: string[]): Promise<{ status: number; stdout: string; stderr: string }> {
  const printed = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof printed): Writable =>
    new Writable({
      write(chunk, _, done) {
        printed[name] += chunk;
        done();
      },
    });
  const master = args.includes('--master') || args[0].startsWith('-') ? [] : ['--master', 'inline'];
  const status = await main([...args, ...master], { stdout: stream('stdout'), stderr: stream('stderr') });
  return { status, ...printed };
}

/** The result of a job that must read every line. */
export async function resultOf(...args: string[]): Promise<unknown> {
  const { status, stdout, stderr } = await kindling(...args, '--format', 'json', '--strict');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
