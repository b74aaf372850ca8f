/** From what a user wrote to the path that the system would open. */
import { lstatSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, isAbsolute, join, parse, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import { attempt, unreadable } from '../input-error.js';

/** A file, a directory, a glob, `-` or a comma-separated list of them; or an array of any of these. */
export type Paths = string | readonly string[];

const FILE_URL = /^file:\//i;
const NOT_THERE = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP'];

export function entriesOf(paths: Paths): string[] {
  const entries: readonly unknown[] = Array.isArray(paths) ? paths : [paths];
  if (entries.length === 0) throw new KindlingError('The list of input paths is empty.');
  return entries.map((entry) => {
    if (typeof entry === 'string' && entry !== '') return entry;
    throw new KindlingError(`An input path must be a string that is not empty, but is ${describe(entry)}.`);
  });
}

/** A comma inside braces belongs to a glob. */
export function splitAtCommas(list: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of list) {
    if (character === '{') depth++;
    else if (character === '}' && depth > 0) depth--;
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  const named = parts.map((part) => part.trim()).filter((part) => part !== '');
  return named.length > 0 ? named : [list];
}

/** The absolute path for a path or a file URL. */
export function localPath(path: string, cwd = process.cwd()): string {
  const { start, names } = routeOf(path, cwd);
  return names.reduce(step, start);
}

/** The directory that a path or a file URL starts from, and the names to follow from there. */
export function routeOf(given: string, cwd: string): { start: string; names: string[] } {
  const scheme = /^(?!file:)([a-z][a-z\d+.-]+):\/\//i.exec(given);
  if (scheme) throw new KindlingError(`Cannot use ${given}: only local files are supported, not ${scheme[1]}://.`);
  const path = FILE_URL.test(given) ? pathOfUrl(given) : given;
  // On Windows, a path such as C:logs starts from that drive's own working directory.
  const full = sep === '/' || isAbsolute(path) || !parse(path).root ? path : resolve(cwd, path);
  const { root } = parse(full);
  return { start: resolve(cwd, root), names: full.slice(root.length).split(sep === '/' ? '/' : /[\\/]/) };
}

/** After a link, `..` is the parent of what the link leads to, which is not what `path.join` says. */
export function step(directory: string, name: string): string {
  if (name !== '..' || sep !== '/' || !isLink(directory)) return join(directory, name);
  if (!stat(directory)) throw brokenLink(directory);
  return dirname(realpathSync.native(directory));
}

/** People write `file://` before a path as it is, so `?`, `#` and a `%` that escapes nothing belong to the name. */
function pathOfUrl(url: string): string {
  // A URL would lose its `..` before any link is looked at, so they travel in a form that no name can have.
  const read = (special: RegExp): string =>
    fileURLToPath(url.replace(special, encodeURIComponent).replaceAll('/..', '/.%00.')).replaceAll('.\0.', '..');
  try {
    const [literal, decoded] = [read(/[?#%\s]/g), read(/[?#\s]|%(?![\da-f]{2})/gi)];
    return decoded !== literal && !stat(decoded) && stat(literal) ? literal : decoded;
  } catch (cause) {
    const advice = 'A file URL has three slashes and then an absolute path, as in file:///var/log/syslog.';
    throw new KindlingError(`Cannot use ${url}: it names no local file. ${advice}`, { cause });
  }
}

/** Undefined only if nothing is there. What may not be looked at is an error. */
export function stat(path: string): Stats | undefined {
  return attempt(path, () => {
    try {
      return statSync(path, { throwIfNoEntry: false });
    } catch (error) {
      if (NOT_THERE.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw error;
    }
  });
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

export function brokenLink(path: string): KindlingError {
  return unreadable(path, 'it is a broken link. Mend it, remove it, or give a path that leaves it out.');
}
