/** Asks Spark which files there are, and how they begin. */

import { constants, gunzipSync } from 'node:zlib';
import { KindlingError } from '../../../values/errors.js';
import type { FileView } from '../asker.js';
import type { SparkError } from '../connect/errors.js';
import type { Session } from '../session.js';
import { unionAll } from '../sql-text.js';
import { literally } from './paths.js';

export interface RemoteFile {
  /** As Spark names it to a query. */
  uri: string;
  /** As Spark takes it, apart from the escaping of glob characters. */
  path: string;
  /** As the user sees it. */
  name: string;
  size: number;
  /** Its first bytes, unpacked if Spark would unpack them. */
  head: Buffer;
  /** Whether `head` is all of it. */
  isAll: boolean;
}

/** Spark can take the bytes of a file only by reading all of it, so the head of a larger one is read as lines. */
const SMALL_FILE = 1024 * 1024;
const HEAD_LINES = 1000;
const HEADS_AT_ONCE = 32;

/** Otherwise Spark passes over directories in silence, or takes their names for columns. */
const ALL_BELOW = { recursiveFileLookup: 'true' };

export const isUnpackedBySpark = ({ path }: RemoteFile): boolean => path.endsWith('.gz');

export function bytesView(name: string, patterns: string[]): FileView {
  const select = ['path', 'length', 'content', '_metadata.file_path AS uri'];
  return { name, format: 'binaryFile', paths: patterns, options: ALL_BELOW, select };
}

/** Spark parts lines only at LF here, and leaves all other bytes to our own reader. */
export function linesView(name: string, files: { path: string }[]): FileView {
  const block = ['_metadata.file_block_start AS start', '_metadata.file_block_length AS length'];
  const paths = [...new Set(files.map(({ path }) => literally(path)))];
  return {
    name,
    format: 'text',
    paths,
    options: { lineSep: '\n' },
    select: ['value', '_metadata.file_path AS uri', ...block],
  };
}

/** In the order of the patterns, and by name within each. Spark leaves out empty files. */
export function list(session: Session, patterns: string[], headBytes: number): RemoteFile[] {
  const files: RemoteFile[] = [];
  for (let at = 0; at < patterns.length; at += HEADS_AT_ONCE) {
    for (const file of listSome(session, patterns.slice(at, at + HEADS_AT_ONCE), headBytes)) files.push(file);
  }
  const large = headBytes > 0 ? files.filter(({ size }) => size > SMALL_FILE) : [];
  for (let at = 0; at < large.length; at += HEADS_AT_ONCE)
    readHeads(session, large.slice(at, at + HEADS_AT_ONCE), headBytes);
  return files;
}

function listSome(session: Session, patterns: string[], headBytes: number): RemoteFile[] {
  const views = patterns.map((pattern) => bytesView(session.newName(), [pattern]));
  const queries = views.flatMap(({ name }, i) => {
    const select = (head: string): string => `SELECT ${i} AS place, uri, path, length, ${head} AS head FROM ${name}`;
    if (headBytes === 0) return [select("X''")];
    const head = `substring(content, 1, ${headBytes})`;
    return [`${select(head)} WHERE length <= ${SMALL_FILE}`, `${select("X''")} WHERE length > ${SMALL_FILE}`];
  });
  try {
    // Each file is a partition, and a task for each would take long. This puts many in one.
    const sql = `SELECT /*+ COALESCE(${Math.ceil(patterns.length / 4)}) */ * FROM (${unionAll(queries)})`;
    const rows = session.ask({ views, sql }) as {
      place: number;
      uri: string;
      path: string;
      length: bigint;
      head: Uint8Array;
    }[];
    rows.sort((a, b) => a.place - b.place || (a.path < b.path ? -1 : 1));
    return rows.map(({ uri, path, length, head }) => {
      const file = {
        uri,
        path,
        name: path.replace(/^file:/, ''),
        size: Number(length),
        head: Buffer.from(head),
        isAll: head.length === Number(length),
      };
      return isUnpackedBySpark(file) && head.length > 0 ? { ...file, ...unpacked(file, headBytes) } : file;
    });
  } catch (error) {
    const { condition, message } = error as SparkError;
    if (condition !== 'PATH_NOT_FOUND') throw error;
    const path = /exist: (.*?)\.(?: SQLSTATE|$)/s.exec(message)?.[1] ?? patterns.join(', ');
    throw new KindlingError(`Input path does not exist on the cluster: ${path}`, { cause: error });
  }
}

function unpacked({ name, head, isAll }: RemoteFile, headBytes: number): Pick<RemoteFile, 'head' | 'isAll'> {
  try {
    const bytes = gunzipSync(head, isAll ? {} : { finishFlush: constants.Z_SYNC_FLUSH });
    return { head: Buffer.from(bytes.subarray(0, headBytes)), isAll: isAll && bytes.length <= headBytes };
  } catch (cause) {
    throw new KindlingError(`Cannot read ${name} as gzip: ${(cause as Error).message}.`, { cause });
  }
}

function readHeads(session: Session, files: RemoteFile[], headBytes: number): void {
  const views = files.map((file) => linesView(session.newName(), [file]));
  // One partition reads the blocks in turn and stops at the limit, so only the start of the first is touched.
  const queries = views.map(({ name }, i) => {
    const line = `substring(CAST(value AS BINARY), 1, ${headBytes})`;
    return `SELECT ${i} AS place, start, line FROM (SELECT /*+ COALESCE(1) */ start, ${line} AS line FROM ${name}) LIMIT ${HEAD_LINES}`;
  });
  const lines = files.map((): Uint8Array[] => []);
  for (const { place, start, line } of session.ask({ views, sql: unionAll(queries) })) {
    if (start === 0n) lines[place as number].push(line as Uint8Array, Buffer.from('\n'));
  }
  for (const [i, file] of files.entries()) file.head = Buffer.from(Buffer.concat(lines[i]).subarray(0, headBytes));
}
