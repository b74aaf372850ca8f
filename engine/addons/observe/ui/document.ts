/** The one HTML document that the UI consists of, whether it is served or saved. */

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Saved } from './state.js';

/** The browser code, as .config/ui-page.mjs bundles it. */
export type Assets = Record<'script' | 'style', { text: string; hash: string }>;

/** The built package has them beside the UI's script. A checkout has that script in node_modules/.cache/kindling. */
export function loadAssets(script: string): Assets {
  const built = join(dirname(script), 'ui-page.json');
  if (existsSync(built)) return JSON.parse(readFileSync(built, 'utf8'));
  const bundler = join(dirname(script), '..', '..', '..', '.config', 'ui-page.mjs');
  return (createRequire(import.meta.url)(bundler) as { bundlePage(): Assets }).bundlePage();
}

/** Allows the page's own script and style, and no way to turn a string into markup. Only a live page may fetch. */
export function policyOf({ script, style }: Assets, live: boolean): string {
  return [
    "default-src 'none'",
    `script-src 'sha256-${script.hash}'`,
    `style-src 'sha256-${style.hash}'`,
    'img-src data:',
    `connect-src ${live ? "'self'" : "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path fill="#e8590c" d="M8 0l6 9a6 6 0 11-12 0z"/></svg>',
)}`;

/** The user's text is only ever in the JSON, where no `<` is left that could end its element. */
export function documentOf(assets: Assets, saved?: Saved): string {
  const data = saved ? JSON.stringify(saved).replaceAll('<', '\\u003c') : 'null';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyOf(assets, !saved)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Kindling</title>
<link rel="icon" href="${ICON}">
<style>${assets.style.text}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<div id="page"></div>
<script type="application/json" id="saved">${data}</script>
<script>${assets.script.text}</script>
</body>
</html>
`;
}
