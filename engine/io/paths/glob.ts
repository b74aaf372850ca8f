/** Walks the directories that a glob leads to. Glob libraries pass over what they cannot read, so this one is ours. */
import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, unreadable } from '../input-error.js';
import { expandBraces } from './braces.js';
import { brokenLink, isLink, routeOf, stat, step } from './names.js';
import { realPath } from './same-file.js';
import { matcherOf } from './wildcards.js';

const GLOB = /[*?[{\\]/;
/** As in Spark, which keeps markers such as _SUCCESS and checksums beside its output. */
const HIDDEN = /^\\?[._]/;

export interface Glob {
  /** The directories that exist are no part of the pattern, whatever their names hold. */
  base: string;
  pattern: string;
}

export interface Found {
  path: string;
  isDirectory: boolean;
}

export function globOf(entry: string, cwd: string): Glob {
  const { start, names } = routeOf(entry, cwd);
  let [base, at] = [start, 0];
  for (; at < names.length; at++) {
    const next = step(base, names[at]);
    if (GLOB.test(names[at]) && !stat(next)) break;
    base = next;
  }
  return { base, pattern: names.slice(at).join('/') };
}

/** Each walk reads a directory once, however many alternatives in braces lead to it. */
export class Walk {
  private readonly read = new Map<string, Dirent[]>();

  /** `onTrouble` hears of what cannot be looked at, which is left out unless it throws. */
  constructor(private readonly onTrouble: (error: unknown) => void) {}

  matches({ base, pattern }: Glob): Found[] {
    const start = this.at(base);
    if (pattern === '') return start;
    return expandBraces(pattern).flatMap((alternative) => {
      const names = alternative.replace(/(?<=^|\/)\*\*\/*$/, '**/*').split('/');
      const found = names.reduce((places, name) => this.follow(places, name), start);
      // `logs/**/*` also matches directories, but has already chosen among their files.
      const hasChosen = names.includes('**') && typeof matcherOf(names[names.length - 1]) !== 'string';
      return hasChosen ? found.filter(({ isDirectory }) => !isDirectory) : found;
    });
  }

  /** What is in a directory, or what of it `matcher` takes. */
  inside(directory: string, matcher?: RegExp, withHidden = false): Found[] {
    return this.entriesOf(directory).flatMap((entry) => {
      if ((HIDDEN.test(entry.name) && !withHidden) || matcher?.test(entry.name) === false) return [];
      const path = join(directory, entry.name);
      if (!entry.isFile() && entry.name.includes('\ufffd') && this.at(path).length === 0) {
        this.onTrouble(unreadable(path, 'its name is not UTF-8. Rename it.'));
        return [];
      }
      return entry.isSymbolicLink() ? this.at(path) : [{ path, isDirectory: entry.isDirectory() }];
    });
  }

  /** What is at `path`, if anything. */
  private at(path: string): Found[] {
    return this.guarded(() => {
      const stats = stat(path);
      if (!stats && isLink(path)) throw brokenLink(path);
      return stats ? [{ path, isDirectory: stats.isDirectory() }] : [];
    });
  }

  private follow(places: Found[], name: string): Found[] {
    const directories = [...new Set(places.filter(({ isDirectory }) => isDirectory).map(({ path }) => path))];
    if (name === '**') return this.below(directories);
    const matcher = matcherOf(name);
    return directories.flatMap((directory) =>
      typeof matcher === 'string'
        ? this.at(step(directory, matcher))
        : this.inside(directory, matcher, HIDDEN.test(name)),
    );
  }

  /** These directories and all below them, each once. Links wait their turn, so that a directory keeps its own name. */
  private below(directories: string[]): Found[] {
    const seen = new Map<string, Found>();
    const waiting = [...directories];
    for (const top of waiting) {
      const tree = [top];
      for (const directory of tree) {
        const real = realPath(directory);
        if (seen.has(real)) continue;
        seen.set(real, { path: directory, isDirectory: true });
        for (const { path, isDirectory } of this.inside(directory)) {
          if (isDirectory) (isLink(path) ? waiting : tree).push(path);
        }
      }
    }
    return [...seen.values()];
  }

  private entriesOf(directory: string): Dirent[] {
    const entries =
      this.read.get(directory) ??
      this.guarded(() => attempt(directory, () => readdirSync(directory, { withFileTypes: true })));
    this.read.set(directory, entries);
    return entries;
  }

  private guarded<T>(look: () => T[]): T[] {
    try {
      return look();
    } catch (error) {
      this.onTrouble(error);
      return [];
    }
  }
}
