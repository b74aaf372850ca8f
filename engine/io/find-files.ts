import { readdirSync, type Stats, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from '../values/describe.js';
import { KindlingError } from '../values/errors.js';
import { attempt, STDIN, shownName, unreadable } from './input-error.js';
import type { InputFile } from './splits.js';
import { type CopyPlaces, copyOfStream } from './streams.js';

/** A file, a directory, a glob, `-` or a comma-separated list of them; or an array of any of these. */
export type Paths = string | readonly string[];

export interface Listing extends CopyPlaces {
  paths: Paths;
  /** What relative paths start from. */
  cwd: string;
}

const GLOB = /[*?[{]/;
/** As in Spark, which keeps markers such as _SUCCESS and checksums beside its output. */
const HIDDEN = /^[._]/;
const FILE_URL = /^file:\//i;
const NAMES_OF_STDIN = [STDIN, '/dev/stdin', '/dev/fd/0'];

export function findFiles(listing: Listing): InputFile[] {
  const { paths, cwd } = listing;
  const entries: readonly unknown[] = Array.isArray(paths) ? paths : [paths];
  if (entries.length === 0) throw new KindlingError('The list of input paths is empty.');
  return entries.flatMap((entry) => {
    if (typeof entry !== 'string' || entry === '') {
      throw new KindlingError(`An input path must be a string that is not empty, but is ${describe(entry)}.`);
    }
    // A name that exists is taken as it is, even if it holds commas or brackets.
    const parts = stat(localPath(entry, cwd)) ? [entry] : splitAtCommas(entry);
    return parts.flatMap((part) => expand(part, listing));
  });
}

/** The absolute path for a path or a file URL. */
export function localPath(path: string, cwd: string): string {
  if (FILE_URL.test(path)) return pathOfUrl(path);
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(path);
  if (scheme) throw new KindlingError(`Cannot use ${path}: only local files are supported, not ${scheme[1]}://.`);
  return resolve(cwd, path);
}

/** People write `file://` before a path as it is, so `?`, `#` and a `%` that escapes nothing belong to the name. */
function pathOfUrl(url: string): string {
  try {
    const literal = fileURLToPath(url.replace(/[?#%]/g, encodeURIComponent));
    const decoded = fileURLToPath(url.replace(/[?#]|%(?![\da-f]{2})/gi, encodeURIComponent));
    return resolve(decoded !== literal && !stat(decoded) && stat(literal) ? literal : decoded);
  } catch (cause) {
    const advice = 'A file URL has three slashes and then an absolute path, as in file:///var/log/syslog.';
    throw new KindlingError(`Cannot use ${url}: it names no local file. ${advice}`, { cause });
  }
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

function expand(entry: string, listing: Listing): InputFile[] {
  const path = localPath(entry, listing.cwd);
  if (entry === STDIN || NAMES_OF_STDIN.includes(path)) return [copyOfStream(STDIN, listing)];
  const stats = stat(path);
  if (stats?.isFIFO() || path === devNull) return [copyOfStream(path, listing)];
  if (stats) return filesAt(path);
  if (!GLOB.test(entry)) throw new KindlingError(`Input path does not exist: ${entry}`);

  const matches = matchesOf(path);
  if (matches.length === 0) throw new KindlingError(`Input pattern matches no files: ${entry}`);
  // `logs/**` matches a directory and also what is in it.
  const files = matches.flatMap((match) => (entry.includes('**') && stat(match)?.isDirectory() ? [] : filesAt(match)));
  return [...new Map(files.map((file) => [file.path, file])).values()];
}

function matchesOf(glob: string): string[] {
  // The directories that exist are no part of the pattern, whatever their names hold.
  let cwd = dirname(glob);
  while (!stat(cwd) && cwd !== dirname(cwd)) cwd = dirname(cwd);
  const parts = relative(cwd, glob).split(sep);
  // As in Hadoop, parentheses are ordinary characters.
  const pattern = parts.join('/').replace(/(?<!\\)[()]|^!/g, '\\$&');
  const { globSync } = createRequire(import.meta.url)('tinyglobby') as typeof import('tinyglobby');
  const isHidden = (match: string): boolean =>
    HIDDEN.test(basename(match)) || match.split('/').some((name) => HIDDEN.test(name) && !parts.includes(name));
  return globSync(pattern, { cwd, onlyFiles: false, expandDirectories: false })
    .filter((match) => !isHidden(match))
    .map((match) => resolve(cwd, match))
    .sort();
}

function filesAt(path: string): InputFile[] {
  if (!stat(path)?.isDirectory()) return [fileAt(path)];
  const names = attempt(path, () => readdirSync(path));
  return names
    .filter((name) => !HIDDEN.test(name))
    .sort()
    .map((name) => fileAt(join(path, name)));
}

function fileAt(path: string): InputFile {
  const stats = stat(path);
  if (stats?.isFile()) return { path, size: stats.size };
  if (stats?.isDirectory()) {
    const advice = 'To read it too, use a glob with **.';
    throw new KindlingError(`${shownName(path)} is a directory inside an input directory. ${advice}`);
  }
  if (stats?.isFIFO()) throw unreadable(path, 'it is a pipe. To wait for what is written to it, name it by itself.');
  if (stats) throw unreadable(path, 'it is not a regular file. Save it to one first.');
  throw unreadable(path, path.includes('\ufffd') ? 'its name is not UTF-8. Rename it.' : 'it is a broken link.');
}

function stat(path: string): Stats | undefined {
  return attempt(path, () => {
    try {
      return statSync(path);
    } catch (error) {
      if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      throw error;
    }
  });
}
