/** Reads the settings that ask to watch a context's jobs, and attaches the monitors that they name. */

import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { SparkConf } from '../../core/rdd/conf.js';
import type { Engine } from '../../core/rdd/context/engine.js';
import { reviewSignals } from '../../core/rdd/context/process-hooks.js';
import { count, flag } from '../../core/rdd/context/settings.js';
import type { EngineEvent, Listener } from '../../core/scheduler/events.js';
import { isAmongInputs } from '../../io/paths/listing.js';
import { localPath } from '../../io/paths/names.js';
import { scriptFile } from '../../io/script-file.js';
import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import { redact } from '../cluster/connect/address.js';
import { checkedFormat, type ExplainFormat } from './explain/explaining.js';
import { Progress } from './progress/progress.js';
import type * as UiScript from './ui/start.js';

export interface MonitorSettings {
  explain: ExplainFormat | undefined;
  trace: boolean;
  traceRecords: number;
  hints: boolean;
  progress: boolean;
  /** Undefined unless the UI is served or saved. */
  ui: Pick<UiScript.UiOptions, 'appName' | 'master' | 'port' | 'report'> | undefined;
}

/** It has no effects, so a mistake in the settings is refused before any thread has been started. */
export function monitorSettingsOf(conf: SparkConf): MonitorSettings {
  const format = conf.get('kindling.explain', 'false').trim().toLowerCase();
  const port = flag(conf, 'spark.ui.enabled', false) ? portOf(conf) : undefined;
  const report = reportOf(conf);
  const names = { appName: conf.get('spark.app.name', ''), master: redact(conf.get('spark.master', '')) };
  return {
    explain: format === 'false' ? undefined : checkedFormat(format === 'true' ? 'text' : format, 'kindling.explain'),
    trace: flag(conf, 'kindling.trace', false),
    traceRecords: count(conf, 'kindling.trace.records') ?? 20,
    hints: flag(conf, 'kindling.hints', true),
    progress: flag(conf, 'spark.ui.showConsoleProgress', true),
    ui: port === undefined && report === undefined ? undefined : { ...names, port, report },
  };
}

/** Those who watch one context. */
export class Monitors {
  readonly uiWebUrl: string | undefined;
  /** The hints that have been given, since each is given once. */
  readonly hinted = new Set<string>();
  private readonly added = new Map<Listener, Listener>();

  constructor(
    private readonly engine: Engine,
    readonly settings: MonitorSettings,
  ) {
    // An inline task blocks the thread that would move its bar, and erase it on Ctrl-C.
    if (settings.progress && process.stderr.isTTY && !engine.settings.inline) {
      const progress = new Progress();
      engine.listeners.add(progress.listener);
      engine.closers.push(() => progress.clear());
    }
    if (settings.ui) {
      // The UI is a script of its own, which `require` can load in time for `uiWebUrl`.
      const script = scriptFile('ui-thread');
      const { startUi } = createRequire(import.meta.url)(script) as typeof UiScript;
      const ui = startUi({ ...settings.ui, script, warn: engine.warn });
      this.uiWebUrl = ui.url;
      this.add(ui.listener);
      if (settings.ui.report) engine.listings = [];
      engine.closers.push(() => ui.close(this.maySave(settings.ui?.report)));
      reviewSignals();
    }
  }

  get hasUi(): boolean {
    return this.uiWebUrl !== undefined || this.settings.ui?.report !== undefined;
  }

  /** Copying an event works out its lazy parts, while they are still true. */
  add(listener: Listener): void {
    if (this.added.has(listener)) return;
    const copying = (event: EngineEvent): void => listener({ ...event });
    this.added.set(listener, copying);
    this.engine.listeners.add(copying);
  }

  remove(listener: Listener): void {
    this.engine.listeners.delete(this.added.get(listener) as Listener);
    this.added.delete(listener);
  }

  private maySave(report: string | undefined): boolean {
    const { listings, warn } = this.engine;
    if (!report || !listings?.some(({ paths, cwd }) => isAmongInputs(report, [paths].flat(), cwd))) return true;
    warn(`The web UI's page was not saved, since ${report} is one of the inputs. Change kindling.ui.report.`);
    return false;
  }
}

function portOf(conf: SparkConf): number {
  const text = conf.get('spark.ui.port', '4040').trim();
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new KindlingError(`spark.ui.port must be a whole number from 0 to 65535, but is ${describe(text)}.`);
}

function reportOf(conf: SparkConf): string | undefined {
  const given = conf.get('kindling.ui.report');
  if (!given) return undefined;
  const file = localPath(given);
  // The file is overwritten, so a slip of the hand must not name a log.
  if (!/\.html?$/i.test(file))
    throw new KindlingError(`kindling.ui.report must end in .html, but is ${describe(given)}.`);
  if (isDirectory(file)) throw new KindlingError(`kindling.ui.report must name a file, but ${file} is a directory.`);
  if (isDirectory(dirname(file))) return file;
  throw new KindlingError(
    `kindling.ui.report cannot be written, since there is no directory ${dirname(file)}. Create it first.`,
  );
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
