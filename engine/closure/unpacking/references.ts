import { createRequire, Module } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { watchForHiddenFields } from '../../values/fields.js';
import { RecentMap } from '../caches.js';
import type { ModuleScope, Reference } from '../format.js';
import { provided } from '../tokens.js';
import { here } from './mirror-path.js';

const load = createRequire(import.meta.url);
/** Node never unloads a module, so this grows no further than its own cache. */
const imported = new Map<string, unknown>();
type Importer = (specifier: string, options?: unknown) => Promise<unknown>;
const importers = new RecentMap<string, Importer>(64);

const MODULE_SCOPE: Record<ModuleScope, (url: string) => unknown> = {
  require: requireAt,
  import: importerAt,
  'vite import': (url) => (specifier: string) => importerAt(url)(fromVite(specifier)),
  'import.meta': importMetaAt,
};

/** What esbuild, and so tsx, wraps around each named function to keep its name. */
export function nameHelper(target: object, value: string): object {
  return Object.defineProperty(target, 'name', { value, configurable: true });
}

/** Loads the ES module behind a reference, so that `resolve` need not wait for it. */
export async function preload(reference: Reference): Promise<void> {
  if (reference.from !== 'import' || imported.has(reference.module)) return;
  const nativeImport = importerAt(import.meta.url);
  if (reference.entry) await nativeImport(here(reference.entry));
  imported.set(reference.module, await nativeImport(here(reference.module)));
}

export function resolve(reference: Reference): unknown {
  switch (reference.from) {
    case 'provided':
      if (!provided.has(reference.name)) throw new Error(`This thread was not provided with '${reference.name}'.`);
      return provided.get(reference.name);
    case 'global':
      return memberAt(globalThis, reference.path);
    case 'require':
      return memberAt(load(here(reference.module)), reference.path);
    case 'import':
      return memberAt(imported.get(reference.module) ?? load(fileURLToPath(here(reference.module))), reference.path);
    case 'name helper':
      return nameHelper;
    case 'module scope':
      return MODULE_SCOPE[reference.what](here(reference.url));
  }
}

export function memberAt(start: unknown, path: string[]): unknown {
  return path.reduce((holder, key) => Reflect.get(holder as object, key), start);
}

/** What it loads could make hidden fields. Code often keeps `require` for rare input, so that counts only once it is used. */
function requireAt(url: string): unknown {
  const real = createRequire(url);
  const require = (specifier: string): unknown => {
    watchForHiddenFields(true);
    return real(specifier);
  };
  return Object.assign(require, real);
}

/** An `import()` that resolves as it would in the given file. `vm` offers that only with a warning on stderr. */
function importerAt(url: string): Importer {
  const known = importers.get(url);
  if (known) return known;
  const file = fileURLToPath(url);
  const module = new Module(file) as Module & { _compile(text: string, file: string): void };
  module._compile('module.exports = (specifier, options) => import(specifier, options);', `${file}.cjs`);
  return importers.set(url, module.exports);
}

/** Vite rewrites a specifier to a path from the project's root, or to `/@fs` and an absolute path. */
function fromVite(specifier: string): string {
  if (!specifier.startsWith('/')) return specifier;
  return here(pathToFileURL(specifier.startsWith('/@fs/') ? specifier.slice(4) : join(process.cwd(), specifier)).href);
}

function importMetaAt(url: string): object {
  const filename = fileURLToPath(url);
  const resolve = (specifier: string): string => {
    if (/^[./]/.test(specifier)) return new URL(specifier, url).href;
    const found = createRequire(url).resolve(specifier);
    return Module.isBuiltin(found) ? `node:${found.replace('node:', '')}` : pathToFileURL(found).href;
  };
  return { url, filename, dirname: dirname(filename), resolve };
}
