import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

test('types are inferred through pipelines, and misuse does not compile', () => {
  const tsc = path('../../../node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', path('types'), '--listFiles'], {
    encoding: 'utf8',
  });
  expect(stdout.split('\n').filter((line) => /error TS|^ /.test(line))).toEqual([]);
  expect(stdout).toContain('types/inference.ts');
  expect(status).toBe(0);
});
