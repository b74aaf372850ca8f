/** The settings that ask to watch a context's jobs. */

import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { SparkConf } from '../../core/rdd/conf.js';
import { count, flag } from '../../core/rdd/context/settings.js';
import { redact } from '../../core/scheduler/master-url.js';
import { localPath } from '../../io/paths/names.js';
import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import { checkedFormat, type ExplainFormat } from './explain/format.js';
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
