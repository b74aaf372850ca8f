import { html, type Markup } from './markup.js';

/** How many colours the style sheet tells apart. All further places are grey. */
export const COLOURS = 7;

export function colour(place: number): string {
  return place < COLOURS ? `c${place}` : 'rest';
}

export function swatch(place: number): Markup {
  return html`<span class="swatch ${colour(place)}"></span>`;
}
