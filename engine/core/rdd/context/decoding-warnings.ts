import { shownName } from '../../../io/input-error.js';
import type { EngineEvent } from '../../scheduler/events.js';

/** A message names this many files, and counts the rest. */
const MOST_NAMED = 5;
const OPTION = 'the encoding option (--encoding on the command line)';

type Counts = Map<string, number>;

interface Findings {
  /** By stage and then by partition, since a job may read a file in several stages and repeat a task. */
  replaced: Map<number, Map<number, [file: string, count: number][]>>;
  detected: [file: string, encoding: string][];
}

/** Tells the user, once for each file, of an encoding that was guessed and of bytes that could not be decoded. */
export class DecodingWarnings {
  private readonly jobs = new Map<number, Findings>();
  private readonly announced = new Set<string>();
  private readonly warned = new Set<string>();

  constructor(private readonly warn: (message: string) => void) {}

  readonly listener = (event: EngineEvent): void => {
    if (event.type === 'taskEnd' && (event.replaced.length > 0 || event.detected?.length)) {
      const findings: Findings = this.jobs.get(event.job) ?? { replaced: new Map(), detected: [] };
      const partitions = findings.replaced.get(event.stage) ?? new Map();
      findings.replaced.set(event.stage, partitions.set(event.partition, event.replaced));
      for (const guess of event.detected ?? []) findings.detected.push(guess);
      this.jobs.set(event.job, findings);
    } else if (event.type === 'jobEnd') {
      const findings = this.jobs.get(event.job);
      if (!findings) return;
      this.jobs.delete(event.job);
      this.announce(findings.detected);
      this.report(totals(findings));
    }
  };

  readonly announce = (guesses: [file: string, encoding: string][]): void => {
    const files = new Map<string, string[]>();
    for (const [file, encoding] of guesses) {
      if (!isNew(`${encoding} ${file}`, this.announced)) continue;
      if (!files.has(encoding)) files.set(encoding, []);
      files.get(encoding)?.push(file);
    }
    for (const [encoding, names] of files) {
      const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
      const list = names.sort().slice(0, MOST_NAMED).map(shownName).join(', ') + more;
      this.warn(`Reading ${list} as ${shownEncoding(encoding)}, which was detected. If that is wrong, set ${OPTION}.`);
    }
  };

  private report(counts: Counts): void {
    const files = [...counts].filter(([file]) => isNew(file, this.warned)).sort(([a], [b]) => (a < b ? -1 : 1));
    const tell = (count: number, where: string): void =>
      this.warn(
        `Replaced ${count} invalid byte sequence${count === 1 ? '' : 's'} in ${where} with U+FFFD. ` +
          `If the text is in another encoding, set ${OPTION}.`,
      );
    const rest = files.length > MOST_NAMED + 1 ? files.splice(MOST_NAMED) : [];
    for (const [file, count] of files) tell(count, shownName(file));
    const inRest = rest.reduce((sum, [, count]) => sum + count, 0);
    if (inRest > 0) tell(inRest, `${rest.length} more files`);
  }
}

/** For each file, the count of the stage that read the most of it. */
function totals({ replaced }: Findings): Counts {
  const most: Counts = new Map();
  for (const partitions of replaced.values()) {
    const sums: Counts = new Map();
    for (const [file, count] of [...partitions.values()].flat()) sums.set(file, (sums.get(file) ?? 0) + count);
    for (const [file, sum] of sums) most.set(file, Math.max(sum, most.get(file) ?? 0));
  }
  return most;
}

function isNew(key: string, seen: Set<string>): boolean {
  return seen.size < seen.add(key).size;
}

function shownEncoding(encoding: string): string {
  return encoding.toUpperCase().replace('WINDOWS', 'Windows').replace('SHIFT', 'Shift').replace('BIG', 'Big');
}
