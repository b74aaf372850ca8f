const LIGHT = `
  --page: #f6f5f2; --card: #fff; --ink: #1d2127; --muted: #5d6470; --rule: #e6e4df; --strong-rule: #9a9da4;
  --accent: #b4450e; --wash: #1d21270d; --caution: #fdf1dc;
  --c0: #2a6fbb; --c1: #dd7420; --c2: #1f9a7e; --c3: #9a5fc4; --c4: #cf4a64; --c5: #a88a12; --c6: #3a9cc0; --rest: #a3a8b0;`;

const DARK = `
  --page: #121417; --card: #1b1e23; --ink: #e9eaec; --muted: #a0a7b2; --rule: #2e333b; --strong-rule: #6c737e;
  --accent: #f59a62; --wash: #ffffff12; --caution: #3a2c14;
  --c0: #5c9fe6; --c1: #f0954a; --c2: #43bfa1; --c3: #b98ae0; --c4: #ea7a90; --c5: #d4b84a; --c6: #7fd0ea; --rest: #656c77;`;

const PAGE = `
:root { color-scheme: light dark; ${LIGHT} }
@media screen and (prefers-color-scheme: dark) { :root { ${DARK} } }
* { box-sizing: border-box; }
html { -webkit-text-size-adjust: 100%; text-size-adjust: 100%; }
body {
  max-width: 70rem; margin: 0 auto; padding: clamp(1.5rem, 5vw, 3.5rem) clamp(.75rem, 3vw, 2rem);
  background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: .9375rem/1.45 system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Liberation Sans", sans-serif;
}
h1, h2, p, dl, dd, ul, figure { margin: 0; padding: 0; }
h1 { margin: .25rem 0 .5rem; font-size: clamp(1.6rem, 5vw, 2.4rem); line-height: 1.15; letter-spacing: -.02em; }
h2 { font-size: 1.1rem; letter-spacing: -.01em; }
a { color: inherit; }
code { font: .875em ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
bdi { white-space: pre-wrap; }
:focus-visible { outline: 2px solid var(--c0); outline-offset: 2px; }
.muted, .note, small, dt, summary, header p { color: var(--muted); }
.note { font-size: .8125rem; }
header { margin-bottom: 1.75rem; }
header .brand { color: var(--accent); font-size: .75rem; font-weight: 700; letter-spacing: .09em; text-transform: uppercase; }
header .caution { width: fit-content; margin-top: 1rem; padding: .5rem .875rem; border-radius: .5rem; background: var(--caution); color: var(--ink); }
header time { white-space: nowrap; }
pre { margin: 1rem 0 0; padding: .75rem 1rem; border-radius: .5rem; background: var(--wash); white-space: pre-wrap; font: inherit; }
.typed { display: inline-block; margin-right: .25em; }
header b { color: var(--ink); font-weight: 600; }
main, .figures { display: flex; flex-wrap: wrap; gap: clamp(.625rem, 2vw, 1rem); }
section, .figures > div { min-width: 0; border: 1px solid var(--rule); border-radius: .75rem; background: var(--card); }
section { padding: clamp(1rem, 2.5vw, 1.5rem); }
.full, .figures { flex: 1 1 100%; }
.half { flex: 1 1 26rem; }
section > :is(div, figure, dl, details, .empty, .cut) { margin-top: .875rem; }
.empty { color: var(--muted); font-style: italic; }
.figures > div { flex: 1 1 9rem; padding: 1rem clamp(.875rem, 2vw, 1.25rem); }
.figures dt { font-size: .8125rem; font-weight: 600; }
.value { font-size: clamp(1.4rem, 4vw, 1.75rem); font-weight: 700; letter-spacing: -.02em; white-space: nowrap; }
.figures > div:has(.value) { min-width: min-content; }
.value.long { font-size: 1.15rem; line-height: 2.1; }
.facts { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .5rem 1.5rem; font-size: .875rem; }
.facts ul { list-style: none; }
.facts li { overflow: hidden; }
.facts li + li { margin-top: .25rem; }
summary { width: fit-content; padding: .25rem 0; font-size: .8125rem; cursor: pointer; }`;

