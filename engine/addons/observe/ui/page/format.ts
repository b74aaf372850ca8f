import type { Amount } from '../../../../core/executor/task-report.js';
import type { CallSite } from '../../job-plan.js';
import { type Child, h } from './dom.js';

const numbers = new Intl.NumberFormat('en-US', { maximumFractionDigits: 1 });

export function number(value: number): string {
  return numbers.format(value);
}

/** Such as "1 task" and "1,200 tasks". */
export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function bytes(size: number): string {
  const units = ['B', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, size)) / 10));
  return `${number(size / 1024 ** power)} ${units[power]}`;
}

export function duration(ms: number): string {
  if (ms < 999.5) return `${number(ms < 10 ? ms : Math.round(ms))} ms`;
  if (ms < 60_000) return `${Number((ms / 1000).toFixed(2))} s`;
  const seconds = Math.round(ms / 1000);
  return `${number(Math.floor(seconds / 60))} min${seconds % 60 > 0 ? ` ${seconds % 60} s` : ''}`;
}

export function percent(share: number): string {
  return `${(share * 100).toFixed(3)}%`;
}

export function sum(...amounts: Amount[]): Amount {
  return amounts.reduce((a, b) => ({ records: a.records + b.records, bytes: a.bytes + b.bytes }));
}

/** The file's name and the line. The whole path is in the tooltip. */
export function site(where: CallSite | undefined): Child {
  if (!where) return undefined;
  const { file, line } = where;
  return h('span.site', { title: `${file}:${line}` }, `${file.split(/[\\/]/).at(-1)}:${line}`);
}

/** A sentence from words that may lack its capital and its full stop. */
export function sentence(words: string): string {
  const [first] = words.split(' ', 1);
  const start = first === first.toLowerCase() ? words.charAt(0).toUpperCase() : words.charAt(0);
  return `${start}${words.slice(1)}${/[.!?…]$/.test(words) ? '' : '.'}`;
}

/** Says what a bounded list lacks. */
export function dropped(count: number, noun: string): Child {
  return (
    count > 0 && h('p.dropped', {}, `${counted(count, `earlier ${noun}`)} not kept. The totals include everything.`)
  );
}

/** The class that gives the nth thing of a kind its colour. */
export function hue(place: number): string {
  return place < 0 ? 'hue-none' : `hue-${place % 6}`;
}
