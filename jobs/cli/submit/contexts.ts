import { subscribe } from 'node:diagnostics_channel';
import { SparkContext } from 'kindling-rdd';
import type { EngineOptions } from '../options.js';
import { watchSettings } from '../watching.js';

/** Makes the flags the defaults of every context that this process creates. What a program sets itself wins. */
export function submitSettings(appName: string, options: EngineOptions): void {
  const flags = {
    'spark.master': options.master,
    'kindling.memory': options.memory,
    'spark.default.parallelism': options.partitions,
  };
  const inherited = inheritedSettings();
  // The context explains what is wrong with a variable that is left as it is.
  if (!inherited) return;
  process.env.KINDLING_CONF = JSON.stringify({
    'spark.app.name': appName,
    ...inherited,
    ...options.conf,
    ...Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined)),
    ...watchSettings(options),
    // The program may change its directory before it makes a context.
    ...(options.uiReport && { 'kindling.ui.report': SparkContext.io.localPath(options.uiReport) }),
  });
}

export function inheritedSettings(): Record<string, unknown> | undefined {
  try {
    const settings: unknown = JSON.parse(process.env.KINDLING_CONF || '{}');
    return settings?.constructor === Object ? (settings as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

/** Calls `listener` with each context as it is made, wherever in the program that happens. */
export function onContext(listener: (sc: SparkContext) => void): void {
  subscribe('kindling:context', (sc) => listener(sc as SparkContext));
}
