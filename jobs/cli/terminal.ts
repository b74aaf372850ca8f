import type { Writable } from 'node:stream';
import { printable } from './output/printable.js';

export interface Terminal {
  stdout: Writable;
  stderr: Writable;
}

/** Prints one line on standard error. Messages quote file names and input, which may hold anything. */
export function tell({ stderr }: Terminal, message: string): void {
  stderr.write(`${printable(message)}\n`);
}
