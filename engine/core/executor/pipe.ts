import { existsSync } from 'node:fs';
import { CR, LF } from '../../io/line-ends.js';
import { textOf } from '../../io/part-file.js';
import { describeBytes } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import { TaskContext } from './task-context.js';

export interface Command {
  words: string[];
  env: Record<string, string>;
  cwd: string;
}

const BATCH = 64 * 1024;

/** Runs a program with the records as its input lines, and gives its output lines. No shell is involved. */
export async function* pipeThrough({ words, env, cwd }: Command, records: Iterable<unknown>): AsyncGenerator<string> {
  const { spawn } = await import('node:child_process');
  const { Readable, promises } = await import('node:stream');
  const name = `The piped command ${JSON.stringify(words.join(' '))}`;
  // An executor of a cluster may not have the driver's directory.
  const child = spawn(words[0], words.slice(1), {
    cwd: existsSync(cwd) ? cwd : undefined,
    env: { ...process.env, ...env },
  });
  const disown = child.pid === undefined ? undefined : TaskContext.get()?.adopt(child.pid);
  child.on('exit', () => disown?.());
  const ended = new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => resolve(`could not be started (${error.message})`));
    child.on('close', (code, signal) => resolve(code === 0 ? undefined : `exited with ${signal ?? `status ${code}`}`));
  });
  child.stderr.on('data', (text: Buffer) => process.stderr.write(text));

  let inputFailure: { error: unknown } | undefined;
  function* batches(): Generator<string> {
    let batch = '';
    try {
      for (const record of records) {
        batch += `${textOf(record)}\n`;
        if (batch.length < BATCH) continue;
        yield batch;
        batch = '';
      }
    } catch (error) {
      inputFailure = { error };
    }
    yield batch;
  }
  // A program such as `head` may stop reading. Whether that is a failure is for its exit status to say.
  const fed = promises.pipeline(Readable.from(batches()), child.stdin).catch(() => {});
  try {
    for await (const lines of linesOf(child.stdout, name)) yield* lines;
    const problem = await ended;
    await fed;
    if (inputFailure) throw inputFailure.error;
    if (problem) throw new KindlingError(`${name} ${problem}.`);
  } finally {
    child.kill();
  }
}

/** Lines end as in textFile. Node's readline has no limit, and in some versions ends a line at U+2028 too. */
async function* linesOf(output: AsyncIterable<Buffer>, name: string): AsyncGenerator<string[]> {
  const longest = TaskContext.get()?.longestLine ?? Number.POSITIVE_INFINITY;
  const tooLong = (): KindlingError =>
    new KindlingError(
      `${name} wrote a line of more than ${describeBytes(longest)}. If that is right, raise kindling.maxLineSize.`,
    );
  let unfinished: Buffer[] = [];
  let size = 0;
  let afterCr = false;
  for await (const read of output) {
    const part: Buffer = read.subarray(afterCr && read[0] === LF ? 1 : 0);
    afterCr = part.at(-1) === CR;
    const end = Math.max(part.lastIndexOf(LF), part.lastIndexOf(CR)) + 1;
    if (end > 0) {
      const lines = Buffer.concat([...unfinished, part.subarray(0, end)])
        .toString()
        .split(/\r\n?|\n/)
        .slice(0, -1);
      if (size + end > longest && lines.some((line) => Buffer.byteLength(line) > longest)) throw tooLong();
      yield lines;
      unfinished = [];
      size = 0;
    }
    unfinished.push(part.subarray(end));
    size += part.length - end;
    if (size > longest) throw tooLong();
  }
  if (size > 0) yield [Buffer.concat(unfinished).toString()];
}
