import { type Content, html, type Markup } from './markup.js';
import { exact } from './numbers.js';
import type { Run } from './run.js';
import { counted, inputText } from './text.js';

const MOST_INPUTS = 20;

export function namesOf(inputs: string[], most: number): string {
  const more = inputs.length - most;
  return inputs.slice(0, most).join(', ') + (more > 0 ? ` and ${exact(more, 'count')} more` : '');
}

export function timeOf(date: Date): Markup {
  const day = date.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  return html`<time datetime="${date.toISOString()}">${day}, ${date.toISOString().slice(11, 16)} UTC</time>`;
}

/** Goes above the figures, which are incomplete without these lines. */
export function caution({ skipped }: Run): Content {
  const count = skipped?.count ?? 0;
  if (count === 0) return false;
  return html`<p class="caution">${counted(count, 'line')} could not be read and ${count === 1 ? 'is' : 'are'} left out.
    <a href="#about">See why</a></p>`;
}

export function queryOf({ query }: Run): Content {
  const lines = query?.trim().replaceAll('\t', '  ').split(/\r?\n/);
  return lines && html`<pre><code>${lines.map((line) => html`${line}\n`)}</code></pre>`;
}

function skippedLines({ count, first }: NonNullable<Run['skipped']>): Content {
  if (count === 0) return 'No lines';
  const lines = first.map(
    ({ file, line, reason }) => html`<li><code>${inputText(file)}:${line}</code> ${inputText(reason)}</li>`,
  );
  return html`${counted(count, 'malformed line')}${count > first.length && ', starting with'}:<ul>${lines}</ul>`;
}

/** What a reader needs to trust the figures, or to make them again. */
export function about({ job, inputs, options, skipped, notes = [], madeAt }: Run): Markup {
  const facts: [string, Content][] = [
    ['Job', [`kindling ${job}`, ...options].map((words) => html`<code class="typed">${words}</code> `)],
    ['Input', inputs.length > 0 && inputText(namesOf(inputs, MOST_INPUTS), 2000)],
    ['Skipped', skipped && skippedLines(skipped)],
    ['Notes', notes.length > 0 && html`<ul>${notes.map((note) => html`<li>${inputText(note, 1000)}</li>`)}</ul>`],
    ['Made', timeOf(madeAt)],
  ];
  return html`<section class="full" id="about"><h2>About this report</h2>
    <dl class="facts">${facts.map(([name, fact]) => !!fact && html`<dt>${name}</dt><dd>${fact}</dd>`)}</dl></section>`;
}
