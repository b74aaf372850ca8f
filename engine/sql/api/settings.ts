import { unsupported } from '../errors.js';
import type { OptionValue } from '../io/options.js';
import type { Runtime } from '../runtime.js';
import { Zone } from '../translate/zone.js';

const TIME_ZONE = 'spark.sql.session.timeZone';
/** Settings that change no result, and so may be ignored. */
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
  private readonly values = new Map(Object.entries(FIXED));

  /** @internal */
  constructor(private readonly runtime: Runtime) {}

  set(key: string, value: OptionValue): void {
    checkSetting(key, String(value));
    if (key === TIME_ZONE) this.runtime.zone = new Zone(String(value));
    this.values.set(key, String(value));
  }

  get(key: string): string | undefined {
    return key === TIME_ZONE ? this.runtime.zone.id : this.values.get(key);
  }
}
