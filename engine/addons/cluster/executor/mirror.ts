import { existsSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize } from 'node:v8';
import type { Folder } from '../order.js';

/**
 * Lays uploaded folders out under `root` at the paths that they have on the driver, so that Node finds each package's
 * dependencies as it does there. Other tasks may be doing the same at this moment, so every file appears whole.
 */
export function mirror(upload: string, root: string): void {
  const done = `${upload}.done`;
  if (existsSync(done)) return;
  for (const { path, files, link } of deserialize(readFileSync(upload)) as Folder[]) {
    if (link) place(join(root, path), (unfinished) => symlinkSync(join(root, link), unfinished));
    for (const [relative, bytes] of files) {
      place(join(root, path, relative), (unfinished) => writeFileSync(unfinished, bytes));
    }
  }
  writeFileSync(done, '');
}

/** Changes to a directory of the driver's, or if this machine has none, to its place under `root`. */
export function enter(directory: string, root: string): void {
  try {
    process.chdir(directory);
  } catch {
    mkdirSync(join(root, directory), { recursive: true });
    process.chdir(join(root, directory));
  }
}

function place(path: string, make: (unfinished: string) => void): void {
  const unfinished = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  make(unfinished);
  renameSync(unfinished, path);
}
