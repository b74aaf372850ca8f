/** test/package runs programs for real, from the installed package. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SparkContext } from 'kindling-rdd';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { submitSettings } from '../../../jobs/cli/submit/contexts.js';
import { moduleKindOf } from '../../../jobs/cli/submit/module-kind.js';
import { folder, kindling, saved } from '../harness.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([
  ['await.ts', 'const n: number = await 1;', true, []],
  ['import.js', '#!/usr/bin/env node\nimport "x"; f(__dirname);', true, ['__dirname']],
  ['own-require.ts', 'const require = f(import.meta.url); require("x");', true, []],
  ['main.ts', 'import "x"; if (require.main === module) f();', false, []],
  ['quoted.js', 'exports.help = `\nimport x from "x"`; if (a) return;', false, []],
  ['inner-await.js', 'async function f() { await 1; }', false, []],
])('the text of %s decides what kind of module it is', async (name, text, isModule, borrows) => {
  writeFileSync(join(folder, name), text);
  expect(await moduleKindOf(join(folder, name))).toEqual({ isModule, borrows });
});

test("a program's settings win over the flags, those over --conf, and that over the environment", async () => {
  vi.stubEnv('KINDLING_CONF', '{ "a": 1, "b": 1 }');
  submitSettings('job.ts', { master: 'inline', conf: { b: '2', c: '2', 'spark.master': 'local' } });
  const sc = new SparkContext({ c: 3 });
  expect(sc.getConf().toDebugString()).toBe('a=1\nb=2\nc=3\nspark.app.name=job.ts\nspark.master=inline');
  await sc.stop();
});

test.each([
  ['missing.ts', 'There is no program at missing.ts.'],
  ['README.md', 'README.md is not a TypeScript or JavaScript file.'],
])('%s is refused as a program', async (path, message) => {
  expect(await kindling('run', path)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

describe('the flags that watch a job', () => {
  test.each([
    [['--explain'], /^Plan/],
    [['--explain', 'dot'], /^digraph/],
    [['--explain=mermaid'], /^flowchart/],
  ])('%j before an input prints the plan for that input, and no result', async (flags, start) => {
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    const input = saved([[1, 'device', 2, 3]]);
    expect(await kindling('traffic', ...flags, input)).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(write.mock.calls.join('')).toMatch(start);
  });

  test('--ui-report refuses an input, another output, and a name that was meant as the input', async () => {
    const page = join(folder, 'input.html');
    writeFileSync(page, 'kept');
    const other = join(folder, 'other.html');
    for (const args of [
      ['traffic', join(folder, '*.html'), '--ui-report', page],
      ['run', 'test/jobs/cli/submit/module.ts', page, '--ui-report', page],
      ['traffic', '--output', other, '--ui-report', other],
      ['traffic', '--ui-report', saved('kept')],
    ]) {
      expect(await kindling(...args)).toEqual({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining('--ui-report'),
      });
    }
    expect(readFileSync(page, 'utf8')).toBe('kept');
  });
});
