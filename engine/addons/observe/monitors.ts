import { createRequire } from 'node:module';
import type { ResultSink } from '../../core/executor/work.js';
import type { RddNode } from '../../core/lineage/rdd-node.js';
import type { Engine } from '../../core/rdd/context/engine.js';
import type { Action, JobObserver, Observer } from '../../core/rdd/context/observer.js';
import { reviewSignals } from '../../core/rdd/context/process-hooks.js';
import { isAmongInputs } from '../../io/paths/listing.js';
import { scriptFile } from '../../io/script-file.js';
import { currentCall } from './call-site.js';
import { loadExplaining } from './explain/load-explaining.js';
import { hintText } from './hints/text.js';
import { type TraceOrder, WatchedJob } from './job-observer.js';
import { calls } from './notes.js';
import { loadProgress } from './progress/load-progress.js';
import type { MonitorSettings } from './settings.js';
import type * as UiScript from './ui/start.js';

export const monitors = new WeakMap<Engine, Monitors>();
/** By the sink of the action that `rdd.trace` starts. */
export const traceOrders = new WeakMap<ResultSink, TraceOrder>();

/** Those who watch one context. */
export class Monitors implements Observer {
  readonly uiWebUrl: string | undefined;
  /** The hints that have been given, since each is given once. */
  private readonly hinted = new Set<string>();

  constructor(
    private readonly engine: Engine,
    readonly settings: MonitorSettings,
  ) {
    monitors.set(engine, this);
    engine.observers.add(this);
    engine.listeners.add((event) => {
      if (event.type === 'hint') engine.log.write('WARN', hintText(event), 'HINT');
    });
    // An inline task blocks the thread that would move its bar, and erase it on Ctrl-C.
    if (settings.progress && process.stderr.isTTY && !engine.backend.blocksDriver) {
      const progress = new (loadProgress().Progress)();
      engine.listeners.add(progress.listener);
      engine.closers.push(() => progress.clear());
    }
    if (settings.ui) {
      // The UI is a script of its own, which `require` can load in time for `uiWebUrl`.
      const script = scriptFile('ui-thread');
      const { startUi } = createRequire(import.meta.url)(script) as typeof UiScript;
      const ui = startUi({ ...settings.ui, script, warn: engine.warn });
      this.uiWebUrl = ui.url;
      engine.bus.subscribe(ui.listener);
      if (settings.ui.report) engine.listings = [];
      engine.closers.push(() => ui.close(this.maySave(settings.ui?.report)));
      reviewSignals();
    }
  }

  get hasUi(): boolean {
    return this.uiWebUrl !== undefined || this.settings.ui?.report !== undefined;
  }

  private maySave(report: string | undefined): boolean {
    const { listings, warn } = this.engine;
    if (!report || !listings?.some(({ paths, cwd }) => isAmongInputs(report, [paths].flat(), cwd))) return true;
    warn(`The web UI's page was not saved, since ${report} is one of the inputs. Change kindling.ui.report.`);
    return false;
  }

  onRdd(node: RddNode): void {
    if (!calls.has(node)) calls.set(node, currentCall());
  }

  onAction({ label, node, sink, isInternal }: Action): JobObserver {
    const { engine, settings, hasUi } = this;
    const call = currentCall();
    if (settings.explain && !isInternal)
      loadExplaining().explainInstead(engine, { node, sink, label, call }, settings.explain);
    const traceRecords = settings.trace && !isInternal ? settings.traceRecords : undefined;
    const hinted = settings.hints && !isInternal ? this.hinted : undefined;
    return new WatchedJob(engine, { traceRecords, hinted, hasUi }, label, call, traceOrders.get(sink));
  }
}
