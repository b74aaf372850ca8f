import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { userEnv } from './run.js';
import { Key, PseudoTerminal } from './terminal.js';

export function describeSubmit(project: string): void {
  const command = join(project, 'node_modules/.bin/kindling');
  /** Outside the project, with no package.json and no node_modules. */
  const folder = realpathSync(mkdtempSync(join(dirname(project), 'loose files ')));
  cpSync('test/jobs/cli/submit', folder, { recursive: true });

  function submit(...args: string[]): { status: number | null; stdout: string; stderr: string } {
    const options = { cwd: folder, env: userEnv, encoding: 'utf8', timeout: 100_000 } as const;
    const { status, stdout, stderr } = spawnSync(command, ['run', ...args], options);
    return { status, stdout, stderr: stderr.replaceAll(`${folder}/`, '') };
  }

  function saved(name: string, text: string): string {
    writeFileSync(join(folder, name), text);
    return name;
  }

  describe('kindling run', () => {
    it('gives a program its settings, its arguments and its exit code', () => {
      expect(submit('module.ts', 'a', '--master', 'local[1]', '--', '--master', 'b')).toEqual({
        status: 3,
        stdout: 'module.ts local[1] module.ts a --master b\n0 3 6 true\n',
        stderr: '',
      });
    });

    it('runs CommonJS as the main module, on the copy of Kindling that import gives', () => {
      expect(submit('common.cjs')).toEqual({ status: 0, stdout: '0 3 6 true true true\n', stderr: '' });
    });

    it.each(['ts', 'js', 'mts', 'mjs'])('allows await beside require in a .%s file', (extension) => {
      const text = `const { SparkContext } = require('kindling-rdd');
        console.log(await new SparkContext().range(0, 1).map(() => require('node:path').extname(__filename)).first());`;
      expect(submit(saved(`mixed.${extension}`, text))).toEqual({ status: 0, stdout: `.${extension}\n`, stderr: '' });
    });

    it.each([
      ['syntax.ts', 'type A = 1;\nconst a = ;', /^syntax\.ts:2:\d+: SyntaxError: Unexpected ";"\n$/],
      ['syntax.mjs', 'export {};\nconst a = ;', /^syntax\.mjs:2:\d+: SyntaxError: Unexpected ";"\n$/],
      [
        'later.cts',
        'type A = 1;\nsetTimeout(() => JSON.parse("{"));',
        /^SyntaxError: .*\n {2}at .*later\.cts:2:\d+\)?\n$/,
      ],
      [
        'input.ts',
        "import { SparkContext } from 'kindling-rdd';\n\nawait new SparkContext().textFile('none').count();",
        /^error: Input path does not exist: none.*\n {2}at input\.ts:3:\d+\n$/,
      ],
      [
        'task.ts',
        "import { SparkContext } from 'kindling-rdd';\nimport { refuse } from './triple';\n" +
          'await new SparkContext().range(0, 1, 1, 1).map(refuse).count();',
        /^error: not 0\n {2}thrown at triple\.ts:\d+:\d+\n {2}in partition 0 of stage 0\n {2}at task\.ts:3:\d+\n$/,
      ],
    ])("reports the mistake in %s with the user's lines and no others", (name, text, message) => {
      expect(submit(saved(name, text))).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
    });

    it('explains the first action and exits with 0, even if the program catches errors', () => {
      const { status, stdout, stderr } = submit('--explain', 'common.cjs');
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(stdout).toMatch(/^Plan of collect.* map +common\.cjs:\d+/s);
      expect(stdout).not.toContain('0 3 6');
    });

    it('traces on standard error', () => {
      const { status, stdout, stderr } = submit('common.cjs', '--trace');
      expect({ status, stdout }).toEqual({ status: 0, stdout: '0 3 6 true true true\n' });
      expect(stderr).toMatch(/^Trace of job 0 .* map /s);
    });

    it('leaves the trace to the web UI, saves the page, and ends by itself without a terminal', () => {
      const flags = ['--trace', '--ui', '--conf', 'spark.ui.port=0', '--ui-report', 'run.html'];
      const { status, stdout, stderr } = submit('common.cjs', ...flags);
      expect({ status, stdout }).toEqual({ status: 0, stdout: '0 3 6 true true true\n' });
      expect(stderr).toMatch(/^The web UI is at http:\S+\n$/);
      expect(readFileSync(join(folder, 'run.html'), 'utf8')).toContain('common.cjs');
    });

    it.each([
      ['run module.ts', 'Enter', Key.enter, 3],
      ['run module.ts', 'Ctrl-C', Key.ctrlC, 3],
      ['traffic', 'Ctrl-C', Key.ctrlC, 0],
    ])('keeps the web UI of %s up on a terminal until %s', async (job, _, key, status) => {
      const terminal = new PseudoTerminal(folder, [command, ...job.split(' '), '--ui', '--conf', 'spark.ui.port=0']);
      const url = (await terminal.sees(/http:\S+\n/)).trim();
      await terminal.sees(/(0 3 6 true| : \d+)\n.*to stop/s);
      expect((await fetch(url)).status).toBe(200);
      terminal.press(key);
      expect(await terminal.status()).toBe(status);
    });
  });
}
