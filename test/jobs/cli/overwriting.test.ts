import { spawnSync } from 'node:child_process';
import { closeSync, linkSync, mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { main } from '../../../jobs/cli/main.js';
import { folder, kindling, saved } from '../harness.js';

const base = join(folder, 'guarded');
const logs = join(base, 'logs (old)');
const page = join(logs, 'a1.html');
mkdirSync(logs, { recursive: true });
writeFileSync(page, 'a 1\n');
linkSync(page, join(base, 'hard.html'));
symlinkSync(page, join(base, 'soft.html'));
symlinkSync(logs, join(folder, 'door'));
symlinkSync('unwritten.html', join(base, 'dangling.html'));

async function expectRefusal(reason: string, ...args: string[]): Promise<void> {
  expect(await kindling(...args), args.join(' ')).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  expect(readFileSync(page, 'utf8')).toBe('a 1\n');
}

test.for(['--output', '--report', '--ui-report'])('%s refuses an input, however either is spelled', async (flag) => {
  const url = pathToFileURL(page).href;
  for (const input of [
    `${logs}/*.html`,
    `${logs}/a{1..3}.html`,
    url,
    `missing,${page}`,
    `${folder}/door/../hard.html`,
    base,
  ]) {
    await expectRefusal('is one of the inputs', 'top-n', input, flag, page);
  }
  for (const output of [url, `${base}/hard.html`, `${base}/soft.html`, `${folder}/door/../soft.html`]) {
    await expectRefusal('is one of the inputs', 'top-n', page, flag, output);
  }
});

test('so does a query, for a table that it does not even read', async () => {
  await expectRefusal('is one of the inputs', 'sql', 'select 1', `t=${logs}/*`, '--output', page);
});

test('so does the setting behind --ui-report', async () => {
  await expectRefusal('is one of the inputs', 'top-n', page, '--conf', `kindling.ui.report=${page}`);
  vi.stubEnv('KINDLING_CONF', JSON.stringify({ 'kindling.ui.report': page }));
  await expectRefusal('is one of the inputs', 'top-n', page);
  vi.unstubAllEnvs();
});

test('two outputs may not be one file, even one that is yet to be written', async () => {
  const input = saved('a 1');
  await expectRefusal('also the --output', 'top-n', input, '--output', page, '--report', `${base}/hard.html`);
  const [link, target] = [`${base}/dangling.html`, `${folder}/door/../unwritten.html`];
  await expectRefusal('also the --report', 'top-n', input, '--report', link, '--ui-report', target);
});

test('a report may not replace the file that standard output goes to', async () => {
  const sink = () => new Writable({ write: (_chunk, _encoding, done) => done() });
  const fd = openSync(page, 'a');
  const terminal = { stdout: Object.assign(sink(), { fd }), stderr: sink() };
  expect(await main(['top-n', saved('a 1'), '--report', page], terminal)).toBe(2);
  closeSync(fd);
});

test('an output may not be the file that standard input comes from', () => {
  const fd = openSync(page, 'r');
  const command = ['--import', 'tsx', 'jobs/cli/kindling.ts', 'top-n', '-', '--output', page];
  const { status, stderr } = spawnSync(process.execPath, command, { stdio: [fd, 'ignore', 'pipe'], encoding: 'utf8' });
  closeSync(fd);
  expect([status, stderr]).toEqual([2, expect.stringContaining('is one of the inputs')]);
});
