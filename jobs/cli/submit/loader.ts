import { Module, register } from 'node:module';
import * as core from 'kindling-rdd';
import * as logs from 'kindling-rdd/logs';
import * as sql from 'kindling-rdd/sql';

/** Loaded before any loader is in place, since tsx would answer `require` with a second copy. */
const LIBRARY = new Map<string, object>([
  ['kindling-rdd', core],
  ['kindling-rdd/logs', logs],
  ['kindling-rdd/sql', sql],
]);

/** From now on this process can load TypeScript, and `kindling-rdd` means this copy, from any file. */
export async function installLoader(): Promise<void> {
  const urls = new Map([...LIBRARY.keys()].map((name) => [name, import.meta.resolve(name)]));
  const hooks = await import('./hooks.js');
  // A checkout runs under tsx already.
  if (!import.meta.url.endsWith('.ts')) {
    const [esm, commonJs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')]);
    commonJs.register();
    esm.register();
  }
  register(hooks.url, { data: urls });

  // Node 20 has no public hook for `require`.
  const loader = Module as unknown as { _load(name: string, ...rest: unknown[]): unknown };
  const load = loader._load;
  loader._load = (name, ...rest) => LIBRARY.get(name) ?? load.call(Module, name, ...rest);
}
