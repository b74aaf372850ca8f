import { capitalised } from '../output/figures.js';
import type { Figure, Section } from '../output/result.js';

/** Over every site, day or province, ranked or not. */
export interface Overall {
  groups: number;
  views: number;
  visitors: number;
}

type Counts = [group: string, count: number][];

function figuresOf({ groups, views, visitors }: Overall, by: string): Figure[] {
  return [
    { label: 'Page views', value: views, unit: 'count' },
    { label: 'Visitors', value: visitors, unit: 'count', note: 'distinct IP addresses' },
    { label: 'Views per visitor', value: views / visitors, unit: 'number' },
    { label: `${capitalised(by)}s`, value: groups, unit: 'count' },
  ];
}

export function visitSections(by: string, pv: Counts, uv: Counts, overall: Overall | undefined): Section[] {
  const ranking = (label: string, rows: Counts, whole?: number, note?: string): Section => ({
    kind: 'ranking',
    title: `${label} by ${by}`,
    note,
    columns: [
      { label: capitalised(by), unit: 'text' },
      { label, unit: 'count', charted: true },
    ],
    rows,
    whole,
  });
  const rankings = [
    ranking('Page views', pv, overall?.views),
    ranking('Visitors', uv, overall?.visitors, `One visitor may count for several ${by}s.`),
  ];
  return overall ? [{ kind: 'figures', figures: figuresOf(overall, by) }, ...rankings] : rankings;
}
