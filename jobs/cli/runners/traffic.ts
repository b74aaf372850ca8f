import { bytesFigure, capitalised } from '../output/figures.js';
import type { Figure, Section } from '../output/result.js';

/** Over every device, ranked or not. */
export interface Overall {
  count: number;
  up: number;
  down: number;
}

interface Total {
  name: string;
  up: number;
  down: number;
  firstSeen: number;
}

/** A smaller time is from a clock that did not start in 1970. */
const EARLIEST_DATE = 1e10;

function figuresOf({ count, up, down }: Overall, noun: string): Figure[] {
  return [
    { label: `${capitalised(noun)}s`, value: count, unit: 'count' },
    bytesFigure('Sent', up),
    bytesFigure('Received', down),
    {
      label: `Traffic per ${noun}`,
      value: Math.round((up + down) / count),
      unit: 'bytes',
      note: 'on average, both ways',
    },
  ];
}

export function trafficSections(totals: Total[], noun: string, overall: Overall | undefined): Section[] {
  const ranking: Section = {
    kind: 'ranking',
    title: `The ${noun}s that sent the most`,
    columns: [
      { label: capitalised(noun), unit: 'text' },
      { label: 'Sent', unit: 'bytes', charted: true },
      { label: 'Received', unit: 'bytes', charted: true },
      { label: 'First seen', unit: totals.every(({ firstSeen }) => firstSeen >= EARLIEST_DATE) ? 'time' : 'number' },
    ],
    rows: totals.map(({ name, up, down, firstSeen }) => [name, up, down, firstSeen]),
    whole: overall?.up,
  };
  return overall ? [{ kind: 'figures', figures: figuresOf(overall, noun) }, ranking] : [ranking];
}
