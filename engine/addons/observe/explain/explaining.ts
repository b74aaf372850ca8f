import { channel } from 'node:diagnostics_channel';
import type { RddNode } from '../../../core/lineage/rdd-node.js';
import type { Engine } from '../../../core/rdd/context/engine.js';
import { type Plan, previewJob } from '../../../core/scheduler/planner.js';
import type { ResultSink } from '../../../core/scheduler/stage.js';
import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { Call } from '../call.js';
import { siteOf } from '../call-site.js';
import { type Description, describePlan } from './describe.js';
import { planAsDot, planAsMermaid } from './graphs.js';
import { planAsText } from './text.js';
import { placeOf } from './wording.js';

const FORMATS = { text: planAsText, mermaid: planAsMermaid, dot: planAsDot };

export type ExplainFormat = 'text' | 'mermaid' | 'dot';

export function checkedFormat(format: unknown, what: string): ExplainFormat {
  if (typeof format === 'string' && Object.hasOwn(FORMATS, format)) return format as ExplainFormat;
  throw new KindlingError(`${what} must be text, mermaid or dot, but is ${describe(format)}.`);
}

/** The plan, with what is stored at this moment. */
export function describeJob({ backend, settings }: Engine, plan: Plan, call?: Call, traced = false): Description {
  return describePlan(plan.result, {
    call,
    // A backend keeps a record of each stage that it is asked about, and a preview's stages are not to be heard of.
    hasOutput: (stage) => !plan.fresh.has(stage) && backend.hasFinished(stage),
    cachedPartitions: (request) => backend.cachedPartitions?.(request) ?? 0,
    compileFrom: traced ? 'traced' : settings.compileFrom,
  });
}

export function explain(engine: Engine, node: RddNode, format: unknown): string {
  const write = FORMATS[checkedFormat(format, 'The format of explain')];
  return write(describeJob(engine, previewJob(node, { kind: 'collect' })).plan);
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
  const { plan } = describeJob(engine, previewJob(node, sink), call);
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
