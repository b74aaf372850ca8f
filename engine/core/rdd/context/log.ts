import { describe, describeBytes } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { EngineEvent } from '../../scheduler/events.js';

const LEVELS = ['ALL', 'TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL', 'OFF'] as const;

export type LogLevel = (typeof LEVELS)[number] | Lowercase<(typeof LEVELS)[number]>;

/** Writes events to stderr. */
export class Log {
  private threshold = LEVELS.indexOf('WARN');
  private lastCode = '';

  setLevel(level: string): void {
    const threshold = (LEVELS as readonly string[]).indexOf(String(level).toUpperCase());
    if (threshold < 0)
      throw new KindlingError(`The log level must be one of ${LEVELS.join(', ')}, but is ${describe(level)}.`);
    this.threshold = threshold;
  }

  readonly listener = (event: EngineEvent): void => {
    if (event.type === 'warning') this.write('WARN', event.message);
    else if (event.type === 'taskRetry') this.write('WARN', `${taskName(event)} will be tried again: ${event.reason}`);
    else if (this.threshold <= LEVELS.indexOf('INFO')) this.narrate(event);
  };

  private narrate(event: EngineEvent): void {
    switch (event.type) {
      case 'jobStart':
        this.write('INFO', `Job ${event.job} (${event.label}) started`);
        break;
      case 'jobEnd':
        this.write(
          'INFO',
          `Job ${event.job} ${event.succeeded ? 'finished' : 'failed'} after ${event.ms.toFixed(0)} ms`,
        );
        break;
      case 'stageStart':
        this.write(
          'INFO',
          `Stage ${event.stage} (${event.label}) runs ${event.tasks} task${event.tasks === 1 ? '' : 's'}`,
        );
        break;
      case 'stageSkipped':
        this.write('INFO', `Stage ${event.stage} (${event.label}) is skipped, since its output exists`);
        break;
      case 'taskEnd': {
        const spilled = event.spilled > 0 ? ` and spilled ${describeBytes(event.spilled)}` : '';
        this.write(spilled ? 'INFO' : 'DEBUG', `${taskName(event)} took ${event.ms.toFixed(0)} ms${spilled}`);
        for (const { summary, code } of event.specialisations) {
          this.write(event.partition === 0 ? 'INFO' : 'DEBUG', `${taskName(event)}: ${summary}`);
          if (code && code !== this.lastCode) this.write('DEBUG', `The generated code:\n${code}`);
          this.lastCode = code ?? this.lastCode;
        }
      }
    }
  }
  write(level: (typeof LEVELS)[number], message: string, tag: string = level): void {
    if (LEVELS.indexOf(level) >= this.threshold) process.stderr.write(`kindling ${tag}: ${message}\n`);
  }
}

function taskName({ stage, partition }: { stage: number; partition: number }): string {
  return `Task ${partition} of stage ${stage}`;
}
