/** fixtures/released.json lists what the first release offered. Names may be added there, and never taken away. */
import { readFileSync } from 'node:fs';
import * as main from 'kindling-rdd';
import * as logs from 'kindling-rdd/logs';
import * as sql from 'kindling-rdd/sql';
import { expect, test, vi } from 'vitest';
import released from './fixtures/released.json';
import { kindling } from './jobs/harness.js';

const entries = { 'kindling-rdd': main, 'kindling-rdd/logs': logs, 'kindling-rdd/sql': sql };
const missing = (names, isThere) => names.split(' ').filter((name) => !isThere(name));

test.for(Object.entries(released.exports))('%s has every released export', ([entry, names]) => {
  expect(missing(names, (name) => name in entries[entry])).toEqual([]);
});

test.for(Object.entries(released.members))('%s has every released member', ([owner, names]) => {
  const value = { ...main, ...logs, ...sql }[owner];
  expect(missing(names, (name) => name in value || name in (value.prototype ?? {}))).toEqual([]);
});

test.for(Object.entries(released.flags))('kindling %s has every released flag', async ([command, flags]) => {
  const { stdout } = await kindling(command, '--help');
  expect(missing(flags, (flag) => stdout.split(/\s+/).includes(flag))).toEqual([]);
});

test('every released npm script is there', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(missing(released.scripts, (name) => name in scripts)).toEqual([]);
});

test('every released setting is known', async () => {
  const written = vi.spyOn(process.stderr, 'write').mockImplementation(() => true);
  const values = {
    'kindling.compile': 'true',
    'kindling.explain': 'false',
    'kindling.trace': 'false',
    'kindling.hints': 'true',
    'kindling.ui.report': '',
  };
  const settings = [...released.settings.split(' '), 'kindling.unheardOf'].map((key) => [
    key,
    values[key] ?? '100000000',
  ]);
  await new main.SparkContext({ master: 'inline', ...Object.fromEntries(settings) }).stop();
  expect(written.mock.calls.join('').match(/kindling\.\S+(?=,)/g)).toEqual(['kindling.unheardOf']);
});
