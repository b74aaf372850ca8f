// Builds the package into dist/. `--no-types` leaves out the declarations, which take most of the time.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundlePage } from './ui-page.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const scripts = JSON.parse(readFileSync(join(root, 'engine', 'scripts.json'), 'utf8'));

/**
 * `load-x.ts` gives the module `x.ts` beside it, with no promise. In the source that is a plain import. In the package
 * `x.ts` is a file of its own, which shares the engine's chunks and is required at the first call.
 */
const LOADER = /[\\/]load-(\w+)\.ts$/;
const lazyParts = readdirSync(join(root, 'engine'), { recursive: true })
  .filter((path) => LOADER.test(path))
  .map((path) => join('engine', path.replace(LOADER, '/$1.ts')));
const lazyRequires = {
  name: 'lazy requires',
  setup(build) {
    // A part that imports the whole engine cuts it into no further chunks, each of which would slow every start.
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!lazyParts.some((part) => join(root, part) === path)) return undefined;
      const engine = JSON.stringify(join(root, 'engine', 'index.ts'));
      return { contents: `import ${engine};\n${readFileSync(path, 'utf8')}`, loader: 'ts' };
    });
    build.onLoad({ filter: LOADER }, ({ path }) => ({
      contents: `import { createRequire } from 'node:module';
        export const ${/export const (\w+)/.exec(readFileSync(path, 'utf8'))[1]} = () =>
          createRequire(import.meta.url)('./index-${LOADER.exec(path)[1]}.js');`,
    }));
  },
};

/** Entries are built apart and share no chunk, so that a thread loads few files. Dynamic imports stay lazy. */
function bundle(source, folder, name, parts = []) {
  return build({
    absWorkingDir: root,
    entryPoints: {
      [name]: source,
      ...Object.fromEntries(parts.map((part) => [`${name}-${basename(part, '.ts')}`, part])),
    },
    plugins: [lazyRequires],
    outdir: join('dist', folder),
    chunkNames: `${name}-[name]-[hash]`,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    // tsconfig.json maps these names to the source, which would give the command and SQL a second copy of the engine.
    external: ['kindling-rdd', 'kindling-rdd/logs', 'kindling-rdd/sql'],
    // Functions travel to the workers as source text. Neither may rewrite it.
    minify: false,
    keepNames: false,
    logLevel: 'warning',
  });
}

function emitDeclarations() {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve('typescript/package.json');
  const tsc = join(dirname(manifest), require(manifest).bin.tsc);
  const project = join(root, '.config', 'tsconfig.types.json');
  return spawnSync(process.execPath, [tsc, '--project', project], { stdio: ['ignore', 2, 2] }).status ?? 1;
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
await Promise.all([
  bundle('engine/index.ts', 'engine', 'index', lazyParts),
  ...Object.entries(scripts).map(([name, source]) => bundle(join('engine', source), 'engine', name)),
  bundle('engine/logs.ts', 'engine', 'logs'),
  bundle('engine/sql.ts', 'engine', 'sql'),
  bundle('jobs/cli/kindling.ts', 'jobs', 'kindling'),
]);
writeFileSync(join(root, 'dist/engine/ui-page.json'), JSON.stringify(bundlePage()));
chmodSync(join(root, 'dist/jobs/kindling.js'), 0o755);
if (!process.argv.includes('--no-types')) process.exitCode = emitDeclarations();
