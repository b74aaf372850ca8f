/** The live page and the saved one, through real jobs, against what the engine told a listener of its own. */

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import type { ContextOptions, SparkContext } from '../../engine/index.js';
import { traffic } from '../../jobs/traffic.js';
import { context, scratch } from '../fixtures/contexts.js';
import { kindling } from '../jobs/harness.js';
import { figures, lines, numberIn, open, recorded, SERVED, shown, showStep, texts } from './ui-page.js';

const LOG = 'data/samples/app-traffic.log';
const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

function rankDevices(sc: SparkContext) {
  const transfers = sc.textFile(LOG, 3).map((line) => {
    const [time, device, up, down] = line.split('\t');
    return { device, time: Number(time), up: Number(up), down: Number(down) };
  });
  return traffic(transfers, { by: 'device', top: 10, partitions: 2 });
}

function purchases(sc: SparkContext) {
  const users = sc.parallelize(['1 ann', '2 bob', '3 cy', '4 dee'], 2);
  const orders = sc.parallelize(['1 tea', '3 jam', '1 bun', '2 egg', '5 fig'], 2);
  const parse = (line: string): [number, string] => [Number(line[0]), line.slice(2)];
  return users.mapToPair(parse).setName('users').cache().join(orders.mapToPair(parse), 3);
}

