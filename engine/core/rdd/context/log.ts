import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { EngineEvent } from '../../scheduler/events.js';

const LEVELS = ['ALL', 'TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL', 'OFF'] as const;

export type LogLevel = (typeof LEVELS)[number] | Lowercase<(typeof LEVELS)[number]>;

/** Writes warnings to stderr. */
export class Log {
  private threshold = LEVELS.indexOf('WARN');

  setLevel(level: string): void {
    const threshold = (LEVELS as readonly string[]).indexOf(String(level).toUpperCase());
    if (threshold < 0)
      throw new KindlingError(`The log level must be one of ${LEVELS.join(', ')}, but is ${describe(level)}.`);
    this.threshold = threshold;
  }

  readonly listener = (event: EngineEvent): void => {
    if (event.type === 'warning') this.write('WARN', event.message);
    else if (event.type === 'taskRetry') this.write('WARN', `${taskName(event)} will be tried again: ${event.reason}`);
  };

  shows(level: (typeof LEVELS)[number]): boolean {
    return LEVELS.indexOf(level) >= this.threshold;
  }

  write(level: (typeof LEVELS)[number], message: string, tag: string = level): void {
    if (this.shows(level)) process.stderr.write(`kindling ${tag}: ${message}\n`);
  }
}

export function taskName({ stage, partition }: { stage: number; partition: number }): string {
  return `Task ${partition} of stage ${stage}`;
}
