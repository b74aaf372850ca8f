import { createHash } from 'node:crypto';
import { about, caution, namesOf, queryOf, timeOf } from './report/about.js';
import { html, Markup } from './report/markup.js';
import { withoutFolders } from './report/paths.js';
import type { Run } from './report/run.js';
import { sectionOf } from './report/sections.js';
import { STYLE } from './report/style.js';
import { inputText } from './report/text.js';
import type { Result } from './result.js';

export type { Run };

/** The browser may apply this one style sheet. It may run nothing and fetch nothing. */
const POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`,
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** One HTML page that needs nothing else. */
export function renderReport(result: Result, facts: Run): string {
  const run = withoutFolders(facts);
  const { title } = result;
  const inputs = namesOf(run.inputs, 3);
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${new Markup(POLICY)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="format-detection" content="telephone=no, email=no, address=no, date=no">
    <title>${title}${inputs && ` · ${inputs}`}</title>
    <style>${new Markup(STYLE)}</style>
    </head>
    <body>
    <header><p class="brand">Kindling · ${run.job}</p><h1>${title}</h1>
    <p>${inputs && html`<b>${inputText(inputs)}</b> · `}Made ${timeOf(run.madeAt)}</p>
    ${queryOf(run)}${caution(run)}</header>
    <main>${result.sections().map(sectionOf)}${about(run)}</main>
    </body>
    </html>\n`.source;
}
