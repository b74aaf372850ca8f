import { cursors, point } from './choices.js';
import type { Props } from './dom.js';

/** Where an arrow key, Home or End leads among `count` things. The browser keeps every other key. */
export function moved(event: Event, from: number, count: number): number | undefined {
  const { key, altKey, ctrlKey, metaKey, shiftKey } = event as KeyboardEvent;
  const back = from - 1;
  const on = from + 1;
  const to = { ArrowLeft: back, ArrowUp: back, ArrowRight: on, ArrowDown: on, Home: 0, End: count - 1 }[key];
  if (to === undefined || altKey || ctrlKey || metaKey || shiftKey) return undefined;
  event.preventDefault();
  return Math.max(0, Math.min(count - 1, to));
}

/** Makes a chart one stop for the Tab key, within which the arrow keys move a cursor over its `count` items. */
export function navigable(chart: string, count: number, label: string, pointed?: (event: MouseEvent) => number): Props {
  const keydown = (event: Event): void => {
    const place = moved(event, cursors.get(chart) ?? -1, count);
    if (place === undefined) return;
    point(chart, place);
    (event.currentTarget as Element).querySelector('.pointed')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  };
  const pointermove = (event: Event): void => pointed && point(chart, pointed(event as MouseEvent));
  return {
    tabindex: 0,
    role: 'group',
    'aria-label': `${label}. Use the arrow keys.`,
    on: { keydown, pointermove, pointerdown: pointermove },
  };
}
