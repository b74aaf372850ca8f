import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The build moves this module, so it finds the package by name.
const require = createRequire(import.meta.url);
const MANIFEST = 'kindling-rdd/package.json';

export function packageVersion(): string {
  return (require(MANIFEST) as { version: string }).version;
}

export function samplePath(name: string): string {
  return join(dirname(require.resolve(MANIFEST)), 'data', 'samples', name);
}
