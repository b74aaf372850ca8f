import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { type Dataset, defaultPath, generate } from '../../data/generator/dataset.js';

/** Inputs this small measure start-up, and `--scale` makes none smaller. */
const FEWEST_ROWS = 1000;
/** So many keys fit in the processor's cache at any size, and stay as they are. More keys scale with the rows. */
const FEW_KEYS = 100_000;

export function scaled(dataset: Dataset, scale: number): Dataset {
  if (dataset.rows <= FEWEST_ROWS) return dataset;
  const rows = Math.max(FEWEST_ROWS, Math.round(dataset.rows * scale));
  const { keys } = dataset;
  return { ...dataset, rows, keys: keys && keys > FEW_KEYS ? Math.ceil(keys * scale) : keys };
}

/** Generates the file unless it is there, and reads it, so that the first to run does not wait for the disk. */
export function prepareInput(dataset: Dataset): string {
  const path = defaultPath(dataset);
  if (!existsSync(path)) {
    console.error(`generating ${basename(path)}`);
    generate(dataset, path);
  }
  const descriptor = openSync(path, 'r');
  const buffer = Buffer.allocUnsafe(1 << 22);
  while (readSync(descriptor, buffer) > 0);
  closeSync(descriptor);
  return path;
}
