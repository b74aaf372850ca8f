/**
 * While an inline task runs, the driver cannot answer a signal. With a listener Ctrl-C could not end an endless loop,
 * and without one nothing is cleaned up. So the signal ends the driver at once, and a second process tidies up.
 */
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { scriptFile } from './script-file.js';

let janitor: ChildProcess | undefined;

export function removeAfterDeath(tempDirectory: string): void {
  janitor ??= start();
  janitor.stdin?.write(`${JSON.stringify(tempDirectory)}\n`);
}

/** It shares the driver's output, so whoever reads that to its end finds the files gone. */
function start(): ChildProcess {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn(process.execPath, [scriptFile('janitor')], {
    stdio: ['pipe', 'inherit', 'inherit'],
    env: { ...process.env, NODE_OPTIONS: '' },
    // Ctrl-C goes to the whole process group.
    detached: true,
    windowsHide: true,
  });
  // Without a janitor, the next context's sweep does the work.
  child.on('error', () => {}).unref();
  (child.stdin as Socket | null)?.on('error', () => {}).unref();
  process.on('exit', () => child.kill());
  return child;
}
