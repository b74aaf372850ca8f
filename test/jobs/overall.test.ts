import { expect, it } from 'vitest';
import { pvUv } from '../../jobs/pv-uv.js';
import { traffic } from '../../jobs/traffic.js';
import { context } from '../fixtures/contexts.js';

const RECORDS = [
  { name: 'a', ip: '::1', time: 2, up: 1, down: 10 },
  { name: 'a', ip: '::2', time: 1, up: 2, down: 20 },
  { name: 'b', ip: '::1', time: 3, up: 1, down: 40 },
];

it.each([
  ['traffic', traffic, { count: 2, up: 4, down: 70 }],
  ['pv-uv', pvUv, { groups: 2, views: 3, visitors: 2 }],
])('%s totals everything only if asked, and reads each record once either way', async (_, job, overall) => {
  const sc = context('inline');
  for (const withOverall of [false, true]) {
    const reads = sc.longAccumulator();
    const records = sc.parallelize(RECORDS, 2).map((record) => {
      reads.add(1);
      return record;
    });
    const findings = await job(records, { by: 'name', top: 1, withOverall });
    expect(findings.overall).toEqual(withOverall ? overall : undefined);
    expect(reads.value).toBe(RECORDS.length);
  }
});
