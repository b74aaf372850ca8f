import { unsupported } from '../errors.js';
import type { OptionValue } from '../io/options.js';
import type { Runtime } from '../runtime.js';
import { Zone } from '../translate/zone.js';

const TIME_ZONE = 'spark.sql.session.timeZone';
/** Settings that change no result, which DuckDB ignores and a cluster heeds. */
const TUNING = /^spark\.sql\.(?:shuffle\.|adaptive\.|codegen\.|files\.maxPartitionBytes|autoBroadcast|warehouse\.)/;
const FIXED: Record<string, string> = { 'spark.sql.ansi.enabled': 'true', 'spark.sql.caseSensitive': 'false' };

/** Throws if results would not be those of Spark with this setting. */
export function checkSetting(key: string, value: string): void {
  if (key === TIME_ZONE) new Zone(value);
  else if (key.startsWith('spark.sql.') && !TUNING.test(key) && FIXED[key] !== value.toLowerCase()) {
    throw unsupported(`The setting ${key}=${value}`);
  }
}

/** The settings of a session that is running. */
export class RuntimeConfig {
  /** @internal */
  constructor(private readonly runtime: Runtime) {
    for (const [key, value] of Object.entries(FIXED)) this.set(key, value);
  }

  set(key: string, value: OptionValue): void {
    checkSetting(key, String(value));
    if (key === TIME_ZONE) this.runtime.zone = new Zone(String(value));
    this.runtime.settings.set(key, String(value));
  }

  get(key: string): string | undefined {
    return key === TIME_ZONE ? this.runtime.zone.id : this.runtime.settings.get(key);
  }
}
