import { channel } from 'node:diagnostics_channel';
import type { ResultSink } from '../../../core/executor/work.js';
import type { RddNode } from '../../../core/lineage/rdd-node.js';
import type { Engine } from '../../../core/rdd/context/engine.js';
import { Plan } from '../../../core/scheduler/planner.js';
import { KindlingError } from '../../../values/errors.js';
import type { Call } from '../call.js';
import { siteOf } from '../call-site.js';
import { type Description, describePlan } from './describe.js';
import { checkedFormat, type ExplainFormat } from './format.js';
import { planAsDot, planAsMermaid } from './graphs.js';
import { planAsText } from './text.js';
import { placeOf } from './wording.js';

const FORMATS = { text: planAsText, mermaid: planAsMermaid, dot: planAsDot };

/** The plan, with what is stored at this moment. */
export function describeJob(engine: Engine, plan: Plan, call?: Call, traced = false): Description {
  const { blocks } = engine.backend;
  const fresh = new Set(plan.fresh.values());
  return describePlan(plan.result, {
    call,
    // The block manager keeps a record of each stage that it is asked about, and this plan may never be run.
    hasOutput: (stage) => !fresh.has(stage) && blocks.hasFinished(stage),
    cachedPartitions: (request) => blocks.cache(request).partitions.size,
    forecast: (operator, stage) => engine.forecast?.(operator, stage, traced),
  });
}

export function explain(engine: Engine, node: RddNode, format: unknown): string {
  const write = FORMATS[checkedFormat(format, 'The format of explain')];
  return write(describeJob(engine, new Plan(node, { kind: 'collect' })).plan);
}

/** How an action ends under kindling.explain. */
class Explained extends KindlingError {
  readonly code = 'KINDLING_EXPLAINED';
}

/** Prints the plan of an action, and throws, since the program cannot go on without the action's result. */
export function explainInstead(
  engine: Engine,
  { node, sink, label, call }: { node: RddNode; sink: ResultSink; label: string; call: Call },
  format: ExplainFormat,
): never {
  const { plan } = describeJob(engine, new Plan(node, sink), call);
  const action = call.frame ? `${label} at ${placeOf(siteOf(call))}` : label;
  process.stdout.write(`${FORMATS[format](plan, action)}\n`);
  channel('kindling:explained').publish(undefined);
  if (!process.listeners('uncaughtExceptionMonitor').includes(exitIfExplained)) {
    process.on('uncaughtExceptionMonitor', exitIfExplained);
  }
  throw new Explained(`${label} was not run, since kindling.explain is set. Its plan has been printed.`);
}

function exitIfExplained(error: unknown): void {
  if (error instanceof Explained) process.exit(0);
}
