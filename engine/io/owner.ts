import { randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { crc32 } from 'node:zlib';

/** Process ids mean something only on one machine, and there only within one container. */
function machineTag(): string {
  let namespace = '';
  try {
    namespace = readlinkSync('/proc/self/ns/pid');
  } catch {
    // Only Linux has them.
  }
  return crc32(hostname() + namespace).toString(16);
}

/** A name that nobody can guess, and that tells later runs which process it belongs to. */
export function ownedName(): string {
  return `kindling-${machineTag()}-${process.pid}-${randomBytes(8).toString('hex')}`;
}

/** Whether `name` ends in an owned name whose process has ended. */
export function isAbandoned(name: string): boolean {
  const [, machine, pid] = /kindling-([\da-f]+)-(\d+)-[\da-f]{16}$/.exec(name) ?? [];
  if (machine === undefined || machine !== machineTag()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
