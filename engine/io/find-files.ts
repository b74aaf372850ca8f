import { readdirSync, type Stats, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from '../values/describe.js';
import { KindlingError } from '../values/errors.js';

export interface InputFile {
  path: string;
  size: number;
}

/** A file, a directory, a glob or a comma-separated list of them; or an array of any of these. */
export type Paths = string | readonly string[];

const GLOB = /[*?[{]/;
/** As in Spark, which keeps markers such as _SUCCESS and checksums beside its output. */
const HIDDEN = /^[._]/;

export function findFiles(paths: Paths, cwd: string): InputFile[] {
  const entries: readonly unknown[] = Array.isArray(paths) ? paths : [paths];
  if (entries.length === 0) throw new KindlingError('The list of input paths is empty.');
  return entries.flatMap((entry) => {
    if (typeof entry !== 'string' || entry === '') {
      throw new KindlingError(`An input path must be a string that is not empty, but is ${describe(entry)}.`);
    }
    // A name that exists is taken as it is, even if it holds commas or brackets.
    const parts = stat(localPath(entry, cwd)) ? [entry] : splitAtCommas(entry);
    return parts.flatMap((part) => expand(part, cwd));
  });
}

/** The absolute path for a path or a file URL. */
export function localPath(path: string, cwd: string): string {
  if (path.startsWith('file:')) return fileURLToPath(path);
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(path);
  if (scheme) throw new KindlingError(`Cannot use ${path}: only local files are supported, not ${scheme[1]}://.`);
  return resolve(cwd, path);
}

/** A comma inside braces belongs to a glob. */
function splitAtCommas(list: string): string[] {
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

function expand(entry: string, cwd: string): InputFile[] {
  const path = localPath(entry, cwd);
  if (stat(path)) return filesAt(path);
  if (!GLOB.test(entry)) throw new KindlingError(`Input path does not exist: ${entry}`);

  const { globSync } = createRequire(import.meta.url)('tinyglobby') as typeof import('tinyglobby');
  const pattern = entry.startsWith('file:') ? path : entry;
  const matches = globSync(pattern, { cwd, absolute: true, onlyFiles: false, expandDirectories: false })
    .map((match) => resolve(match))
    .filter((match) => !HIDDEN.test(match.split(/[\\/]/).at(-1) ?? ''))
    .sort();
  if (matches.length === 0) throw new KindlingError(`Input pattern matches no files: ${entry}`);
  // `logs/**` matches a directory and also what is in it.
  const files = matches.flatMap((match) =>
    pattern.includes('**') && stat(match)?.isDirectory() ? [] : filesAt(match),
  );
  return [...new Map(files.map((file) => [file.path, file])).values()];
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
    throw new KindlingError(`${path} is a directory inside an input directory. To read it too, use a glob with **.`);
  }
  throw new KindlingError(stats ? `${path} is not a regular file. Save it to one first.` : `${path} is a broken link.`);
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

/** Runs a file operation, and words its failure for the user. */
export function attempt<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw new KindlingError(`Cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
}
