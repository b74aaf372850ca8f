import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Listing } from '../../../io/find-files.js';
import { STDIN } from '../../../io/input-error.js';
import { withRangesAsLists } from '../../../io/paths/braces.js';
import { globOf } from '../../../io/paths/glob.js';
import { entriesOf, localPath, splitAtCommas } from '../../../io/paths/names.js';
import { KindlingError } from '../../../values/errors.js';

const OTHER_SCHEME = /^(?!file:)[a-z][a-z\d+.-]+:\//i;

/** The server has another working directory. A path without a scheme is on the cluster's default file system. */
export function pathOf(path: string, cwd = process.cwd()): string {
  if (path === STDIN || /^\/dev\/(?:stdin|fd\/\d+)$/.test(path)) {
    throw new KindlingError('A cluster cannot read standard input or a pipe. Save it where the executors can read it.');
  }
  if (OTHER_SCHEME.test(path)) return path;
  return (/^file:/i.test(path) ? 'file:' : '') + localPath(path, cwd);
}

/** Spark takes every path as a glob. */
export function literally(path: string): string {
  return path.replace(/[\\*?[\]{}]/g, '\\$&');
}

/** A glob for Hadoop. As locally, the directories that exist are no part of it, whatever their names hold. */
export function patternOf(glob: string, cwd = process.cwd()): string {
  const path = pathOf(glob, cwd);
  if (OTHER_SCHEME.test(path)) return withRangesAsLists(path);
  const { base, pattern } = globOf(glob, cwd);
  const escaped = base.split(sep).map(literally).join(sep);
  return (path.startsWith('file:') ? 'file:' : '') + join(escaped, withRangesAsLists(pattern));
}

/** As locally, a name that is known to exist is taken as it is, even if it holds commas or brackets. */
export function patternsOf({ paths, cwd }: Listing, isKnown: (name: string) => boolean): string[] {
  return entriesOf(paths).flatMap((entry) => {
    const path = pathOf(entry, cwd);
    if (isKnown(entry) || existsSync(path.replace(/^file:/, ''))) return [literally(path)];
    if (entry.includes('**')) {
      throw new KindlingError(
        `Spark has no ** in globs, as in ${entry}. Name the directory: a cluster reads all below it.`,
      );
    }
    return splitAtCommas(entry).map((part) => patternOf(part, cwd));
  });
}
