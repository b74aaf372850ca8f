/** These need no add-on and no bundled job, so they also run where the core stands alone. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { linesFrom } from '../fixtures/example-programs.js';

const rowsOf = (sample: string): string[][] =>
  readFileSync(`data/samples/${sample}`, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));

it('ranks devices as a loop over the lines does', async () => {
  const sums = new Map<string, [up: number, down: number]>();
  for (const [, device, up, down] of rowsOf('app-traffic.log')) {
    const [sent, received] = sums.get(device) ?? [0, 0];
    sums.set(device, [sent + Number(up), received + Number(down)]);
  }
  const heaviest = [...sums].sort(([, a], [, b]) => b[0] - a[0] || b[1] - a[1]).slice(0, 10);
  expect(await linesFrom('traffic')).toEqual(heaviest.map(([device, sum]) => [device, ...sum].join(' : ')));
});

it("gives the tutorial's top six phones", async () => {
  expect((await linesFrom('traffic', 'data/samples/phone-traffic.log')).slice(0, 6)).toEqual([
    '13026854539 : 176841 : 77485',
    '13776854556 : 146574 : 19248',
    '13232435435 : 99434 : 16073',
    '13226854545 : 98537 : 8529',
    '13368545391 : 96531 : 57707',
    '13826854534 : 96411 : 4914',
  ]);
});

it('counts page views and visitors as arrays and sets do', async () => {
  const visits = rowsOf('site-visits.log');
  const ranking = (count: (ips: string[]) => number): string[] =>
    [...new Set(visits.map((visit) => visit[5]))]
      .sort()
      .map((site) => ({ site, n: count(visits.filter((visit) => visit[5] === site).map(([ip]) => ip)) }))
      .sort((a, b) => b.n - a.n)
      .slice(0, 5)
      .map(({ site, n }) => `(${site},${n})`);
  const [pv, uv] = [ranking((ips) => ips.length), ranking((ips) => new Set(ips).size)];
  expect(await linesFrom('pv-uv')).toEqual(['PV', ...pv, '', 'UV', ...uv]);
});

it("gives the tutorial's secondary sort", async () => {
  expect((await linesFrom('secondary-sort')).join()).toBe('8 654,8 123,6 5,5 432,5 121,5 2,4 123,3 98,3 54,3 1,1 4');
});

it("gives the tutorial's top scores", async () => {
  expect(await linesFrom('top-n')).toEqual(['class1 : 102 100 99', 'class2 : 88 85 85', 'class3 : 98 70 70']);
});
