// What can be shown of the Spark backend without Spark. live/ runs it on a cluster.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { type AddressInfo, createServer } from 'node:net';
import { afterEach, expect, test, vi } from 'vitest';
import { pathOf, patternOf, patternsOf } from '../../../engine/addons/cluster/files/paths.js';
import { literal, routesOf } from '../../../engine/addons/cluster/sql-text.js';
import { RUNTIME_PACKAGES } from '../../../engine/addons/cluster/uploads.js';
import { here } from '../../../engine/closure/unpacking/mirror-path.js';
import { SparkError } from '../../../engine/index.js';
import { scriptFile } from '../../../engine/io/script-file.js';
import { context, rejection, watch } from '../../fixtures/contexts.js';

afterEach(() => vi.unstubAllEnvs());

async function closedPort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

test('a server that is not there is an error that names it, never a local run, and the token is not shown', async () => {
  const server = `127.0.0.1:${await closedPort()}`;
  const sc = context(`sc://${server}/;token=hush-hush`);
  const actions = () => Promise.all([sc.range(0, 4, 1, 2).count(), sc.textFile('a.log').count()].map(rejection));
  const { result: errors, tasks } = await watch(sc, actions);
  expect([errors.map((error) => error instanceof SparkError && error.message.includes(server)), tasks]).toEqual([
    [true, true],
    0,
  ]);
  expect([sc.master, sc.isLocal]).toEqual([`sc://${server}`, false]);
  expect([...errors.map(({ stack }) => stack), sc.getConf().toDebugString()].join()).not.toContain('hush');
});

test('executors are sent every package that the task runtime loads, and their own script needs none', () => {
  const loadedBy = (script: 'worker' | 'executor') => {
    const names = readFileSync(scriptFile(script), 'utf8').matchAll(
      /(?:^import .*from |\b(?:import|load\d*)\(|\.url\)\()"([^"]+)"/gm,
    );
    return [...new Set(Array.from(names, ([, name]) => name))].filter((name) => !isBuiltin(name)).sort();
  };
  expect(loadedBy('worker')).toEqual(RUNTIME_PACKAGES);
  expect(loadedBy('executor')).toEqual([]);
});

test("routes lead to the partitions that Spark's hash gives them", () => {
  // hash(0) to hash(3) on Spark.
  const hashes = [933211791, -559580957, 1765031574, -1823081949];
  for (const count of [2, 7, 1000]) {
    const partitions = hashes.map((hash) => ((hash % count) + count) % count);
    expect(partitions.map((partition) => routesOf(count)[partition])).toEqual(
      partitions.map((at) => partitions.indexOf(at)),
    );
  }
});

test('a literal holds no quote, backslash escape or variable of its text', () => {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is Spark's syntax for a variable.
  expect(literal("a'\\${b}")).toBe("'a\\u0027\\u005c\\u0024\\u007bb\\u007d'");
});

test("a path keeps its scheme, and a relative one starts from the driver's directory", () => {
  expect(['hdfs://name/logs', 'file:///a%20b', 'logs/a'].map((path) => pathOf(path, '/home'))).toEqual([
    'hdfs://name/logs',
    'file:/a b',
    '/home/logs/a',
  ]);
  const patterns = (paths: string) =>
    patternsOf({ paths, cwd: '/home', localDirectory: '' }, (name) => name === 's3a://b/[1],2');
  expect([patterns('s3a://b/[1],2'), patterns('s3a://b/{1,2},s3a://b/3')]).toEqual([
    ['s3a://b/\\[1\\],2'],
    ['s3a://b/{1,2}', 's3a://b/3'],
  ]);
  expect(() => patterns('logs/**')).toThrow(/no \*\* in globs/);
});

test("a package's path is moved to this executor's mirror from the driver's or another executor's, and back", () => {
  const [driver, other] = ['/app/node_modules/a/b.js', '/other/kindling-mirror/app/node_modules/a/b.js'];
  expect([here(driver), here(other)]).toEqual([driver, driver]);
  vi.stubEnv('KINDLING_MIRROR', '/own/kindling-mirror');
  expect([here(driver), here(`file://${other}`), here('node:fs')]).toEqual([
    `/own/kindling-mirror${driver}`,
    `file:///own/kindling-mirror${driver}`,
    'node:fs',
  ]);
});

test("a cluster gets ranges as lists, and the working directory's brackets escaped", () => {
  expect(patternOf('n/{8..10}*', '/run[1] (old)')).toBe('/run\\[1\\] (old)/n/{8,9,10}*');
});
