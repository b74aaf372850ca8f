import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { goaccessAnswer, goaccessCommand } from '../peers/goaccess.js';
import { findPolars, installPolars } from '../peers/polars-home.js';
import { findSpark } from '../peers/spark-home.js';
import { formatRows, type Order } from '../protocol.js';
import type { ContenderName, Workload } from './suite.js';
import type { Launch } from './timed-process.js';

export interface Contender {
  version: string;
  launch(workload: Workload, order: Order): Launch & { answerIn?(stdout: string): string };
}

export interface Missing {
  whyMissing: string;
}

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Inside the package, so that 'kindling-rdd' names its built files. */
const BUILT = join(ROOT, '.cache', 'bench');
const require = createRequire(import.meta.url);

const SPARK_HEAP_MIB = 4096;
/** Spark sets 300 MiB of its heap aside, and manages 60% of the rest as Kindling manages its budget. */
const sparkHeapFor = (budget: number): number => Math.ceil(300 + budget / 0.6);

/** Strips the types and nothing else, so that plain `node` runs each program as it was written. */
export function transpilePrograms(): void {
  const entryPoints = ['protocol.ts', 'programs/*.ts', 'peers/duckdb.ts', 'peers/script.ts'];
  buildSync({ absWorkingDir: join(ROOT, 'bench'), entryPoints, outbase: '.', outdir: BUILT, target: 'node20.19' });
}

function nodeProgram(name: string, order: Order): Launch {
  return { command: [process.execPath, join(BUILT, `${name}.js`), JSON.stringify(order)] };
}

function kindling({ threads, conf }: { threads?: number; conf?: Order['settings'] } = {}): Contender {
  const manifest = require('kindling-rdd/package.json') as { version: string; bin: { kindling: string } };
  return {
    version: manifest.version,
    launch({ kindling: source, budget }, order) {
      const env = { KINDLING_MASTER: order.cluster?.url ?? `local[${threads ?? order.threads}]` };
      const memory: Order['settings'] = budget ? { 'kindling.memory': `${budget}m` } : {};
      const settings = { 'spark.local.dir': order.scratch, ...memory, ...conf, ...order.settings };
      if ('program' in source) return { ...nodeProgram(`programs/${source.program}`, { ...order, settings }), env };
      const flags = Object.entries(settings).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
      const job = [order.question, ...order.inputs, '--format', 'json', ...(source.flags ?? []), ...flags];
      return {
        command: [process.execPath, join(ROOT, manifest.bin.kindling), ...job],
        env,
        answerIn: (stdout) => formatRows(source.rowsOf(JSON.parse(stdout) as never)),
      };
    },
  };
}

function duckdb(): Contender | Missing {
  const probe = ['--print', 'require("@duckdb/node-api").version()'];
  const { status, stdout } = spawnSync(process.execPath, probe, { cwd: ROOT, encoding: 'utf8' });
  if (status !== 0) return { whyMissing: '@duckdb/node-api is not installed, or does not load here' };
  return { version: stdout.trim(), launch: (_, order) => nodeProgram('peers/duckdb', order) };
}

function goaccess(): Contender | Missing {
  const { status, stdout } = spawnSync('goaccess', ['--version'], { encoding: 'utf8' });
  if (status !== 0) return { whyMissing: 'it is not installed; Debian and Homebrew call the package goaccess' };
  return {
    version: /\d+(?:\.\d+)+/.exec(stdout)?.[0] ?? 'of unknown version',
    launch: (_, { inputs }) => ({ command: goaccessCommand(inputs), answerIn: goaccessAnswer }),
  };
}

function polars(): Contender | Missing {
  const install = findPolars() ?? installPolars();
  if (!install) return { whyMissing: 'it could not be installed in .cache/polars, which needs python3 with venv' };
  return {
    version: install.version,
    launch: (_, order) => ({
      command: [install.python, join(ROOT, 'bench', 'peers', 'polars_peer.py'), JSON.stringify(order)],
      env: { POLARS_MAX_THREADS: String(order.threads), POLARS_TEMP_DIR: order.scratch },
    }),
  };
}

/** Executors like those of the Connect server. The context waits for them, so "job alone" does not hold their start. */
function executorsOn(masterUrl: string, classes: string): string[] {
  return [
    `-Dspark.master=${masterUrl}`,
    ...['-Dspark.cores.max=2', '-Dspark.executor.cores=1', '-Dspark.executor.memory=1g'],
    '-Dspark.executor.extraJavaOptions=-XX:+UseSerialGC',
    `-Dspark.executor.extraClassPath=${classes}`,
    '-Dspark.scheduler.minRegisteredResourcesRatio=1',
    '-Dspark.scheduler.maxRegisteredResourcesWaitingTime=300s',
  ];
}

function spark(...javaOptions: string[]): Contender | Missing {
  const install = findSpark();
  if (!install) return { whyMissing: 'it is not installed; set SPARK_HOME, or run `npm run test:spark` once' };
  const [sources, classes] = [join(ROOT, 'bench', 'peers', 'java'), join(BUILT, 'java')];
  const classPath = [classes, join(install.jars, '*')].join(delimiter);
  const files = readdirSync(sources).flatMap((name) => (name.endsWith('.java') ? join(sources, name) : []));
  mkdirSync(classes, { recursive: true });
  const javac = spawnSync('javac', ['-proc:none', '-cp', classPath, '-d', classes, ...files], { encoding: 'utf8' });
  if (javac.error) return { whyMissing: 'there is no javac; install JDK 17' };
  if (javac.status !== 0) throw new Error(`The Spark jobs do not compile:\n${javac.stderr}`);
  copyFileSync(join(sources, 'log4j2.properties'), join(classes, 'log4j2.properties'));
  return {
    version: /spark-core_[\d.]+-(.+?)\.jar/.exec(readdirSync(install.jars).join('\n'))?.[1] ?? 'of unknown version',
    launch: ({ budget }, { question, repeats, inputs, output, scratch, threads, cluster }) => ({
      command: [
        'java',
        ...install.javaOptions,
        `-Xmx${budget ? sparkHeapFor(budget) : SPARK_HEAP_MIB}m`,
        ...javaOptions,
        ...(cluster ? executorsOn(cluster.masterUrl, classes) : [`-Dspark.master=local[${threads}]`]),
        `-Dspark.local.dir=${scratch}`,
        `-Djava.io.tmpdir=${scratch}`,
        ...['-cp', classPath, 'SparkPeer', question, String(repeats), output, ...inputs],
      ],
      env: install.env,
    }),
  };
}

/** Each finds what it needs and gets ready to run, or says why it cannot. */
export const contenders: Record<ContenderName, () => Contender | Missing> = {
  kindling: () => kindling(),
  'one-thread': () => kindling({ threads: 1 }),
  'with-ui': () => kindling({ conf: { 'spark.ui.enabled': 'true' } }),
  duckdb,
  goaccess,
  polars,
  script: () => ({ version: `on Node ${process.version}`, launch: (_, order) => nodeProgram('peers/script', order) }),
  spark: () => spark(),
  'spark-again': () => spark('-Dbench.rehearse=true'),
};
