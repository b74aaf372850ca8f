import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { type IncomingHttpHeaders, type RequestOptions, request } from 'node:http';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

import type { Overview, Saved } from '../../../../engine/addons/observe/ui/state.js';
import { context, scratch } from '../../../fixtures/contexts.js';

const serving = (port = 0) => context('inline', { 'spark.ui.enabled': true, 'spark.ui.port': port });
const sc = serving();
const port = Number(new URL(sc.uiWebUrl as string).port);

function ask(path: string, options: RequestOptions = {}) {
  return new Promise<{ status?: number; headers: IncomingHttpHeaders; body: string }>((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, agent: false, ...options }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, body });
    })
      .on('error', reject)
      .end();
  });
}

function savedIn(file: string): Saved {
  return JSON.parse(/id="saved">(.*?)<\/script>/s.exec(readFileSync(file, 'utf8'))?.[1] ?? '');
}

it('listens on loopback only, and knows its address at once', () => {
  expect(serving().uiWebUrl).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]\d*$/);
  expect(context('inline').uiWebUrl).toBeUndefined();
});

it('takes a later port when its own is in use, and frees it on stop', async () => {
  const second = serving(port);
  const taken = Number(new URL(second.uiWebUrl as string).port);
  expect(taken).toBeGreaterThan(port);
  await second.stop();
  expect(serving(taken).uiWebUrl).toBe(`http://127.0.0.1:${taken}`);
});

it('serves the jobs, and nothing when nothing has changed', async () => {
  await sc.range(0, 10, 1, 2).count();
  const overview: Overview = JSON.parse((await ask('/overview')).body);
  expect(overview.jobs.items).toMatchObject([{ id: 0, label: 'count', status: 'succeeded', tasksDone: 2 }]);
  expect(JSON.parse((await ask('/jobs/0')).body).totals.input.records).toBe(10);
  expect((await ask(`/overview?have=${overview.version}`)).status).toBe(204);
  await sc.range(0, 10).count();
  expect((await ask(`/overview?have=${overview.version}`)).status).toBe(200);
});

it('serves the page under a policy that allows only its own script', async () => {
  const { status, headers } = await ask('/');
  expect(status).toBe(200);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'sha256-[^']+'; /);
  expect(headers['content-security-policy']).not.toContain('unsafe');
  expect(headers['access-control-allow-origin']).toBeUndefined();
});

it.each([
  ['localhost:4040', 200],
  ['127.0.0.1:9000', 200],
  ['example.com', 403],
  ['localhost.example.com:4040', 403],
  ['127.0.0.1.example.com', 403],
  ['example.com:80@localhost', 403],
])('answers the Host header %s with %i', async (host, status) => {
  expect((await ask('/overview', { headers: { host } })).status).toBe(status);
});

it.each(['POST', 'PUT', 'DELETE', 'OPTIONS'])('refuses %s', async (method) => {
  expect(await ask('/overview', { method })).toMatchObject({ status: 405, headers: { allow: 'GET' } });
});

it.each(['/../package.json', '/jobs/99', '/jobs/x', '/%', '//'])('has no page %s', async (path) => {
  expect((await ask(path)).status).toBe(404);
});

it('saves the page on stop, with no server, and with text that cannot end its element', async () => {
  const appName = '</script><!-- $& <script>';
  const file = join(scratch(), 'run.html');
  const saving = context('inline', { appName, 'kindling.ui.report': file });
  await saving.range(0, 10, 1, 2).count();
  expect(saving.uiWebUrl).toBeUndefined();
  await saving.stop();
  expect(savedIn(file)).toMatchObject({ overview: { appName }, jobs: [{ totals: { tasks: 2 } }] });
});

it('warns, and still stops, if the page cannot be saved', async () => {
  const file = join(scratch(), 'run.html');
  const saving = context('inline', { 'kindling.ui.report': file });
  const warnings: string[] = [];
  saving.addListener((event) => void (event.type === 'warning' && warnings.push(event.message)));
  rmSync(dirname(file), { recursive: true });
  await saving.stop();
  expect(warnings).toEqual([expect.stringMatching(/page was not saved.*run\.html/)]);
});

it('loads nothing while it is off, and when on, lets a program that forgets stop end and saves its page', () => {
  const file = join(scratch(), 'run.html');
  const args = ['--import', 'tsx', 'test/addons/observe/ui/forgetful.ts', file];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 50_000 });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({ off: [], on: ['server', 'ui'] });
  expect(savedIn(file).jobs).toMatchObject([{ summary: { status: 'failed' } }]);
});
