import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { userEnv } from './run.js';
import { Key, PseudoTerminal } from './terminal.js';

export function describeShell(project: string): void {
  const command = join(project, 'node_modules/.bin/kindling');
  const open = (args: string[] = [], variables = {}): PseudoTerminal =>
    new PseudoTerminal(project, [command, 'shell', ...args], variables);

  function piped(input: string, ...args: string[]): { status: number | null; stdout: string; stderr: string } {
    const options = { input, env: userEnv, encoding: 'utf8', timeout: 100_000 } as const;
    const { status, stdout, stderr } = spawnSync(command, ['shell', '--partitions', '2', ...args], options);
    return { status, stdout, stderr };
  }

  describe('kindling shell on a pipe', () => {
    it('prints what docs/shell.md shows', () => {
      const session = /```console\n(.*?)```/s.exec(readFileSync('docs/shell.md', 'utf8'))?.[1] ?? 'no session';
      const typed = /^(?:kindling>| {6}\.\.\.) (.*\n)/gm;
      const input = [...session.matchAll(typed)].map(([, line]) => line).join('');
      expect(piped(input)).toEqual({ status: 0, stdout: session.replace(typed, ''), stderr: '' });
    });

    it('runs entries in order, goes on after an error, and then exits with 1', () => {
      const input =
        "missing\nawait sc.range(0, 4)\n  // a comment\n  .sum()\n_ + (await spark.sql('select 1').count())\nf(";
      expect(piped(input)).toEqual({
        status: 1,
        stdout: '6\n7\n',
        stderr: 'ReferenceError: missing is not defined\nSyntaxError: The input ended inside an entry: f(\n',
      });
    });

    it('prints the plan of each action under --explain', () => {
      expect(piped('await sc.range(0, 4).count()\nsc.range(0, 4).collect()', '--explain')).toEqual({
        status: 0,
        stdout: expect.stringMatching(/^Plan of count at REPL1:1.*Plan of collect at REPL2:1/s),
        stderr: '',
      });
    });
  });

  describe('kindling shell on a terminal', () => {
    it('ships what was typed, pasted, imported and declared again', async () => {
      const shell = open(['--master', 'local[2]']);
      await shell.sees('sc is a SparkContext on local[2]');
      await shell.enter("const words = sc.parallelize(['1s', '2s', '1s'], 2), factor = 1");
      await shell.enter('words');
      await shell.sees(/RDD parallelize.* 2 partitions/);
      await shell.enter("const ms = require('ms'); import escape from 'escape-string-regexp'");
      await shell.enter('class Span {');
      await shell.enter('  constructor(readonly length: number) {}');
      await shell.enter('}');
      await shell.enter('function span(word) { return new Span(ms(word) * factor) }');
      await shell.enter('const factor = await words.count()');
      await shell.enter(
        "const sums = await words\n\t.mapToPair((word) => [escape(word + '.'), span(word)])\n" +
          '\t.reduceByKey((a, b) => new Span(a.length + b.length))\n\t.sortByKey()\n\t.collect();\nsums[0]',
      );
      await shell.sees("[ '1s\\\\.', Span { length: 6000 } ]");
      shell.press(Key.ctrlD);
      expect(await shell.status()).toBe(0);
    });

    it('survives Ctrl-C in a job, a loop, a wait and a line, and cleans up on Ctrl-D', async () => {
      const temporary = mkdtempSync(join(project, 'local-'));
      const shell = open(['--conf', `spark.local.dir=${temporary}`]);
      await shell.enter('const kept = sc.range(0, 10).persist(StorageLevel.DISK_ONLY); await kept.count()');
      for (const endless of [
        "await sc.range(0, 1, 1, 1).foreach(async () => { await new Promise((go) => process.stdout.write('spin' + 'ning', go)); for (;;); })",
        "console.log('spin' + 'ning'); for (;;);",
        "for (;;) console.log('spin' + 'ning');",
        "console.log('spin' + 'ning'); await new Promise(() => {})",
      ]) {
        await shell.enter(endless);
        await shell.sees('spinning');
        shell.press(Key.ctrlC);
        await shell.sees('Cancelled.');
      }
      await shell.enter('function unfinished() {');
      await shell.sees('... ');
      shell.press(`half a line${Key.ctrlC}`);
      await shell.enter('(await kept.sum()) as number');
      await shell.sees('\n45\n');
      expect(readdirSync(temporary)).toHaveLength(1);
      await shell.enter('const timer = setInterval(() => {}, 1000)');
      await shell.sees(/kindling> $/);
      shell.press(Key.ctrlD);
      expect(await shell.status()).toBe(0);
      expect(readdirSync(temporary)).toEqual([]);
      expect(shell.text).not.toMatch(/error/i);
    });

    it('completes names, and recalls a line of the last session', async () => {
      const history = { KINDLING_HISTORY: join(project, 'history') };
      const first = open([], history);
      await first.sees('kindling> ');
      first.press('sc.appN');
      await first.sees('sc.appN');
      first.press(Key.tab);
      await first.sees('ame');
      first.press(Key.enter + Key.ctrlD);
      expect(await first.status()).toBe(0);
      expect(statSync(history.KINDLING_HISTORY).mode & 0o077).toBe(0);

      const second = open([], history);
      await second.enter(Key.up);
      await second.sees("'shell'");
      await second.enter('.exit');
      expect(await second.status()).toBe(0);
    });

    it('serves the web UI, and saves its page on leaving', async () => {
      const shell = open(['--ui', '--conf', 'spark.ui.port=0', '--ui-report', 'session.html']);
      const url = (await shell.sees(/http:\S+\n/)).trim();
      await shell.enter("await sc.range(0, 7).setName('typed at the prompt').count()");
      await shell.sees('7\n');
      expect((await fetch(url)).status).toBe(200);
      expect(existsSync(join(project, 'session.html'))).toBe(false);
      shell.press(Key.ctrlD);
      expect(await shell.status()).toBe(0);
      expect(readFileSync(join(project, 'session.html'), 'utf8')).toContain('typed at the prompt');
    });
  });
}