describe.each(['live', 'saved'])('the %s page', (kind) => {
  /** A live page is open before the work starts. */
  async function watching<R>(work: (sc: SparkContext) => Promise<R>, settings: ContextOptions = {}) {
    const file = join(scratch(), 'run.html');
    const ui = kind === 'live' ? SERVED : { 'kindling.ui.report': file };
    const sc = context('local[2]', { 'kindling.trace': true, ...ui, ...settings });
    const events = recorded(sc);
    const live = sc.uiWebUrl ? await open(sc.uiWebUrl) : undefined;
    if (live) await shown(live, 'h1').toEqual(['No job has run']);
    const result = await work(sc);
    if (!live) await sc.stop();
    const page = live ?? (await open(pathToFileURL(file).href));
    const { job, label, succeeded } = events('jobEnd').at(-1) ?? expect.unreachable();
    await shown(page, '.title > :is(h1, .status)').toEqual([`Job ${job} ${label}`, succeeded ? 'succeeded' : 'failed']);
    return { page, events, result };
  }

  async function expectTheEnginesFigures(page: Page, events: ReturnType<typeof recorded>, job: number) {
    const tasks = events('taskEnd').filter((task) => task.job === job);
    const { stages } = events('jobStart')[job].plan;
    expect(await figures(page)).toMatchObject({
      Tasks: tasks.length,
      Read: sum(tasks.map(({ metrics }) => metrics.input.records + metrics.cacheRead.records)),
      Shuffled: sum(tasks.map(({ metrics }) => metrics.shuffleWrite.records)),
      Output: sum(tasks.map(({ metrics }) => metrics.output.records)),
    });
    expect(await texts(page, '.frame strong')).toEqual(stages.map(({ id }) => `Stage ${id}`));
    const called = stages.flatMap(({ steps }) => steps).filter((step) => !step.kind.startsWith('shuffle'));
    expect(await texts(page, '.step .site')).toEqual(
      called.map(({ site }) => `${basename(site?.file ?? '')}:${site?.line}`),
    );
    const threads = [...new Set(tasks.map(({ executor }) => executor))].sort();
    expect(await texts(page, '.executor')).toEqual(threads);
    for (const [lane, thread] of threads.entries()) {
      const bars = await page.locator('.lane').nth(lane).locator('.span').count();
      expect(bars).toBe(tasks.filter(({ executor }) => executor === thread).length);
    }
    for (const id of new Set(tasks.map(({ stage }) => stage))) {
      const own = tasks.filter(({ stage }) => stage === id).sort((a, b) => a.partition - b.partition);
      const charts = page.locator('.stage', { has: page.getByText(`Stage ${id}`, { exact: true }) }).locator('.chart');
      const bars = async (chart: number) => (await charts.nth(chart).locator('.value').allTextContents()).map(numberIn);
      expect(await bars(0)).toEqual(
        own.map(({ metrics: m }) => m.input.records + m.cacheRead.records + m.shuffleRead.records),
      );
      expect(await bars(1)).toEqual(own.map(({ metrics: m }) => m.shuffleWrite.records + m.output.records));
    }
  }

  it('shows the traffic job, and follows a top device from the file to the result', async () => {
    const { page, events, result } = await watching(rankDevices);
    const fileLines = readFileSync(LOG, 'utf8').trimEnd().split('\n');
    await expectTheEnginesFigures(page, events, 0);
    expect(await figures(page)).toMatchObject({ Read: fileLines.length, Output: 10 });
    expect(await texts(page, '.step .tag')).toContain('rewritten');

    await showStep(page, 'map-side combine');
    const written = events('taskEnd')
      .slice(0, 3)
      .map(({ metrics }) => metrics.shuffleWrite.records);
    expect((await texts(page, '.sides p')).map(numberIn)).toEqual([fileLines.length, sum(written)]);
    await showStep(page, 'shuffle');
    const crossings = await lines(page);
    expect(crossings.length).toBeGreaterThan(5);
    expect(await page.locator('.scene path').count()).toBe(await page.locator('.before .record').count());
    for (const [sent, received] of crossings) expect(received).toBe(sent ?? 'a record');

    const keys = await texts(page, '.picker option');
    const { name: device, up, down } = result.heaviest.find(({ name }) => keys.includes(`'${name}'`)) ?? {};
    await page.getByLabel('Follow a key').selectOption({ label: `'${device}'` });
    await showStep(page, 'textFile');
    expect(await texts(page, '.record.followed')).toContainEqual(expect.stringContaining(`\\t${device}\\t`));
    await showStep(page, 'reduceByKey');
    const total = expect.stringMatching(`${device}.*up: ${up}, down: ${down}|up: ${up}, down: ${down}.*${device}`);
    expect(await texts(page, '.after .followed code')).toEqual([total]);
    await page.locator('.rail button').last().click();
    expect(await texts(page, '.after .followed code')).toEqual([total]);
  });

  it('shows a join: which records meet, and what a second job skips', async () => {
    const { page, events, result } = await watching(async (sc) => {
      const joined = purchases(sc);
      const rows = await joined.collect();
      await joined.count();
      return rows;
    });
    await expectTheEnginesFigures(page, events, 1);
    expect(await texts(page, '.frame span')).toEqual(['skipped', 'skipped', '3 tasks']);
    expect(await texts(page, '.step .cached')).toEqual(['cached']);
    expect((await texts(page, '.cache tbody td')).slice(0, 2)).toEqual(['2 of 2', '4']);

    await page.getByRole('button', { name: /0 collect/ }).click();
    await shown(page, 'h1').toEqual(['Job 0 collect']);
    await expectTheEnginesFigures(page, events, 0);
    await showStep(page, 'buckets', 1);
    expect(await texts(page, '.after .record')).toEqual(
      ["[ 3, 'jam' ]bucket 0", "[ 1, 'tea' ]bucket 1", "[ 1, 'bun' ]bucket 1"].concat(
        "[ 2, 'egg' ]bucket 2",
        "[ 5, 'fig' ]bucket 2",
      ),
    );
    await showStep(page, 'join');
    const meetings = result.flatMap(([key, values]) =>
      values.map((value) => [`[ ${key}, '${value}' ]`, `[ ${key}, [ '${values[0]}', '${values[1]}' ] ]`]),
    );
    expect(result).toHaveLength(4);
    expect((await lines(page)).sort()).toEqual(meetings.sort());
  });

  it('shows skew, spill and hints', async () => {
    const { page, events } = await watching(
      (sc) =>
        sc
          .range(0, 200_000, 1, 4)
          .mapToPair((n) => [n % 4 ? 7 : n, n])
          .groupByKey(20)
          .mapValues((values) => values.length)
          .count(),
      { 'kindling.trace': false, 'kindling.memory': '2m' },
    );
    expect(await texts(page, '.skew')).toEqual(['Skewed: partition 7 has 75% of it.']);
    expect(await texts(page, '.reading')).toContain('Most: 150,000 records in partition 7');
    expect(sum(events('taskEnd').map(({ spilled }) => spilled))).toBeGreaterThan(0);
    expect(await texts(page, '.figures .note')).toContain('went to disk');
    expect(events('hint').length).toBeGreaterThan(0);
    expect(await texts(page, '.hint p')).toEqual(events('hint').map(({ message }) => expect.stringContaining(message)));
  });

  it("shows retries, errors and records as text, whatever is in the user's", async () => {
    const markup = '</script><!--<img src=x onerror=alert(1)><b id=made>$&';
    const { page } = await watching(
      async (sc) => {
        sc.setJobDescription(markup);
        const pairs = sc.parallelize([markup, markup], 2).mapToPair((text) => [text, 1]);
        await pairs
          .setName(markup)
          .cache()
          .reduceByKey((a, b) => a + b)
          .collect();
        await sc
          .parallelize([markup], 1)
          .foreach((text) => Promise.reject(new Error(text)))
          .catch(() => {});
      },
      { appName: markup, 'spark.task.maxFailures': 2 },
    );
    expect(await texts(page, '.app, .description, .mishaps pre')).toEqual([markup, markup, markup, markup]);
    expect(await texts(page, '.error pre, .cache tbody th')).toEqual(Array(2).fill(expect.stringContaining(markup)));
    expect(await texts(page, '.mishaps .status')).toEqual(['retried', 'failed']);
    expect(await page.locator('.span.failed').count()).toBe(2);

    await page.locator('.job').last().click();
    await showStep(page, 'reduceByKey');
    await page.locator('.after .record').click();
    expect(await texts(page, '.after .followed code')).toEqual([`[ '${markup}', 2 ]`]);
    await page.reload();
    await shown(page, '.after .followed code').toEqual([`[ '${markup}', 2 ]`]);
    expect(await page.locator('img, #made').count()).toBe(0);
  });
});

it('saves the page of kindling traffic, whose last step has the devices that the command printed', async () => {
  const file = join(scratch(), 'traffic.html');
  const { stdout } = await kindling('traffic', '--trace', '--ui-report', file, '--format', 'json');
  const page = await open(pathToFileURL(file).href);
  await showStep(page, 'sortByKey (top 10)');
  const devices = JSON.parse(stdout).map(({ device }: { device: string }) => expect.stringContaining(device));
  expect(devices).toHaveLength(10);
  expect(await texts(page, '.after .record')).toEqual(devices);
  expect(readFileSync(file, 'utf8')).not.toContain(process.cwd());
});