const TABLES = `
.scroll { overflow: auto; }
.tall { max-height: min(44rem, 80vh); }
.tall :is(th, td):last-child { padding-right: .75rem; }
table { width: 100%; border-spacing: 0; font-size: .875rem; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem 0 .4rem 1.25rem; border-bottom: 1px solid var(--rule); font-weight: 400; text-align: left; vertical-align: top; overflow: hidden; }
th:first-child { padding-left: 0; }
tbody tr:last-child > * { border-bottom: 0; }
tbody tr:hover { background: var(--wash); }
thead { position: sticky; top: 0; background: var(--card); }
thead th { border-color: var(--strong-rule); color: var(--muted); font-size: .75rem; font-weight: 600; overflow-wrap: normal; }
.digits { text-align: right; overflow-wrap: normal; }
.digits data, .digits small { white-space: nowrap; }
td small { display: block; font-size: .75rem; }
.words { min-width: 5rem; }
.many .words { min-width: 8rem; }
.ranking th:first-child, .shares th:first-child { width: 100%; text-align: left; }
.ranking .many th:first-child { min-width: 13rem; }
.ranking thead th:not(:first-child), .label, .label bdi { white-space: nowrap; }
.ranking td.words { min-width: 9rem; }
.ranking tbody :is(th, td) { border-bottom: 0; }
details table { width: auto; min-width: min(100%, 22rem); }
@media (max-width: 40rem) {
  th, td { padding-left: .75rem; }
  .ranking .several tr { display: flex; flex-wrap: wrap; border-bottom: 1px solid var(--rule); }
  .ranking .several tr > * { flex: 1 1 0; min-width: 0; padding: 0 .5rem .4rem 0; border: 0; font-size: .75rem; text-align: left; }
  .ranking .several tr > :first-child { flex-basis: 100%; padding: .5rem 0 .25rem; font-size: .875rem; }
  .ranking .several thead th:first-child { order: 1; padding-top: 0; font-size: 0; }
  .ranking .several :is(thead th, data) { white-space: normal; }
  .ranking .several tr > .share { flex-grow: .6; }
}`;

const CHARTS = `
${[0, 1, 2, 3, 4, 5, 6].map((place) => `.c${place} { color: var(--c${place}); }`).join(' ')} .rest { color: var(--rest); }
svg { display: block; width: 100%; overflow: visible; }
svg { font-size: 12px; font-weight: 400; }
text { fill: var(--ink); }
.tick { fill: var(--muted); font-size: 11px; }
.grid { stroke: var(--rule); shape-rendering: crispEdges; }
.zero { stroke: var(--strong-rule); shape-rendering: crispEdges; }
.bar, .point { fill: currentColor; }
.point { fill-opacity: .65; }
.point:hover { stroke: var(--ink); stroke-width: 2; }
.swatch { display: inline-block; width: .7em; height: .7em; margin-right: .5em; border-radius: 2px; background: currentColor; forced-color-adjust: none; }
.axis, .plot { container-type: inline-size; }
.charts, .beside { display: flex; flex-wrap: wrap; gap: 1rem 2rem; align-items: start; }
.beside figure { flex-grow: 3; }
.beside .scroll { flex: 1 1 14rem; }
@media screen { .beside .tall { max-height: 25rem; } }
figure { flex: 1 1 24rem; min-width: 0; }
figcaption, .name { font-size: .8125rem; font-weight: 600; }
.plot { padding: 1.9rem .5rem 1.75rem 3.4rem; }
.plot svg { height: 12rem; }
.scatter .plot { padding-top: 1rem; padding-bottom: 2.75rem; }
.scatter svg { height: clamp(14rem, 30vw, 19rem); }
.reach { fill: transparent; }
.peak { fill: var(--muted); }
.reading { display: none; font-weight: 600; }
.step:hover .reach { fill: var(--wash); }
.step:hover .reading { display: block; }
svg:has(.step:hover) .peak, .medium, .wide { display: none; }
@container (min-width: 370px) { .narrow { display: none; } .medium { display: block; } }
@container (min-width: 740px) { .medium { display: none; } .wide { display: block; } }
@container (max-width: 280px) { .minor { display: none; } }
.shares { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem; align-items: start; justify-content: center; }
.shares > svg { flex: none; width: 9rem; margin-top: .5rem; }
.shares > div { flex: 1 1 17rem; }
.shares .scroll:not(:has(.few)) { flex-basis: 24rem; }
.shares th:first-child { min-width: 7.5rem; }
.shares tbody th:first-child { padding-left: 1.2em; }
.shares .swatch { margin-left: -1.2em; }
.shares text { text-anchor: middle; }
.shares .tick { font-size: 8px; }
.total { font-weight: 700; }
.arc { fill: none; stroke: currentColor; stroke-width: 16; }
.arc:hover { stroke-width: 20; }`;

const PRINT = `
@page { margin: 14mm; }
@media print {
  html { font-size: 13px; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  body { max-width: none; padding: 0; background: none; }
  .half { flex-basis: 24rem; }
  .scroll { max-height: none; overflow: visible; }
  .many :is(.words, .digits, data) { min-width: 0; overflow-wrap: anywhere; white-space: normal; }
  thead { position: static; }
  section:not(:has(.tall)), figure, tr { break-inside: avoid; }
  h2 { break-after: avoid; }
  summary, .caution a { display: none; }
  ::details-content { content-visibility: visible; }
}`;

export const STYLE = PAGE + TABLES + CHARTS + PRINT;
