import { type Log, taskName } from '../../core/rdd/context/log.js';
import type { EngineEvent } from '../../core/scheduler/events.js';
import { describeBytes } from '../../values/describe.js';
import type { Hint } from './events.js';
import { placeOf } from './explain/wording.js';

/** Tells of jobs, stages, tasks and hints in the log. */
export class Narration {
  private lastCode = '';

  constructor(private readonly log: Log) {}

  readonly listener = (event: EngineEvent): void => {
    if (event.type === 'hint') this.log.write('WARN', hint(event), 'HINT');
    else if (this.log.shows('INFO')) this.narrate(event);
  };

  private narrate(event: EngineEvent): void {
    switch (event.type) {
      case 'jobStart':
        this.log.write('INFO', `Job ${event.job} (${event.label}) started`);
        break;
      case 'jobEnd':
        this.log.write(
          'INFO',
          `Job ${event.job} ${event.succeeded ? 'finished' : 'failed'} after ${event.ms.toFixed(0)} ms`,
        );
        break;
      case 'stageStart':
        this.log.write(
          'INFO',
          `Stage ${event.stage} (${event.label}) runs ${event.tasks} task${event.tasks === 1 ? '' : 's'}`,
        );
        break;
      case 'stageSkipped':
        this.log.write('INFO', `Stage ${event.stage} (${event.label}) is skipped, since its output exists`);
        break;
      case 'taskEnd': {
        const spilled = event.spilled > 0 ? ` and spilled ${describeBytes(event.spilled)}` : '';
        this.log.write(spilled ? 'INFO' : 'DEBUG', `${taskName(event)} took ${event.ms.toFixed(0)} ms${spilled}`);
        for (const { summary, code } of event.specialisations) {
          this.log.write(event.partition === 0 ? 'INFO' : 'DEBUG', `${taskName(event)}: ${summary}`);
          if (code && code !== this.lastCode) this.log.write('DEBUG', `The generated code:\n${code}`);
          this.lastCode = code ?? this.lastCode;
        }
      }
    }
  }
}

function hint({ site, message, fix }: Hint): string {
  return `${site ? `${placeOf(site)}: ` : ''}${message}\n  ${fix}`;
}
