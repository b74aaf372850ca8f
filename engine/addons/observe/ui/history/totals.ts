import type { EngineEvent } from '../../../../core/scheduler/events.js';
import type { Totals } from '../state.js';

const AMOUNTS = ['input', 'cacheRead', 'shuffleRead', 'shuffleWrite', 'output'] as const;

export function noTotals(): Totals {
  const none = () => ({ records: 0, bytes: 0 });
  return {
    tasks: 0,
    retries: 0,
    failures: 0,
    input: none(),
    cacheRead: none(),
    shuffleRead: none(),
    shuffleWrite: none(),
    output: none(),
    spilled: 0,
  };
}

export function addTo(totals: Totals, event: EngineEvent): void {
  if (event.type === 'taskRetry') totals.retries++;
  if (event.type === 'taskFailure') totals.failures++;
  if (event.type !== 'taskEnd') return;
  totals.tasks++;
  totals.spilled += event.spilled;
  for (const name of AMOUNTS) {
    totals[name].records += event.metrics[name].records;
    totals[name].bytes += event.metrics[name].bytes;
  }
}
