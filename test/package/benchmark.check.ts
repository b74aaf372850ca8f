import { expect, it } from 'vitest';
import { disagreement, type Entry } from '../../bench/harness/results.js';
import type { Reading } from '../../bench/harness/suite.js';
import { meanTimesAsLong, timesAsFast, timesAsLong, verdict } from '../../bench/harness/targets.js';
import { suites } from '../../bench/suites/all.js';
import { run } from './run.js';

it('gets the same answers from the built package, DuckDB and the script on every workload', () => {
  const flags = ['--suites', 'all', '--peers', 'duckdb,script', '--scale', '0.002', '--runs', '1'];
  const report = run(process.cwd(), 'npm', 'run', '--silent', 'bench', '--', ...flags);
  for (const { name, rivals } of suites.filter(({ onCluster }) => !onCluster).flatMap(({ workloads }) => workloads)) {
    const outcome = rivals.includes('duckdb') || rivals.includes('with-ui') ? '\\d answers agree' : 'No second answer';
    expect(report).toMatch(new RegExp(`^- ${name} \\(.*\\): ${outcome}`, 'm'));
  }
}, 600_000);

it('shows where answers first differ', () => {
  const entry = (contender: Entry['contender'], answer: string): Entry => ({
    workload: 'sort',
    contender,
    runs: [{ answer, figures: {} }],
  });
  expect(disagreement([entry('kindling', 'a\n'), entry('duckdb', 'a\n'), entry('spark', 'a\nb\n')])).toBe(
    'at line 2, kindling gave nothing and spark "b"',
  );
});

it('lets a run that was stopped settle a target only where its bound is enough', () => {
  const [atLeastTwice, atMostTwice] = [timesAsFast('sort', 'spark', 2), timesAsLong('sort', 'spark', 2)];
  expect(verdict(atLeastTwice, { value: 3, bound: 'lower' })).toBe('met');
  expect(verdict(atLeastTwice, { value: 1, bound: 'lower' })).toBe('not measured');
  expect(verdict(atLeastTwice, { value: 1, bound: 'upper' })).toBe('missed');
  expect(verdict(atMostTwice, { value: 1, bound: 'upper' })).toBe('met');
  expect(verdict(atMostTwice, { value: 1, bound: 'lower' })).toBe('not measured');
  expect(verdict(atMostTwice, { value: 3 })).toBe('missed');
});

it('takes a geometric mean only when every workload has a time', () => {
  const { measure } = meanTimesAsLong('both', ['sort', 'join'], 'duckdb', 1.5);
  const meanOf = (times: Record<string, Reading>) =>
    measure((workload, contender) => (contender === 'duckdb' ? { value: 2 } : times[workload]));
  expect(meanOf({ sort: { value: 1 }, join: { value: 16 } })).toEqual({ value: 2 });
  expect(meanOf({ sort: { value: 1 }, join: { value: 16, bound: 'lower' } })).toEqual({ value: 2, bound: 'lower' });
  expect(meanOf({ sort: { value: 1 } })).toBeUndefined();
});
