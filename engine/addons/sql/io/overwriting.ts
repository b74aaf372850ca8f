// What mode('overwrite') must not remove, under whatever name it is given.
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { type RDD, SparkContext } from 'kindling-rdd';
import { SqlError } from '../errors.js';

const { holds, isSameFile } = SparkContext.io;

const refusal = (directory: string, what: string): SqlError =>
  new SqlError(`Will not overwrite ${directory}, which holds ${what}. Write to a directory of its own.`);

export function checkOverwritable(directory: string, temporary = ''): void {
  const precious = {
    'the working directory': process.cwd(),
    'the home directory': homedir(),
    'the running program': process.argv[1] ?? '',
    "the session's temporary files": temporary,
  };
  for (const [what, path] of Object.entries(precious)) {
    if (isAbsolute(path) && holds(directory, path)) throw refusal(directory, what);
  }
}

export interface FilesRead {
  /** As they were named. */
  readonly paths: string[];
  readonly files: { path: string }[];
}

/** The files at the start of an RDD's lineage. */
export function filesBehind(rdd: RDD<unknown>): FilesRead[] {
  const nodes = new Set([rdd.node]);
  for (const node of nodes) for (const parent of node.parents) nodes.add(parent);
  return [...nodes].flatMap(({ name, compute }) =>
    compute.kind === 'source' && compute.format !== 'block'
      ? { paths: name ? [name] : [], files: compute.source().partitions.flat() as FilesRead['files'] }
      : [],
  );
}

/** A query may rewrite a table in place: a directory that it reads as such, or that an earlier save made. */
export function checkInputsSpared(directory: string, tables: FilesRead[]): void {
  const stats = statSync(directory, { throwIfNoEntry: false });
  if (!stats || existsSync(join(directory, '_SUCCESS'))) return;
  for (const { paths, files } of tables) {
    if (stats.isDirectory() && paths.some((path) => isSameFile(path, directory))) continue;
    const lost = files.find(({ path }) => holds(directory, path));
    if (lost) throw refusal(directory, `${lost.path}, an input of the query`);
  }
}
