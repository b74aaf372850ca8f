import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { describe, test } from 'vitest';
import { context, scratch } from '../../fixtures/contexts.js';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

/** Runs a program in a directory of its own, and sends it `signal` once it prints "ready". */
async function run(program: string, ending = '', signal?: NodeJS.Signals, cwd = scratch(), master = 'local') {
  const env = {
    ...process.env,
    KINDLING_MASTER: master,
    TSX_TSCONFIG_PATH: path('../../../tsconfig.json'),
    FORCE_COLOR: '0',
  };
  const args = ['--import', tsx, path(`../../fixtures/programs/${program}.ts`), ending];
  const child = spawn(process.execPath, args, { cwd, env, timeout: 55_000, killSignal: 'SIGKILL' });
  let [stdout, stderr] = ['', ''];
  child.stderr.on('data', (text) => (stderr += text));
  child.stdout.on('data', (text) => {
    stdout += text;
    if (stdout === 'ready\n') child.kill(signal);
  });
  const [status, killedBy] = await once(child, 'close');
  return { ended: killedBy ?? status, stdout, stderr, cwd, left: () => readdirSync(cwd, { recursive: true }) };
}

describe.concurrent('a program', () => {
  test('that is the traffic example prints its top devices', async ({ expect }) => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'logs'));
    writeFileSync(join(cwd, 'logs', '1.log'), '1\ta\t600\t1\n2\tb\t999\t9\n3\tc\t1200\t5\n');
    writeFileSync(join(cwd, 'logs', '2.log'), '4\ta\t600\t1\n5\td\t10000\t0\n');
    expect(await run('traffic', '', undefined, cwd)).toMatchObject({
      ended: 0,
      stdout: 'd 10000 0 true\nc 1200 5 true\na 1200 2 true\n',
      stderr: '',
    });
  });

  test('that forgets stop exits and cleans up, with what its tasks printed in order', async ({ expect }) => {
    const { ended, stdout, stderr, left } = await run('lifetime', 'print');
    expect([ended, left()]).toEqual([0, ['local']]);
    expect(stdout).toBe(`${[...Array(2000).keys(), 'resolved'].join('\n')}\n`);
    expect(stderr).toMatch(/kindling INFO: Job 1.*warning 2\n.*Job 1 finished/s);
  });

  test('that calls process.exit cleans up', async ({ expect }) => {
    const { ended, left } = await run('lifetime', 'exit');
    expect([ended, left()]).toEqual([7, ['local']]);
  });

  test('goes on after Ctrl-C has cancelled an endless loop', async ({ expect }) => {
    const { ended, stdout, left } = await run('lifetime', 'save', 'SIGINT');
    expect([ended, stdout, left()]).toEqual([0, 'ready\nJob 1 was cancelled by Ctrl-C.\n3\n', ['local']]);
  });

  test.for([
    ['SIGINT', 'idle'],
    ['SIGTERM', 'save'],
  ] as const)('ends by %s during %s, and cleans up first', async ([signal, ending], { expect }) => {
    const { ended, left } = await run('lifetime', ending, signal);
    expect([ended, left()]).toEqual([signal, ['local']]);
  });

  test.for(['SIGINT', 'SIGTERM'] as const)(
    'ends by %s in an endless inline task, and leaves nothing',
    async (signal, { expect }) => {
      const { ended, left } = await run('lifetime', 'save', signal, scratch(), 'inline');
      expect([ended, left()]).toEqual([signal, ['local']]);
    },
  );

  test('that has run inline tasks still dies of its own unhandled rejection', async ({ expect }) => {
    const { ended, stderr } = await run('lifetime', 'reject', undefined, scratch(), 'inline');
    expect([ended, stderr]).toEqual([1, expect.stringContaining("the driver's own")]);
  });

  test('that is killed leaves no output, and the next context sweeps up after it', async ({ expect }) => {
    const { cwd, left } = await run('lifetime', 'save', 'SIGKILL');
    expect(readdirSync(cwd)).toEqual([expect.stringMatching(/^\.kindling-/), 'local']);
    await context('inline', { 'spark.local.dir': join(cwd, 'local') }).stop();
    expect(left()).toEqual(['local']);
  });
});
