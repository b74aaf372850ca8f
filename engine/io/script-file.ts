import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { threadId } from 'node:worker_threads';
import { crc32 } from 'node:zlib';

const DAY = 24 * 60 * 60 * 1000;

/**
 * A script of engine/scripts.json, for another thread or process to run. The built package has it ready. In a checkout
 * it is bundled from the sources whenever they have changed, because workers do not inherit a TypeScript loader.
 */
export function scriptFile(script: string): string {
  if (!import.meta.url.endsWith('.ts')) return fileURLToPath(new URL(`./${script}.js`, import.meta.url));

  const engine = fileURLToPath(new URL('..', import.meta.url));
  const sources = readdirSync(engine, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const version = crc32(sources.map((name) => `${name} ${statSync(join(engine, name)).mtimeMs}`).join());
  const cache = join(engine, '..', 'node_modules', '.cache', 'kindling');
  const file = join(cache, `${script}-${version}.mjs`);
  if (existsSync(file)) return file;

  mkdirSync(cache, { recursive: true });
  for (const name of readdirSync(cache)) {
    const stats = statSync(join(cache, name), { throwIfNoEntry: false });
    if (stats && stats.mtimeMs < Date.now() - DAY) rmSync(join(cache, name), { force: true });
  }
  const outfile = `${file}.${process.pid}.${threadId}`;
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const entryPoints = [join(engine, JSON.parse(readFileSync(join(engine, 'scripts.json'), 'utf8'))[script])];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  renameSync(outfile, file);
  return file;
}
