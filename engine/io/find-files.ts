/** From paths to the files that tasks read. */
import { unreadable } from './input-error.js';
import { listPaths } from './paths/listing.js';
import { type Paths, stat } from './paths/names.js';
import type { InputFile } from './splits.js';
import { type CopyPlaces, copyOfStream } from './streams.js';

export type { Paths };

export interface Listing extends CopyPlaces {
  paths: Paths;
  /** What relative paths start from. */
  cwd: string;
  /** The files of an earlier listing, to be read in place of what the paths name by now. */
  found?: InputFile[];
}

/** One look, without identities. Readers go through `listFiles`. */
export function findFiles(listing: Listing): InputFile[] {
  const listed = listPaths(listing.paths, listing.cwd);
  return listed.map(({ path, isStream }) => (isStream ? copyOfStream(path, listing) : fileAt(path)));
}

function fileAt(path: string): InputFile {
  const stats = stat(path);
  if (stats?.isFile()) return { path, size: stats.size };
  if (stats?.isFIFO()) throw unreadable(path, 'it is a pipe. To wait for what is written to it, name it by itself.');
  if (stats) throw unreadable(path, 'it is not a regular file. Save it to one first.');
  throw unreadable(
    path,
    path.includes('\ufffd') ? 'its name is not UTF-8. Rename it.' : 'it went while it was listed.',
  );
}
