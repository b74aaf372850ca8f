// Bundles the web UI's browser code. The build saves the result in dist/, and a checkout asks for it when it is needed.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);

/** The script and the style sheet, each with the hash by which the page's security policy allows it. */
export function bundlePage() {
  const { outputFiles } = require('esbuild').buildSync({
    absWorkingDir: fileURLToPath(new URL('../engine/addons/observe/ui/page', import.meta.url)),
    entryPoints: ['main.ts', 'style/main.css'],
    outdir: 'unwritten',
    write: false,
    bundle: true,
    minify: true,
    format: 'iife',
    target: ['chrome111', 'firefox114', 'safari16.4'],
    banner: { js: `/* Includes dagre and graphlib.\n\n${dagreLicence()}*/` },
    legalComments: 'none',
  });
  const asset = (extension) => {
    const { text } = outputFiles.find(({ path }) => path.endsWith(extension));
    return { text, hash: createHash('sha256').update(text).digest('base64') };
  };
  return { script: asset('.js'), style: asset('.css') };
}

/** A browser reads every line end as \n before it hashes a script. */
function dagreLicence() {
  const manifest = require.resolve('@dagrejs/dagre/package.json');
  return readFileSync(manifest.replace(/package\.json$/, 'LICENSE'), 'utf8').replaceAll('\r', '');
}
