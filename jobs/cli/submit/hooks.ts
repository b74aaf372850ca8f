/** Module hooks, which Node runs on a thread of their own, before those of tsx. */
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { moduleKindOf } from './module-kind.js';

/** The build gives this module a file of its own only as long as nothing imports it statically. */
export const url = import.meta.url;

let library = new Map<string, string>();
/** By URL, the variables of CommonJS that an ES module uses. */
const borrowed = new Map<string, string[]>();

export const initialize: InitializeHook<Map<string, string>> = (urls) => {
  library = urls;
};

function isUsersSource(url: string): boolean {
  const kindling = new URL('..', library.get('kindling-rdd')).href;
  const isKindling = ['engine/', 'jobs/cli/'].some((folder) => url.startsWith(kindling + folder));
  return /^file:[^?]*\.m?[jt]sx?$/.test(url) && !url.includes('/node_modules/') && !isKindling;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(library.get(specifier) ?? specifier, context);
  // tsx adds notes of its own to the URL of what it takes for CommonJS.
  const url = resolved.url.replace(/(\?|%3F)tsx-commonjs.*$/, '');
  if (!isUsersSource(url)) return resolved;
  const { isModule, borrows } = await moduleKindOf(fileURLToPath(url));
  borrowed.set(url, borrows);
  return isModule ? { ...resolved, url, format: 'module' } : resolved;
};

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  const names = borrowed.get(url) ?? [];
  if (loaded.format !== 'module' || names.length === 0) return loaded;
  const file = fileURLToPath(url);
  const lender = `import { createRequire } from 'node:module';
    export const __filename = ${JSON.stringify(file)}, __dirname = ${JSON.stringify(dirname(file))};
    export const require = createRequire(__filename);`;
  const specifier = JSON.stringify(`data:text/javascript,${encodeURIComponent(lender)}`);
  // An import is hoisted, so it can stand last, where it moves no line.
  return { ...loaded, source: `${Buffer.from(loaded.source as string)}\nimport { ${names} } from ${specifier};` };
};
