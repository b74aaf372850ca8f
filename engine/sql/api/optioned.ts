import type { OptionValue } from '../io/options.js';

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
