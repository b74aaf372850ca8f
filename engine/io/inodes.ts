/** Finds a file that has been renamed. */
import { fstatSync, readdirSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** A rotation renames one file after another, and may overtake a search. */
const SEARCHES = 3;
const MOST_LINKS = 8;
const MOST_REMEMBERED = 16;

/** The paths of each inode, by directory. Without it, each of many renamed files would cost a search. */
const searched = new Map<string, Map<string, string[]>>();

/** `stats` are those of `file`. An inode can have 64 bits, which a number cannot hold. */
export function inodeOf(stats: Stats, file: number | string): string {
  if (Number.isSafeInteger(stats.ino)) return String(stats.ino);
  return String((typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true })).ino);
}

/** Undefined if no file can be seen there. */
export function inodeAt(path: string): string | undefined {
  return unlessItFails(() => {
    const stats = statSync(path);
    return stats.isFile() ? inodeOf(stats, path) : undefined;
  });
}

/** Where the file that was at `path` may be, the likeliest first. Each is a guess, for the caller to check. */
export function* placesOf(path: string, inode: string): Generator<string> {
  yield path;
  const directories = directoriesOf(path);
  for (const directory of directories) yield* searched.get(directory)?.get(inode) ?? [];
  for (let i = 0; i < SEARCHES; i++) for (const directory of directories) yield* search(directory).get(inode) ?? [];
}

/** A link's file is rotated in the directory that the link points to. */
function directoriesOf(path: string): Set<string> {
  const directories = new Set<string>();
  let next: string | undefined = path;
  for (let links = 0; next !== undefined && links < MOST_LINKS; links++) {
    const link: string = next;
    directories.add(dirname(link));
    next = unlessItFails(() => resolve(realpathSync(dirname(link)), readlinkSync(link)));
  }
  return directories;
}

function search(directory: string): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  for (const name of unlessItFails(() => readdirSync(directory)) ?? []) {
    const path = join(directory, name);
    const inode = inodeAt(path);
    if (inode !== undefined && !paths.get(inode)?.push(path)) paths.set(inode, [path]);
  }
  if (searched.size >= MOST_REMEMBERED) searched.clear();
  searched.set(directory, paths);
  return paths;
}

function unlessItFails<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
