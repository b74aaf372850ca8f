import { type Count, pvUv } from '../../pv-uv.js';
import { DIMENSIONS, type Dimension, visitsBy } from '../input/visits.js';
import { capitalised } from '../output/figures.js';
import type { Figure, Section } from '../output/result.js';
import type { Ranking, Runner } from '../runner.js';

type Findings = Awaited<ReturnType<typeof pvUv>>;

export const runPvUv: Runner<Ranking & { by: Dimension }> = async (input, { by, top, partitions, report }) => {
  const { records } = await input.table(visitsBy(by));
  const findings = await pvUv<string>(records, {
    by: DIMENSIONS[by],
    top,
    partitions,
    withOverall: report !== undefined,
  });
  const { pv, uv } = findings;
  const asObject = ([group, count]: Count) => ({ [by]: group, count });
  const asTuple = ([group, count]: Count) => `(${group},${count})`;
  return {
    columns: ['measure', by, 'count'],
    rows: [...pv.map((count) => ['pv', ...count]), ...uv.map((count) => ['uv', ...count])],
    json: () => ({ pv: pv.map(asObject), uv: uv.map(asObject) }),
    text: () => ['PV', ...pv.map(asTuple), '', 'UV', ...uv.map(asTuple)],
    title: `Page views and visitors by ${by}`,
    sections: () => sectionsOf(findings, by),
  };
};

function figuresOf({ groups, views, visitors }: NonNullable<Findings['overall']>, by: string): Figure[] {
  return [
    { label: 'Page views', value: views, unit: 'count' },
    { label: 'Visitors', value: visitors, unit: 'count', note: 'distinct IP addresses' },
    { label: 'Views per visitor', value: views / visitors, unit: 'number' },
    { label: `${capitalised(by)}s`, value: groups, unit: 'count' },
  ];
}

function sectionsOf({ pv, uv, overall }: Findings, by: string): Section[] {
  const ranking = (label: string, rows: Count[], whole?: number, note?: string): Section => ({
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
