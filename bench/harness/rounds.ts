import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Order, parseFigures } from '../protocol.js';
import type { Contender } from './contenders.js';
import { prepareInput } from './inputs.js';
import type { Entry } from './results.js';
import { savedAnswers } from './sorted-output.js';
import type { ContenderName, Suite, Workload } from './suite.js';
import { timeProcess } from './timed-process.js';

export interface Conditions {
  contenders: Map<ContenderName, Contender>;
  threads: number;
  /** Seconds that one run may take. */
  timeout: number;
  slowTimeout: number;
  settings: Record<string, string>;
  interrupt: AbortSignal;
  cluster?: Order['cluster'];
}

const SLOW: ContenderName[] = ['spark', 'spark-again', 'goaccess', 'script'];

/**
 * Runs everything once per round, and starts each round with another contender, so that a machine whose speed drifts
 * favours none.
 */
export async function runSuite({ workloads, runs, slowRuns }: Suite, conditions: Conditions): Promise<Entry[]> {
  const heats = workloads.map((workload) => ({
    workload,
    entries: (['kindling', ...workload.rivals] as const)
      .filter((contender) => conditions.contenders.has(contender))
      .map((contender): Entry => ({ workload: workload.name, contender, runs: [] })),
  }));
  for (let round = 0; round < Math.max(runs, slowRuns); round++) {
    for (const { workload, entries } of heats) {
      const due = entries
        .filter(({ contender }) => round < (SLOW.includes(contender) ? slowRuns : runs))
        .filter(({ failure, stoppedAfter }) => failure === undefined && stoppedAfter === undefined);
      const inputs = due.length > 0 ? workload.inputs.map(prepareInput) : [];
      for (let turn = 0; turn < due.length; turn++) {
        const entry = due[(round + turn) % due.length];
        const outcome = await runOnce(entry, workload, inputs, conditions);
        console.error(`round ${round + 1}, ${workload.name}, ${entry.contender}: ${outcome}`);
      }
    }
  }
  return heats.flatMap(({ entries }) => entries);
}

/** The cluster has a spare core on each worker, where the Java job's executors run while Connect's are idle. */
export async function runOnCluster(suite: Suite, conditions: Conditions): Promise<Entry[]> {
  const { startCluster } = await import('../../scripts/cluster/cluster.js');
  console.error('starting the cluster');
  const { url, masterUrl, stop } = await startCluster({ spareCore: true });
  try {
    const onCluster = { ...conditions, cluster: { url, masterUrl } };
    console.error('warming it, with a round that does not count');
    await runSuite({ ...suite, runs: 1, slowRuns: 1 }, onCluster);
    return await runSuite(suite, onCluster);
  } finally {
    await stop();
  }
}

/** Adds one run to the entry, and says how it went. */
async function runOnce(entry: Entry, workload: Workload, inputs: string[], conditions: Conditions): Promise<string> {
  const { contenders, settings, interrupt, cluster } = conditions;
  const timeout = SLOW.includes(entry.contender) ? conditions.slowTimeout : conditions.timeout;
  const { question, repeats = 0, partitions, threads = conditions.threads } = workload;
  const folder = mkdtempSync(join(tmpdir(), 'kindling-bench-'));
  try {
    const [scratch, output] = [join(folder, 'scratch'), join(folder, 'output')];
    mkdirSync(scratch);
    const order: Order = { question, inputs, scratch, output, threads, repeats, partitions, settings, cluster };
    const launch = (contenders.get(entry.contender) as Contender).launch(workload, order);
    const { ending, seconds, peak, stdout, stderr } = await timeProcess(launch, timeout, interrupt);
    if (ending === 'timed out') {
      entry.stoppedAfter = timeout;
      return `stopped after ${timeout} s`;
    }
    if (ending === 'failed') {
      entry.failure = /^.*(?:error|exception):.*$/im.exec(stderr)?.[0].trim() ?? stderr.trim().split('\n')[0];
      return `failed\n${launch.command.join(' ')}\n${stderr.slice(0, 4000)}`;
    }
    const answer = savedAnswers[question]?.(output) ?? launch.answerIn?.(stdout) ?? stdout;
    entry.runs.push({ answer, figures: { ...parseFigures(stderr), seconds, peak } });
    return `${seconds.toFixed(2)} s${peak ? `, ${peak.toFixed(0)} MB` : ''}`;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
