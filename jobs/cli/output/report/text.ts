import { type Content, html, type Markup } from './markup.js';
import { exact } from './numbers.js';

const LONGEST_NAME = 300;

/** The first characters of a text, and how many more it has. */
function split(text: string, length: number): [start: string, more: number] {
  if (text.length <= length) return [text, 0];
  const characters = [...text];
  return [characters.slice(0, length).join(''), Math.max(0, characters.length - length)];
}

export function shortened(text: string, length: number): string {
  const [start, more] = split(text, length);
  return more > 0 ? `${start}…` : start;
}

/** Text from the input. `bdi` keeps a script that runs from right to left from reordering what is beside it. */
export function inputText(text: string, length = LONGEST_NAME): Markup {
  if (text.trim() === '' && !/\p{Cc}/u.test(text)) return html`<i class="muted">(blank)</i>`;
  const [start, more] = split(text, length);
  const cut: Content = more > 0 && html`<i class="muted">… and ${counted(more, 'more character')}</i>`;
  // A path is easier to read if it wraps at a slash.
  const parts = start.split(/(?<=[^/]\/)(?=[^/])/).map((part, i) => (i === 0 ? part : html`<wbr>${part}`));
  return html`<bdi>${parts}</bdi>${cut}`;
}

export function counted(count: number, noun: string): string {
  return `${exact(count, 'count')} ${noun}${count === 1 ? '' : 's'}`;
}
