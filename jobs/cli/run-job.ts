import { KindlingError, SparkConf, SparkContext } from 'kindling-rdd';
import type { CatalogEntry } from './catalog.js';
import { Input } from './input/input.js';
import { inputPaths } from './input-paths.js';
import { asTyped, type CommandOptions, type EngineOptions, resultOptions } from './options.js';
import { chooseOutputs } from './outputs.js';
import { samplePath } from './package-files.js';
import type { Runner } from './runner.js';
import { noteLines, reportSkipped } from './skip-report.js';
import { tableSettings } from './table-options.js';
import { type Terminal, tell } from './terminal.js';
import { UsageError } from './usage-error.js';
import { watched, watchSettings } from './watching.js';

export async function runJob(entry: CatalogEntry, args: string[], options: CommandOptions, terminal: Terminal) {
  const paths = args.length > 0 ? inputPaths(args) : [samplePath(entry.sample)];
  const write = chooseOutputs(options, paths, terminal);
  // A hint is about the job's code, which only someone who studies the engine has a use for.
  const hints = { 'kindling.hints': String(Boolean(options.trace || options.ui || options.uiReport)) };
  const sc = createContext(entry.name, { ...options, conf: { ...hints, ...options.conf } });
  try {
    checkEncoding(sc, options.encoding);
    if (args.length === 0) tell(terminal, `No input given, so reading the sample ${paths[0]}`);
    const run = (await entry.load()) as Runner;
    const input = new Input(
      sc,
      paths,
      { encoding: options.encoding, minPartitions: options.partitions },
      tableSettings(options),
    );
    await watched(sc, terminal, async () => {
      const result = await run(input, options);
      const [skipped, notes] = [input.skipped(), noteLines(input.notes())];
      for (const note of notes) tell(terminal, note);
      reportSkipped(skipped, { hasRecords: result.rows.length > 0, strict: options.strict ?? false }, terminal);
      await write(result, {
        job: entry.name,
        inputs: paths,
        options: asTyped(resultOptions(entry), options),
        skipped,
        notes: args.length > 0 ? notes : ['This is the bundled sample.'],
      });
    });
  } finally {
    await sc.stop();
  }
}

/** Nothing has been read yet, so what the engine refuses is the command line. */
function asUsage<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof KindlingError ? new UsageError(error.message, { cause: error }) : error;
  }
}

/** `textFile` checks its options at once, and opens nothing until an action asks. */
function checkEncoding(sc: SparkContext, encoding: string | undefined): void {
  if (encoding !== undefined) asUsage(() => sc.textFile('-', { encoding }));
}

export function createContext(appName: string, options: EngineOptions): SparkContext {
  const { master, memory, partitions, conf: settings = {} } = options;
  return asUsage(() => {
    const conf = new SparkConf().setAppName(appName);
    for (const [key, value] of Object.entries({ ...settings, ...watchSettings(options) })) conf.set(key, value);
    if (master !== undefined) conf.setMaster(master);
    if (memory !== undefined) conf.set('kindling.memory', memory);
    if (partitions !== undefined) conf.set('spark.default.parallelism', String(partitions));
    return new SparkContext(conf);
  });
}
