import { SqlError } from '../errors.js';
import type { OptionValue } from '../io/options.js';

export function checkedPath(path: string): string {
  if (typeof path === 'string' && path !== '') return path;
  throw new SqlError('A path must be a string that is not empty.');
}

/** What a reader and a writer share: options, which the format checks when it uses them. */
export abstract class Optioned {
  protected readonly settings = new Map<string, OptionValue>();

  option(key: string, value: OptionValue): this {
    this.settings.set(key, value);
    return this;
  }

  options(options: Record<string, OptionValue>): this {
    for (const [key, value] of Object.entries(options)) this.option(key, value);
    return this;
  }
}
