import { html, type Markup, percent } from './markup.js';
import type { Scale } from './scale.js';

/** Labels on the left, and a line across the plot for each. */
export function verticalAxis({ ticks }: Scale): Markup[] {
  return ticks.map(({ at, label, isZero }) => {
    const y = percent(1 - at);
    return html`<line class="${isZero ? 'zero' : 'grid'}" x2="100%" y1="${y}" y2="${y}"/>
      <text class="tick" x="-8" y="${y}" dy="4" text-anchor="end">${label}</text>`;
  });
}

export function uprightLines({ ticks }: Scale): Markup[] {
  return ticks.map(
    ({ at, isZero }) =>
      html`<line class="${isZero ? 'zero' : 'grid'}" x1="${percent(at)}" x2="${percent(at)}" y2="100%"/>`,
  );
}

/** Labels along the foot of a plot. Where there is little room, those marked `minor` are hidden. */
export function horizontalLabels({ ticks }: Scale, drop: number): Markup[] {
  const zero = ticks.findIndex(({ isZero }) => isZero);
  return ticks.map(({ at, label }, i) => {
    const minor = ticks.length > 3 && (i - zero) % 2 !== 0;
    const anchor = at < 0.04 ? 'start' : at > 0.92 ? 'end' : 'middle';
    return html`<text class="tick${minor && ' minor'}" x="${percent(at)}" y="100%" dy="${drop}"
      text-anchor="${anchor}">${label}</text>`;
  });
}
