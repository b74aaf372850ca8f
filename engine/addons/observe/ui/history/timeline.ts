import type { EngineEvent } from '../../../../core/scheduler/events.js';
import type { Lane, Span } from '../state.js';
import { MOST } from './bounds.js';

const OUTCOMES = { taskEnd: 'succeeded', taskRetry: 'failed', taskFailure: 'failed', taskCancel: 'cancelled' } as const;
/** A year, which no job lasts. */
const LONGEST_GRAIN = 3e10;

/**
 * The tasks of one job, by thread. When there are too many, short neighbours become one span. So the whole job stays
 * in view, and a task that took long stays by itself.
 */
export class Timeline {
  private readonly spans = new Map<string, Span[]>();
  /** How many spans have ended. There is at most one more for each task that is running. */
  private ended = 0;
  /** Neighbours merge if together they last no longer than this many milliseconds. */
  private grain = 1;

  get lanes(): Lane[] {
    return [...this.spans].map(([executor, spans]) => ({ executor, spans }));
  }

  start({ executor, time, stage, partition, attempt }: EngineEvent & { type: 'taskStart' }): void {
    const lane = this.spans.get(executor) ?? [];
    this.spans.set(executor, lane);
    lane.push({ start: time, tasks: 1, outcome: 'running', stage, partition, attempt });
  }

  end({ type, executor, stage, partition, start, ms }: EngineEvent & { type: keyof typeof OUTCOMES }): void {
    const isIt = (span: Span) => span.outcome === 'running' && span.stage === stage && span.partition === partition;
    const span = this.spans.get(executor)?.findLast(isIt);
    if (!span) return;
    Object.assign(span, { start, end: start + ms, outcome: OUTCOMES[type] });
    if (++this.ended > this.room) this.coarsen();
  }

  private get room(): number {
    return Math.max(MOST.spans, 4 * this.spans.size);
  }

  private coarsen(): void {
    for (; this.grain < LONGEST_GRAIN; this.grain *= 1.5) {
      for (const [executor, lane] of this.spans) {
        const merged = mergeWithin(this.grain, lane);
        this.spans.set(executor, merged);
        this.ended -= lane.length - merged.length;
      }
      if (this.ended <= this.room * 0.75) return;
    }
  }
}

function mergeWithin(grain: number, lane: Span[]): Span[] {
  const merged: Span[] = [];
  for (const span of lane) {
    const last = merged.at(-1);
    if (last?.end === undefined || span.end === undefined || span.end - last.start > grain) {
      merged.push(span);
      continue;
    }
    last.start = Math.min(last.start, span.start);
    last.end = Math.max(last.end, span.end);
    last.tasks += span.tasks;
    if (last.stage !== span.stage) last.stage = undefined;
    if (last.outcome !== 'failed' && span.outcome !== 'succeeded') last.outcome = span.outcome;
  }
  return merged;
}
