import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { scaled } from './harness/inputs.js';
import { type ContenderName, PEERS, programOf, type Suite } from './harness/suite.js';
import { suites } from './suites/all.js';

interface Flags {
  suites?: string[];
  workloads?: string[];
  peers: string[];
  runs?: number;
  slowRuns?: number;
  scale: number;
  threads: number;
  timeout: number;
  slowTimeout?: number;
  conf?: Record<string, string>;
}

const DEFAULT_SUITES = ['speed', 'spellings'];
const FEWEST_REPEATS = 100;

function someOf(names: readonly string[]): (text: string) => string[] {
  return (text) => {
    const chosen = text === 'all' ? [...names] : text === 'none' ? [] : text.split(',');
    if (chosen.every((name) => names.includes(name))) return chosen;
    throw new InvalidArgumentError(`Choose among ${names.join(', ')}, with commas between.`);
  };
}

function positive(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1e6) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, up to a million.');
}

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number above 0.');
}

function addSetting(text: string, settings: Flags['conf']): Flags['conf'] {
  const [, key, value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError('Write it as key=value.');
  return { ...settings, [key]: value };
}

const namesOf = (items: { name: string }[]): string[] => items.map(({ name }) => name);

export function parseFlags(): Flags {
  const listing = suites.map(({ name, workloads }) => `  ${name.padEnd(12)}${namesOf(workloads).join(' ')}`);
  return new Command('npm run bench --')
    .description('Times the built package beside its peers. Prints Markdown, and its progress on standard error.')
    .option('--suites <names>', `some, or all (default: ${DEFAULT_SUITES})`, someOf(namesOf(suites)))
    .option('--workloads <names>', 'only these', someOf(namesOf(suites.flatMap(({ workloads }) => workloads))))
    .option('--peers <names>', 'some, all or none', someOf(PEERS), [...PEERS])
    .option('--runs <n>', "runs of Kindling, DuckDB and Polars (default: the suite's)", count)
    .option('--slow-runs <n>', "runs of the slow peers (default: the suite's, at most --runs)", count)
    .option('--scale <factor>', 'multiplies the size of the inputs', positive, 1)
    .option('--threads <n>', 'for Kindling, Spark, DuckDB and Polars', count, availableParallelism())
    .option('--timeout <seconds>', 'stops a longer run, whose time is then a lower bound', positive, 1800)
    .option(
      '--slow-timeout <seconds>',
      'the same for the slow peers: Spark, GoAccess and the script (default: --timeout)',
      positive,
    )
    .option('--conf <key=value>', 'a setting for Kindling; may be repeated', addSetting)
    .addHelpText('after', `\nSuites and their workloads:\n${listing.join('\n')}`)
    .parse()
    .opts<Flags>();
}

/** The suites as the flags cut them down and size them. */
export function chooseSuites(flags: Flags): Suite[] {
  const names = flags.suites ?? (flags.workloads ? namesOf(suites) : DEFAULT_SUITES);
  const isChosen = (rival: ContenderName): boolean => ['kindling', ...flags.peers].includes(programOf(rival));
  return suites
    .filter(({ name }) => names.includes(name))
    .map((suite) => ({
      ...suite,
      runs: flags.runs ?? suite.runs,
      slowRuns: flags.slowRuns ?? Math.min(suite.slowRuns, flags.runs ?? suite.slowRuns),
      workloads: suite.workloads
        .filter(({ name }) => flags.workloads?.includes(name) ?? true)
        .map(({ inputs, repeats, partitions, rivals, ...workload }) => ({
          ...workload,
          inputs: inputs.map((input) => scaled(input, flags.scale)),
          repeats: repeats && Math.max(FEWEST_REPEATS, Math.round(repeats * Math.min(1, flags.scale))),
          partitions: partitions && Math.ceil(partitions * flags.scale),
          rivals: rivals.filter(isChosen),
        })),
    }))
    .filter(({ workloads }) => workloads.length > 0);
}
