import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { catalog } from '../../jobs/cli/catalog.js';
import { renderReport } from '../../jobs/cli/output/report.js';
import type { Section } from '../../jobs/cli/output/result.js';
import { AWKWARD, hostileTexts, longSections, RUN, resultWith } from '../jobs/cli/report-cases.js';
import { folder, saved } from '../jobs/harness.js';
import { launch } from './chromium.js';
import { EXPECTED } from './report-expected.js';
import { chartsOn, faintestContrast, figuresOn, layoutFaults } from './report-reading.js';

const WIDTHS = [320, 390, 768, 1280];

let browser: Browser;
let origin: string;
const visits: string[] = [];
const server = createServer((request, response) => response.end(String(visits.push(request.url ?? ''))));

beforeAll(async () => {
  browser = await launch();
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});
afterAll(async () => {
  await browser.close();
  server.close();
});

let reports = 0;

async function reportOf(...args: string[]) {
  const path = join(folder, `report-${++reports}.html`);
  const command = ['--import', 'tsx', 'jobs/cli/kindling.ts', ...args, '--format', 'json', '--report', path];
  const { stdout } = await promisify(execFile)(process.execPath, command);
  return { path, json: JSON.parse(stdout) };
}

function reportWith(sections: Section[]): string {
  const path = join(folder, `report-${++reports}.html`);
  writeFileSync(path, renderReport(resultWith(...sections), RUN));
  return path;
}

/** `incidents` are requests, dialogs, errors and console messages, which include breaches of the page's policy. */
async function open(path: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const url = pathToFileURL(path).href;
  const incidents: string[] = [];
  page.on('request', (request) => request.url() !== url && incidents.push(request.url()));
  page.on('console', (message) => incidents.push(message.text()));
  page.on('pageerror', (error) => incidents.push(error.message));
  page.on('dialog', (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
  await page.goto(url);
  return { page, incidents };
}

async function expectToFit(page: Page): Promise<void> {
  for (const width of WIDTHS) {
    await page.setViewportSize({ width, height: 800 });
    expect(await layoutFaults(page), `at ${width} pixels`).toEqual([]);
  }
}

describe.each(catalog)('the report of $name', ({ name }) => {
  it('shows what the JSON says, draws it to the scale of its axes, and fits any screen', async () => {
    const { path, json } = await reportOf(name);
    const { page, incidents } = await open(path);
    const { figures = {}, tables } = EXPECTED[name](json);
    const charts = await chartsOn(page);

    expect(await figuresOn(page)).toMatchObject(figures);
    for (const [title, rows] of tables) {
      const shown = charts.find((chart) => title.test(chart.title));
      expect(rows.length).toBeGreaterThan(0);
      expect(shown?.rows.slice(0, rows.length), String(title)).toEqual(rows);
    }
    for (const { title, marks } of charts) {
      expect(marks.length, title).toBeGreaterThan(0);
      for (const { value, drawn, tolerance } of marks) expect(Math.abs(drawn - value), title).toBeLessThan(tolerance);
    }
    await expectToFit(page);
    expect(incidents).toEqual([]);
  });
});

it('draws a negative number on the other side of zero', async () => {
  const { page } = await open(reportWith(AWKWARD.signed));
  for (const { title, marks } of await chartsOn(page)) {
    expect(marks.map(({ value }) => value)).toContain(-12.5);
    for (const { value, drawn, tolerance } of marks) expect(Math.abs(drawn - value), title).toBeLessThan(tolerance);
  }
});

it.each([...Object.entries(AWKWARD), ['long', longSections()] as const])(
  'fits any screen in the case "%s"',
  async (_, sections) => {
    const { page, incidents } = await open(reportWith(sections));
    await expectToFit(page);
    expect(incidents).toEqual([]);
  },
);

it('charts the rows of a query', async () => {
  const query = 'select _c0 year, count(*) n\nfrom t group by 1 order by 1';
  const { page } = await open((await reportOf('sql', query, `t=${saved('2023\n2024\n2024\n')}`)).path);
  const [{ rows, marks }] = await chartsOn(page);
  expect(rows).toEqual([
    ['2023', 1],
    ['2024', 2],
  ]);
  expect(marks).toHaveLength(2);
  expect((await page.locator('pre').innerText()).trim()).toBe(query);
});

it('gives the exact value of a column under the pointer', async () => {
  const { path, json } = await reportOf('cdn');
  const [{ hour, bytes }] = json.hourly;
  const { page } = await open(path);
  await page.locator('.step').nth(hour).hover();
  const [reading] = await page.locator('.reading:visible, .peak:visible').allTextContents();
  expect(reading).toMatch(new RegExp(`^0?${hour}:00: .*\\(${bytes.toLocaleString('en-US')} bytes\\)$`));
});

it('is legible in light and dark, and prints in light with its tables unfolded', async () => {
  const { page } = await open((await reportOf('weblog')).path);
  const ink = () => page.evaluate(() => getComputedStyle(document.body).color);
  const folded = page.locator('details table').first();
  const light = await ink();
  expect(await faintestContrast(page)).toBeGreaterThan(4.5);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await ink()).not.toBe(light);
  expect(await faintestContrast(page)).toBeGreaterThan(4.5);
  expect(await folded.evaluate((table) => table.checkVisibility())).toBe(false);
  await page.emulateMedia({ media: 'print' });
  expect(await ink()).toBe(light);
  expect(await folded.evaluate((table) => table.checkVisibility())).toBe(true);
});

describe('hostile log text', () => {
  const request = (text: string) =>
    JSON.stringify({
      remote_addr: '10.0.0.1',
      time: '2024-01-02T03:04:05Z',
      request: `GET /${text} HTTP/1.1`,
      status: 200,
    });

  it.each<[string, (text: string) => string, string[]]>([
    ['traffic', (text) => `1700000000000\t${text}\t1\t2`, []],
    ['top-n', (text) => `${text}\t1`, []],
    ['weblog', request, ['--all-requests']],
  ])('stays text in the report of %s, even with the policy switched off', async (job, lineOf, options) => {
    const texts = hostileTexts(origin);
    const input = join(folder, `<img src=x onerror=alert(1)>${job}.log`);
    writeFileSync(input, [...texts.map(lineOf), lineOf('gpj.\u202eexe'), `<b>\t<b>\t<b>\t${texts[1]}`].join('\n'));
    const { path } = await reportOf(job, input, '--top', '20', ...options);
    const { page, incidents } = await open(path, { bypassCSP: true });
    await page.locator('.ranking tbody th', { hasText: 'onmouseover' }).hover();

    const shown = await page.locator('body').innerText();
    for (const text of [...texts, 'gpj.\\u202eexe', `<img src=x onerror=alert(1)>${job}.log:11`])
      expect(shown).toContain(text);
    expect(shown).not.toContain(folder);
    expect(await page.locator('script, img, iframe, link, body meta, [src], [onerror], [onmouseover]').count()).toBe(0);
    expect(await page.locator('[href]').evaluateAll((links) => links.map((link) => link.getAttribute('href')))).toEqual(
      ['#about'],
    );
    expect([incidents, visits]).toEqual([[], []]);
  });

  it('could neither run nor load anything if it did become markup', async () => {
    const { page } = await open(reportWith([]));
    const outcome = await page.evaluate(async (source) => {
      const script = Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' });
      const image = Object.assign(new Image(), { src: source });
      document.body.append(script, image);
      await image.decode().catch(() => {});
      return document.title;
    }, `${origin}/image`);
    expect([outcome, visits]).toEqual(['A trial · a.log', []]);
  });
});
