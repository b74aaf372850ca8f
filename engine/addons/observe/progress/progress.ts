import type { EngineEvent } from '../../../core/scheduler/events.js';
import { progressLine, type StageProgress } from './line.js';
import { Screen } from './screen.js';

/** A job that ends sooner than this shows nothing, and a pace is measured for at least this long. */
const PATIENCE_MS = 500;
const REDRAW_MS = 100;

type EventOf<Type> = Extract<EngineEvent, { type: Type }>;

/** How far a stage has come in one job, over all its rounds. */
class StageTally {
  running = false;
  private tasks = 0;
  private tasksDone = 0;
  private bytes = 0;
  private bytesDone = 0;
  private readonly reading = new Map<number, { bytes: number; read: number }>();
  /** What a cluster has said of the current round, with what earlier rounds did. */
  private reported = { tasks: 0, bytes: 0 };
  /** The pace is measured from here to the last advance. */
  private origin = { time: performance.now(), fraction: 0 };
  private advanced = this.origin.time;

  constructor(
    private readonly stage: number,
    private readonly label: string,
  ) {}

  startRound({ tasks, inputBytes }: EventOf<'stageStart'>): void {
    this.running = true;
    this.reported = { tasks: 0, bytes: 0 };
    this.tasks = this.tasksDone + tasks;
    this.bytes = this.bytesDone + inputBytes;
  }

  advanceRound({ tasksDone, bytesRead }: EventOf<'stageProgress'>): void {
    const tasks = Math.min(this.tasks, this.tasksDone + tasksDone);
    const bytes = Math.min(this.bytes, this.bytesDone + bytesRead);
    if (tasks > this.reported.tasks || bytes > this.reported.bytes) this.advanced = performance.now();
    this.reported = { tasks, bytes };
  }

  startTask({ partition, inputBytes }: EventOf<'taskStart'>): void {
    this.reading.set(partition, { bytes: inputBytes, read: 0 });
  }

  advanceTask({ partition, bytesRead }: EventOf<'taskProgress'>): void {
    const task = this.reading.get(partition);
    if (!task || Math.min(bytesRead, task.bytes) <= task.read) return;
    const isFirstNews = this.fraction === 0;
    task.read = Math.min(bytesRead, task.bytes);
    this.advanced = performance.now();
    // Waiting for a thread, and starting one, say nothing of the pace.
    if (isFirstNews) this.origin = { time: this.advanced, fraction: this.fraction };
  }

  endTask(partition: number, succeeded: boolean): void {
    if (succeeded) {
      this.tasksDone++;
      this.bytesDone += this.reading.get(partition)?.bytes ?? 0;
      this.advanced = performance.now();
    }
    this.reading.delete(partition);
  }

  progress(now: number): StageProgress {
    const { stage, label, tasks, bytes, bytesRead, fraction, origin } = this;
    const tasksDone = Math.max(this.tasksDone, this.reported.tasks);
    // The pace gives an end to count down to. Once that has passed, we do not know.
    const measured = this.advanced - origin.time;
    const left = this.advanced + (measured * (1 - fraction)) / (fraction - origin.fraction) - now;
    const isKnown = measured >= PATIENCE_MS && left > 0 && Number.isFinite(left);
    return { stage, label, tasks, tasksDone, bytes, bytesRead, fraction, msLeft: isKnown ? left : undefined };
  }

  private get bytesRead(): number {
    const counted = [...this.reading.values()].reduce((sum, { read }) => sum + read, this.bytesDone);
    return Math.max(counted, this.reported.bytes);
  }

  private get fraction(): number {
    const ofTasks = Math.max(this.tasksDone, this.reported.tasks) / Math.max(1, this.tasks);
    // A task that has read all its input still has to write its output.
    return this.bytesRead > 0 && ofTasks < 1 ? Math.min(0.99, this.bytesRead / this.bytes) : ofTasks;
  }
}

let processScreen: Screen | undefined;

function sharedScreen(): Screen {
  processScreen ??= new Screen(process.stderr, process.stdout);
  return processScreen;
}

/** A bar for each running stage of one context. */
export class Progress {
  private readonly jobs = new Map<number, { started: number; stages: Map<number, StageTally> }>();
  private readonly canDraw = process.env.TERM !== 'dumb';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly screen = sharedScreen()) {}

  readonly listener = (event: EngineEvent): void => {
    if (!this.canDraw) return;
    if (event.type === 'jobStart') this.startJob(event.job);
    else if (event.type === 'jobEnd') this.endJob(event.job);
    else this.count(event);
  };

  /** Takes the bars off the screen at once. */
  clear(): void {
    for (const job of this.jobs.keys()) this.endJob(job);
  }

  private startJob(job: number): void {
    this.jobs.set(job, { started: performance.now(), stages: new Map() });
    this.timer ??= setInterval(() => this.draw(), REDRAW_MS).unref();
  }

  private endJob(job: number): void {
    this.jobs.delete(job);
    this.draw();
    if (this.jobs.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private count(event: EngineEvent): void {
    if (!('job' in event && 'stage' in event)) return;
    const stages = this.jobs.get(event.job)?.stages;
    if (event.type === 'stageStart' && !stages?.has(event.stage)) {
      stages?.set(event.stage, new StageTally(event.stage, event.label));
    }
    const tally = stages?.get(event.stage);
    if (!tally) return;
    switch (event.type) {
      case 'stageStart':
        tally.startRound(event);
        break;
      case 'stageEnd':
        tally.running = false;
        break;
      case 'stageProgress':
        tally.advanceRound(event);
        break;
      case 'taskStart':
        tally.startTask(event);
        break;
      case 'taskProgress':
        tally.advanceTask(event);
        break;
      case 'taskEnd':
      case 'taskRetry':
      case 'taskFailure':
      case 'taskCancel':
        tally.endTask(event.partition, event.type === 'taskEnd');
    }
  }

  private draw(): void {
    const now = performance.now();
    const lines = [...this.jobs.values()]
      .filter(({ started }) => now - started >= PATIENCE_MS)
      .flatMap(({ stages }) => [...stages.values()].filter(({ running }) => running))
      .map((tally) => progressLine(tally.progress(now), this.screen.width));
    this.screen.show(this, lines);
  }
}
