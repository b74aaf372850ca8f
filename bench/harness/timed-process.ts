import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

export interface Launch {
  command: string[];
  env?: Record<string, string>;
}

export interface Finished {
  seconds: number;
  /** Peak resident memory in megabytes, where the system's `time` can tell. */
  peak: number | undefined;
  ending: 'done' | 'failed' | 'timed out';
  stdout: string;
  stderr: string;
}

/** GNU's and BSD's `time` ask the kernel for the peak, so it is exact and costs the program nothing. */
const METERS = [
  { prefix: ['/usr/bin/time', '-f', '%M maximum resident set size'], bytesPerUnit: 1024 },
  { prefix: ['/usr/bin/time', '-l'], bytesPerUnit: 1 },
];
const meter = METERS.find(({ prefix: [time, ...flags] }) => spawnSync(time, [...flags, 'true']).status === 0);

function peakOf(stderr: string): number | undefined {
  const match = /(\d+) +maximum resident set size/.exec(stderr);
  return match && meter ? (Number(match[1]) * meter.bytesPerUnit) / 1e6 : undefined;
}

/** Times a program from its start to its exit. It is killed after `timeout` seconds, or when `interrupt` fires. */
export async function timeProcess(launch: Launch, timeout: number, interrupt: AbortSignal): Promise<Finished> {
  interrupt.throwIfAborted();
  const [file, ...args] = [...(meter?.prefix ?? []), ...launch.command];
  const env = { ...process.env, NODE_OPTIONS: undefined, ...launch.env };
  const start = performance.now();
  // In a group of its own, the program can be killed together with the `time` around it.
  const child = spawn(file, args, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let wasKilled = false;
  const kill = (): void => {
    if (child.pid === undefined || child.exitCode !== null) return;
    wasKilled = true;
    process.kill(-child.pid, 'SIGKILL');
  };
  const timer = setTimeout(kill, timeout * 1000);
  interrupt.addEventListener('abort', kill);
  try {
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
    const seconds = (performance.now() - start) / 1000;
    interrupt.throwIfAborted();
    const ending = wasKilled ? 'timed out' : status === 0 ? 'done' : 'failed';
    return { seconds, peak: peakOf(stderr), ending, stdout, stderr };
  } finally {
    clearTimeout(timer);
    interrupt.removeEventListener('abort', kill);
  }
}
