import { SqlError, unsupported } from '../errors.js';

export type OptionValue = string | number | boolean;

/** The options of a reader or writer. Their names ignore case. */
export class Options {
  private readonly values: Map<string, string>;

  /** Spark ignores an option that it does not know. Here it might be one that Spark knows, so it is refused. */
  constructor(given: ReadonlyMap<string, OptionValue>, known: string, purpose: string) {
    const names = known.toLowerCase().split(' ');
    for (const key of given.keys()) {
      if (names.includes(key.toLowerCase())) continue;
      throw unsupported(
        `The option ${key} for ${purpose}`,
        known ? `The options are ${known.replaceAll(' ', ', ')}.` : 'There are none.',
      );
    }
    this.values = new Map([...given].map(([key, value]) => [key.toLowerCase(), String(value)]));
  }

  text(key: string): string | undefined {
    return this.values.get(key.toLowerCase());
  }

  flag(key: string, fallback = false): boolean {
    return this.choice(key, fallback ? ['TRUE', 'FALSE'] : ['FALSE', 'TRUE']) === 'TRUE';
  }

  /** The first choice is the default. */
  choice<T extends string>(key: string, choices: T[]): T {
    const text = this.text(key) ?? choices[0];
    const chosen = choices.find((choice) => choice === text.toUpperCase());
    if (chosen) return chosen;
    throw new SqlError(`The option ${key} must be one of ${choices.join(', ')}, but is ${text}.`);
  }

  /** One character, or none. */
  character(key: string, fallback: string): string {
    const text = this.text(key) ?? fallback;
    if (text.length <= 1) return text === '\0' ? '' : text;
    throw new SqlError(`The option ${key} must be one character, but is ${text}.`);
  }

  /** Spark does not guess one. A byte-order mark overrules it, as it does for textFile. */
  get encoding(): string {
    return this.text('encoding') ?? this.text('charset') ?? 'utf-8';
  }

  get mode(): 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST' {
    return this.choice('mode', ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST']);
  }
}
