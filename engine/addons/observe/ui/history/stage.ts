import type { EngineEvent } from '../../../../core/scheduler/events.js';
import type { Measure, StageRun } from '../state.js';
import { clip, MOST } from './bounds.js';
import { addTo, noTotals } from './totals.js';

const MOST_SUMMARIES = 3;

export function newStage({ stage, label, partitions }: EngineEvent & { type: 'stageStart' }): StageRun {
  const width = Math.max(1, Math.ceil(partitions / MOST.peaks));
  const none = () => ({ total: 0, peaks: Array.from({ length: Math.ceil(partitions / width) }, () => null) });
  return {
    id: stage,
    label,
    status: 'running',
    partitions,
    ms: 0,
    totals: noTotals(),
    cacheHits: 0,
    compiled: [],
    width,
    measures: { recordsRead: none(), bytesRead: none(), recordsWritten: none(), bytesWritten: none(), ms: none() },
  };
}

export function updateStage(stage: StageRun, event: EngineEvent): void {
  addTo(stage.totals, event);
  if (event.type === 'stageStart') stage.status = 'running';
  else if (event.type === 'cacheHit') stage.cacheHits++;
  else if (event.type === 'taskEnd') measure(stage, event);
  else if (event.type === 'stageEnd') {
    stage.status = event.succeeded ? 'succeeded' : 'failed';
    stage.ms += event.ms;
  }
}

function measure(stage: StageRun, { partition, ms, metrics, specialisations }: EngineEvent & { type: 'taskEnd' }) {
  const { input, cacheRead, shuffleRead, shuffleWrite, output } = metrics;
  const place = Math.floor(partition / stage.width);
  const note = (name: Measure, value: number): void => {
    const { peaks } = stage.measures[name];
    stage.measures[name].total += value;
    if (value > (peaks[place]?.[1] ?? -1)) peaks[place] = [partition, value];
  };
  note('recordsRead', input.records + cacheRead.records + shuffleRead.records);
  note('bytesRead', input.bytes + cacheRead.bytes + shuffleRead.bytes);
  note('recordsWritten', shuffleWrite.records + output.records);
  note('bytesWritten', shuffleWrite.bytes + output.bytes);
  note('ms', Math.round(ms * 100) / 100);
  // Summaries differ from task to task in their counts, so one task speaks for the stage.
  if (stage.compiled.length > 0) return;
  const generated = specialisations.filter(({ code }) => code !== undefined);
  stage.compiled = generated.slice(0, MOST_SUMMARIES).map(({ summary }) => clip(summary, MOST.nameLength));
}
