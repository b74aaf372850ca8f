/** The one way from paths to the names of files: for RDDs, for SQL, and for the guards against overwriting them. */
import { devNull } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { KindlingError } from '../../values/errors.js';
import { STDIN, shownName } from '../input-error.js';
import { type Found, globOf, Walk } from './glob.js';
import { entriesOf, type Paths, splitAtCommas, stat } from './names.js';
import { identityOf, realPath } from './same-file.js';

export interface Listed {
  /** Absolute, or STDIN. */
  path: string;
  /** It was named by itself, and can be read only once. */
  isStream?: boolean;
}

type OnTrouble = (error: unknown) => void;

const NAMES_OF_STDIN = ['/dev/stdin', '/dev/fd/0'];

const raise: OnTrouble = (error) => {
  throw error;
};
const ignore: OnTrouble = () => {};

/** It opens no file. Unless `onTrouble` throws, it goes on with what is left. */
export function listPaths(paths: Paths, cwd: string, onTrouble = raise): Listed[] {
  return entriesOf(paths).flatMap((entry) => {
    // What names files as it stands is no list, even if it holds commas.
    const isList = entry.includes(',') && !namesSomething(entry, cwd);
    return (isList ? splitAtCommas(entry) : [entry]).flatMap((part) => {
      try {
        return listOne(part, cwd, onTrouble);
      } catch (error) {
        onTrouble(error);
        return [];
      }
    });
  });
}

/** All that the paths take in, even if reading them would fail on something else. */
export function reachablePaths(paths: readonly string[], cwd = process.cwd()): string[] {
  return paths
    .flatMap((entry) => (typeof entry === 'string' && entry ? listPaths(entry, cwd, ignore) : []))
    .map(({ path }) => path);
}

/** Whether `path` is a file that the inputs take in under any name. Writing to a device or a pipe loses nothing. */
export function isAmongInputs(path: string, inputs: readonly string[], cwd = process.cwd()): boolean {
  const target = identityOf(path);
  if (!target || !stat(path)?.isFile()) return false;
  return reachablePaths(inputs, cwd).some((input) => identityOf(input === STDIN ? 0 : input) === target);
}

function namesSomething(entry: string, cwd: string): boolean {
  if (splitAtCommas(entry)[0] === entry) return true;
  try {
    const glob = globOf(entry, cwd);
    return new Walk(ignore).matches(glob).length > 0;
  } catch {
    // Its parts will tell what is wrong.
    return false;
  }
}

function listOne(entry: string, cwd: string, onTrouble: OnTrouble): Listed[] {
  const glob = globOf(entry, cwd);
  const walk = new Walk(onTrouble);
  if (glob.pattern === '') {
    const path = glob.base;
    if (entry === STDIN || NAMES_OF_STDIN.includes(path)) return [{ path: STDIN, isStream: true }];
    if (path === devNull || stat(path)?.isFIFO()) return [{ path, isStream: true }];
  }
  const matches = walk.matches(glob);
  if (matches.length === 0) {
    throw new KindlingError(`Input ${glob.pattern ? 'pattern matches no files' : 'path does not exist'}: ${entry}`);
  }
  const directories = new Set(matches.filter((match) => match.isDirectory).map(({ path }) => realPath(path)));
  const files = byName(matches).flatMap((match) => (match.isDirectory ? byName(walk.inside(match.path)) : [match]));
  for (const { path, isDirectory } of files) {
    if (!isDirectory || directories.has(realPath(path))) continue;
    const advice = 'To read it too, use a glob with **.';
    onTrouble(new KindlingError(`${shownName(path)} is a directory inside an input directory. ${advice}`));
  }
  return once(files.filter(({ isDirectory }) => !isDirectory).map(({ path }) => path)).map((path) => ({ path }));
}

function byName(found: Found[]): Found[] {
  return found.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
}

/** However many links lead to a directory, each name in it counts once. A link to a file is a name of its own. */
function once(paths: string[]): string[] {
  const realDirectories = new Map<string, string>();
  const chosen = new Map<string, string>();
  for (const path of paths) {
    const directory = dirname(path);
    if (!realDirectories.has(directory)) realDirectories.set(directory, realPath(directory));
    const real = join(realDirectories.get(directory) as string, basename(path));
    if (!chosen.has(real) || path === real) chosen.set(real, path);
  }
  const kept = new Set(chosen.values());
  return paths.filter((path) => kept.delete(path));
}
