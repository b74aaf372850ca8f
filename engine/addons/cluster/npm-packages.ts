/** Finds the npm packages that shipped code needs, and reads them for upload. */

import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ALIAS, type Packed } from '../../closure/format.js';
import { packageOf } from '../../closure/inspect/ownership.js';
import { KindlingError } from '../../values/errors.js';
import type { Folder } from './order.js';

/** A package as Node finds it. `path` is a link to `real` in a workspace, or under pnpm. */
export interface Found {
  path: string;
  real: string;
}

interface Manifest {
  name?: string;
  os?: string[];
  cpu?: string[];
  dependencies?: object;
  optionalDependencies?: object;
  peerDependencies?: object;
}

const CALL_WITH_TEXT = /([\w$\u1401]*)\(\s*(["'`])([^"'`\n]+)\2\s*[,)]/g;
const LOADS_MODULE = new RegExp(`^(?:_*require\\d*|${ALIAS.import}|__vite_ssr_dynamic_import__)$`);
const NEVER_LOADED = /\.(?:d\.[cm]?ts|map|md)$/i;

export function findPackage(name: string, from: string): Found | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const path = join(folder, 'node_modules', name);
    if (existsSync(join(path, 'package.json'))) return { path, real: realpathSync(path) };
    if (dirname(folder) === folder) return undefined;
  }
}

function packageAt(place: string): Found | undefined {
  const folder = packageOf(place.startsWith('file:') ? fileURLToPath(place) : place)?.slice(0, -1);
  return folder && existsSync(join(folder, 'package.json')) ? { path: folder, real: folder } : undefined;
}

/** Those that the code captured something from, and those that it loads as it runs, by a name that is written out. */
export function packagesUsedBy({ layouts }: Packed): Found[] {
  const found: (Found | undefined)[] = [];
  const references = layouts.flatMap(({ shell }) => (shell.kind === 'reference' ? [shell.reference] : []));
  for (const reference of references) if ('module' in reference) found.push(packageAt(reference.module));
  if (references.some(({ from }) => from === 'module scope')) {
    for (const { shell } of layouts) {
      if (shell.kind !== 'code' || !shell.code.url.startsWith('file:')) continue;
      const file = fileURLToPath(shell.code.url);
      found.push(packageAt(file) && !file.includes('/kindling-rdd/') ? packageAt(file) : undefined);
      for (const [, callee, , text] of shell.code.text.matchAll(CALL_WITH_TEXT))
        found.push(loadedBy(callee, text, file));
    }
  }
  return found.filter((entry) => entry !== undefined);
}

function loadedBy(callee: string, specifier: string, file: string): Found | undefined {
  if (isBuiltin(specifier) || !(LOADS_MODULE.test(callee) || callee === '')) return undefined;
  if (!/^(?:[./]|file:)/.test(specifier)) {
    return findPackage(specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/'), dirname(file));
  }
  if (callee === '' || packageAt(file)) return undefined;
  const inPackage = packageAt(specifier.replace(/^\/@fs/, '')) ?? packageAt(join(process.cwd(), specifier));
  if (inPackage) return inPackage;
  throw new KindlingError(
    `A function in ${file} loads ${specifier} as it runs, and a cluster's executors do not have that file. ` +
      'Import it at the top of the module, so that it travels with the function.',
  );
}

/** The folder of one package, and the packages that it depends on. */
export function readPackage({ real }: Found): { folder: Folder; dependencies: Found[] } {
  const manifest: Manifest = JSON.parse(readFileSync(join(real, 'package.json'), 'utf8'));
  const paths = filesOf(real);
  if (manifest.os || manifest.cpu || paths.some((path) => path.endsWith('.node'))) {
    throw new KindlingError(
      `A function uses the package ${manifest.name ?? real}, which has native code, so it cannot be sent to a cluster. ` +
        'Use a package that is all JavaScript or WebAssembly, or run a program that the executors have with pipe.',
    );
  }
  const files = paths.map((path): [string, Uint8Array] => [relative(real, path), readFileSync(path)]);
  const names = Object.keys({
    ...manifest.dependencies,
    ...manifest.optionalDependencies,
    ...manifest.peerDependencies,
  });
  const dependencies = names
    .filter((name) => !name.startsWith('@types/'))
    .flatMap((name) => findPackage(name, real) ?? []);
  return { folder: { path: real, files }, dependencies };
}

function filesOf(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' || entry.name === '.git' ? [] : filesOf(path);
    return entry.isFile() && !NEVER_LOADED.test(entry.name) ? [path] : [];
  });
}
