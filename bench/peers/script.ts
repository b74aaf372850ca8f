// Answers a question the way one would with no library: one thread, readline and a Map.
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { finished } from 'node:stream/promises';
import { printRows, type Question, type Row, readOrder } from '../protocol.js';

const LINES_PER_WRITE = 10_000;

const { question, inputs, output } = readOrder();

/** Events, because `for await` would pay for a promise on every line. */
async function eachLine(path: string, visit: (line: string) => void): Promise<void> {
  await once(createInterface({ input: createReadStream(path), crlfDelay: Infinity }).on('line', visit), 'close');
}

const byName = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);

const highest = (counts: Iterable<[string, number]>, n: number): [string, number][] =>
  [...counts].sort((a, b) => b[1] - a[1] || byName(a, b)).slice(0, n);

async function traffic(): Promise<Row[]> {
  const totals = new Map<string, { device: string; up: number; down: number; firstSeen: number }>();
  await eachLine(inputs[0], (line) => {
    const [time, device, up, down] = line.split('\t');
    const total = totals.get(device);
    if (total) {
      total.up += Number(up);
      total.down += Number(down);
      total.firstSeen = Math.min(total.firstSeen, Number(time));
    } else {
      totals.set(device, { device, up: Number(up), down: Number(down), firstSeen: Number(time) });
    }
  });
  return [...totals.values()]
    .sort((a, b) => b.up - a.up || b.down - a.down || b.firstSeen - a.firstSeen)
    .slice(0, 10)
    .map(({ device, up, down, firstSeen }) => [device, up, down, firstSeen]);
}

async function pvUv(): Promise<Row[]> {
  const sites = new Map<string, { views: number; ips: Set<string> }>();
  await eachLine(inputs[0], (line) => {
    const fields = line.split('\t');
    const site = sites.get(fields[5]);
    if (site) {
      site.views++;
      site.ips.add(fields[0]);
    } else {
      sites.set(fields[5], { views: 1, ips: new Set([fields[0]]) });
    }
  });
  const pv = [...sites].map(([site, { views }]): [string, number] => [site, views]);
  const uv = [...sites].map(([site, { ips }]): [string, number] => [site, ips.size]);
  return [...highest(pv, 5).map((row) => ['pv', ...row]), ...highest(uv, 5).map((row) => ['uv', ...row])];
}

async function topN(): Promise<Row[]> {
  const groups = new Map<string, number[]>();
  await eachLine(inputs[0], (line) => {
    const [group, field] = line.split('\t');
    const score = Number(field);
    const best = groups.get(group) ?? [];
    if (best.length === 3 && score <= best[2]) return;
    groups.set(group, [...best, score].sort((a, b) => b - a).slice(0, 3));
  });
  return [...groups].sort(byName);
}

async function wordCount(): Promise<Row[]> {
  const counts = new Map<string, number>();
  await eachLine(inputs[0], (line) => {
    for (const word of line.split(' ')) counts.set(word, (counts.get(word) ?? 0) + 1);
  });
  return highest(counts, 10);
}

async function sort(): Promise<Row[]> {
  const entries: { time: number; line: string }[] = [];
  await eachLine(inputs[0], (line) => entries.push({ time: Number(line.split('\t')[0]), line }));
  entries.sort((a, b) => a.time - b.time);
  const file = createWriteStream(output);
  for (let start = 0; start < entries.length; start += LINES_PER_WRITE) {
    const lines = entries.slice(start, start + LINES_PER_WRITE).map(({ line }) => line);
    if (!file.write(`${lines.join('\n')}\n`)) await once(file, 'drain');
  }
  await finished(file.end());
  return [];
}

async function join(): Promise<Row[]> {
  const regions = new Map<string, string>();
  await eachLine(inputs[1], (line) => {
    const [device, region] = line.split('\t');
    regions.set(device, region);
  });
  const totals = new Map<string, number>();
  await eachLine(inputs[0], (line) => {
    const [, device, up, down] = line.split('\t');
    const region = regions.get(device);
    if (region !== undefined) totals.set(region, (totals.get(region) ?? 0) + Number(up) + Number(down));
  });
  return [...totals].sort(byName);
}

const scripts: Partial<Record<Question, () => Promise<Row[]>>> = {
  traffic,
  'pv-uv': pvUv,
  'top-n': topN,
  'word-count': wordCount,
  sort,
  join,
};

const script = scripts[question];
if (!script) throw new Error(`There is no script for ${question}.`);
printRows(await script());
