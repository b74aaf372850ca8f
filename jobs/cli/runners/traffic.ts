import { KindlingError, type RDD } from 'kindling-rdd';
import { type Transfer, traffic } from '../../traffic.js';
import { DEVICE_TRANSFERS, PHONE_TRANSFERS } from '../input/transfers.js';
import { bytesFigure, capitalised } from '../output/figures.js';
import type { Figure, Result, Section } from '../output/result.js';
import type { Ranking, Runner } from '../runner.js';

type Findings = Awaited<ReturnType<typeof traffic>>;

/** A smaller time is from a clock that did not start in 1970. */
const EARLIEST_DATE = 1e10;

export const runTraffic: Runner<Ranking> = async (input, options) =>
  rank((await input.table(DEVICE_TRANSFERS)).records, 'device', options);

export const runPhoneTraffic: Runner<Ranking> = async (input, options) =>
  rank((await input.table(PHONE_TRANSFERS)).records, 'phone', options);

async function rank<Noun extends string>(
  transfers: RDD<Transfer<Noun>>,
  noun: Noun,
  { top, partitions, report }: Ranking,
): Promise<Result> {
  const findings = await traffic(transfers, { by: noun, top, partitions, withOverall: report !== undefined });
  const { heaviest } = findings;
  requireExact(findings, noun);
  return {
    columns: [noun, 'up', 'down', 'firstSeen'],
    rows: heaviest.map(({ name, up, down, firstSeen }) => [name, up, down, firstSeen]),
    json: () => heaviest.map(({ name, up, down, firstSeen }) => ({ [noun]: name, up, down, firstSeen })),
    text: () => heaviest.map(({ name, up, down }) => `${name} : ${up} : ${down}`),
    title: `Traffic by ${noun}`,
    sections: () => sectionsOf(findings, noun),
  };
}

/** Sums only grow, so one that was rounded stays past the limit, and any that changed the ranking is in it. */
function requireExact({ heaviest }: Findings, noun: string): void {
  for (const { name, up, down } of heaviest) {
    if (Number.isSafeInteger(up) && Number.isSafeInteger(down)) continue;
    throw new KindlingError(`The traffic of ${noun} ${name} passes 2^53, where sums are rounded. Split the input.`);
  }
}

function figuresOf({ count, up, down }: NonNullable<Findings['overall']>, noun: string): Figure[] {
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

function sectionsOf({ heaviest, overall }: Findings, noun: string): Section[] {
  const ranking: Section = {
    kind: 'ranking',
    title: `The ${noun}s that sent the most`,
    columns: [
      { label: capitalised(noun), unit: 'text' },
      { label: 'Sent', unit: 'bytes', charted: true },
      { label: 'Received', unit: 'bytes', charted: true },
      { label: 'First seen', unit: heaviest.every(({ firstSeen }) => firstSeen >= EARLIEST_DATE) ? 'time' : 'number' },
    ],
    rows: heaviest.map(({ name, up, down, firstSeen }) => [name, up, down, firstSeen]),
    whole: overall?.up,
  };
  return overall ? [{ kind: 'figures', figures: figuresOf(overall, noun) }, ranking] : [ranking];
}
