/** A guard against overwriting compares files, since one file has many spellings. */
import { fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isLink, routeOf, step } from './names.js';

/** As many as Linux follows. */
const MOST_LINKS = 40;

/** The same for all names of a file and for its descriptors. Undefined if it cannot be looked at. */
export function identityOf(file: string | number): string | undefined {
  try {
    const { dev, ino } =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    // Some file systems do not number their files.
    return ino === 0n && typeof file === 'string' ? realPath(file) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** An absolute path without links. For a file that is not there, it is where writing would make one. */
export function realPath(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
    const directory = realPath(dirname(path), links);
    if (!isLink(path) || links === MOST_LINKS) return join(directory, basename(path));
    const { start, names } = routeOf(readlinkSync(path), directory);
    return realPath(names.reduce(step, start), links + 1);
  }
}

/** Whether writing to one would write to the other. Each is an absolute path or a descriptor. */
export function isSameFile(a: string | number, b: string | number): boolean {
  const [first, second] = [a, b].map((file) => identityOf(file) ?? (typeof file === 'number' ? file : placeOf(file)));
  return first === second;
}

/** Whether `path` is `directory`, or goes when that is removed. */
export function holds(directory: string, path: string): boolean {
  const identity = identityOf(directory);
  for (let at = realPath(path); identity; at = dirname(at)) {
    if (identityOf(at) === identity) return true;
    if (at === dirname(at)) break;
  }
  return false;
}

/** Windows and macOS ignore case unless they are told otherwise. */
function placeOf(path: string): string {
  const real = realPath(path);
  return ['win32', 'darwin'].includes(process.platform) ? real.normalize().toLowerCase() : real;
}
