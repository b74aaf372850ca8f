import { KindlingError } from 'kindling-rdd';
import type { Skipped } from 'kindling-rdd/logs';
import type { Notes } from './input/input.js';
import { type Terminal, tell } from './terminal.js';

interface Outcome {
  hasRecords: boolean;
  strict: boolean;
}

const placeOf = (file: string, line: number): string => `${file === '-' ? '(standard input)' : file}:${line}`;

/** Shows the first malformed lines and their count, and fails the job if its result should not be used. */
export function reportSkipped({ count, first }: Skipped, { hasRecords, strict }: Outcome, terminal: Terminal): void {
  for (const { file, line, reason } of first) tell(terminal, `${placeOf(file, line)}: ${reason}`);

  const shown = count > first.length ? ` (the first ${first.length} are shown)` : '';
  const lines = `${count} malformed ${count === 1 ? 'line' : 'lines'}${shown}`;
  if (!hasRecords)
    throw new KindlingError(count > 0 ? `No line could be read: ${lines}.` : 'The input is empty, or has no records.');
  if (count === 0) return;
  if (strict) throw new KindlingError(`Found ${lines}, and --strict allows none.`);
  tell(terminal, `Skipped ${lines}.`);
}

/** What the reader guessed or left out, a line each. */
export function noteLines({ count, first }: Notes): string[] {
  const lines = first.map(({ file, line, message }) => `${placeOf(file, line)}: ${message}`);
  return count > first.length ? [...lines, `There are ${count - first.length} more such notes.`] : lines;
}
