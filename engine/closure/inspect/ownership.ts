import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

/** Whose code a script is. `engine` and `user` code travels as source; the rest by reference where it can. */
export type Owner = 'node' | 'package' | 'engine' | 'user';

/** The folder of the installed package that holds a file, with a final slash. */
export function packageOf(url: string): string | undefined {
  return /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+\//.exec(url)?.[0];
}

function mainScript(): string {
  try {
    return pathToFileURL(realpathSync(process.argv[1])).href;
  } catch {
    return '';
  }
}

// Undefined when a program has bundled Kindling into its own file, where the two cannot be told apart.
const engineFolder = /^.*\/engine\/(?=(?:closure\/inspect\/|[^/]+\/)?[^/]+$)/.exec(import.meta.url)?.[0];
const ownPackages = [packageOf(import.meta.url), packageOf(mainScript())];

export function ownerOf(url: string): Owner {
  if (url.startsWith('node:')) return 'node';
  if (engineFolder && url.startsWith(engineFolder)) return 'engine';
  const folder = packageOf(url);
  return folder && !ownPackages.includes(folder) ? 'package' : 'user';
}
