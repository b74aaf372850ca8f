/**
 * Listing takes time, and a rotation in the middle of it would show one file under two names, or under none. So where
 * a directory has just changed, the files are listed until two listings agree.
 */
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { KindlingError } from '../values/errors.js';
import { findFiles, type Listing } from './find-files.js';
import { identify, samplesOf } from './identity.js';
import { shownName } from './input-error.js';
import { pause } from './pause.js';
import { type InputFile, nameOf } from './splits.js';
import { copyOfFile } from './streams.js';

const MOST_LISTINGS = 8;
/** How far a file's time may lag behind the clock, where it has fractions of a second and where it has none. */
const FINE_LAG_MS = 50;
const COARSE_LAG_MS = 2000;
/** A copy that has been written to within this time is taken to be under way. */
const COPYING_MS = 200;
/** What rotation adds to the name of a copy. */
const COPY_SUFFIX = /\.gz$|[.-]\d[\d_-]*$/;

/** Adds what it learns from the bytes of `sampleRanges`. */
type Examine = (file: InputFile, samples: Buffer[]) => InputFile;

/** The files, with their identities. */
export function listFiles(listing: Listing, examine?: Examine): InputFile[] {
  if (listing.found) return listing.found.map((file) => examined(file, examine));
  let before: InputFile[] | undefined;
  for (let round = 1; ; round++) {
    const started = Date.now();
    const found = findTwice(listing);
    const files = found.flatMap((file) => identified(file, listing, examine));
    const isLast = round === MOST_LISTINGS;
    const copy = copyUnderWay(files);
    if (!copy && files.length === found.length) {
      if (!directoriesChanged(files, started)) return files;
      // New files may never stop coming, and they harm none of the others.
      if (before && noneMoved(before, files) && (isLast || haveSameNames(before, files))) return files;
    }
    if (isLast) {
      const what = copy
        ? `${shownName(copy)} is still being copied from another`
        : 'they keep being renamed or removed';
      throw new KindlingError(
        `Cannot list the files of ${shownName(String(listing.paths))}: ${what}. Try again once the rotation is over.`,
      );
    }
    before = files;
    pause(copy ? COPYING_MS : (round - 1) ** 2);
  }
}

/** A name that goes while its directory is read looks like a broken link, but only once. */
function findTwice(listing: Listing): InputFile[] {
  try {
    return findFiles(listing);
  } catch {
    return findFiles(listing);
  }
}

function identified(found: InputFile, listing: Listing, examine?: Examine): InputFile[] {
  // A stream has been copied already.
  if (found.name !== undefined) return [examined(found, examine)];
  const seen = identify(found.path);
  if (!seen) return [];
  if (seen.virtual) return [examined(copyOfFile(found.path, listing), examine)];
  return [examine?.(seen.file, seen.samples) ?? seen.file];
}

function examined(file: InputFile, examine?: Examine): InputFile {
  return examine?.(file, samplesOf(file)) ?? file;
}

function directoriesChanged(files: InputFile[], since: number): boolean {
  const directories = new Set(files.filter(({ identity }) => identity).map(({ path }) => dirname(path)));
  return [...directories].some((directory) => {
    const changed = changeTimeOf(directory) ?? since;
    return changed >= since - (changed % 1000 === 0 ? COARSE_LAG_MS : FINE_LAG_MS);
  });
}

function haveSameNames(before: InputFile[], after: InputFile[]): boolean {
  return before.length === after.length && before.every((file, i) => nameOf(file) === nameOf(after[i]));
}

function noneMoved(before: InputFile[], after: InputFile[]): boolean {
  const earlier = new Map(before.map((file) => [file.path, file]));
  return after.every(({ path, size, identity }) => {
    const old = earlier.get(path);
    if (!old?.identity || !identity) return true;
    if (size === old.size) return identity.checksum === old.identity.checksum;
    return size > old.size && identity.inode === old.identity.inode;
  });
}

/** While a log is copied or compressed, its lines are in two files. Gives the path of such a copy. */
function copyUnderWay(files: InputFile[]): string | undefined {
  const paths = new Set(files.map(({ path }) => path));
  return [...paths].find((path) => {
    const original = path.replace(COPY_SUFFIX, '');
    if (original === path || !paths.has(original)) return false;
    if (Math.abs(Date.now() - (changeTimeOf(path) ?? 0)) >= COPYING_MS) return false;
    if (path.endsWith('.gz')) return true;
    const [copied, all] = [path, original].map((each) => identify(each)?.samples[0] ?? Buffer.alloc(0));
    const shared = Math.min(copied.length, all.length);
    return shared > 0 && copied.compare(all, 0, shared, 0, shared) === 0;
  });
}

function changeTimeOf(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.ctimeMs;
}
