import { inspect } from 'node:util';
import { fingerprint } from '../../../values/hash.js';
import { printable } from '../../../values/printable.js';
import type { Followed, Sampled, SampledRecord } from './task-trace.js';

const LONGEST_TEXT = 300;

/** A record's own `inspect` is not called: a traced job must run no more of the user's code than a plain one. */
const RENDERING = {
  depth: 4,
  breakLength: Number.POSITIVE_INFINITY,
  compact: true,
  maxArrayLength: 20,
  maxStringLength: 200,
  customInspect: false,
};

const STACK_FRAME = /\n\s+at .*?(?::\d+:\d+\)?|\((?:<anonymous>|index \d+)\))/g;

type Place = Pick<SampledRecord, 'bucket' | 'from'>;

/**
 * A few of the records of one partition at one step. It keeps one record of every followed key. What is left of the
 * limit goes to further records of those keys, and then to the first of the others.
 */
export class Sample {
  private count = 0;
  /** The first record of a key from each map task that sampled it, which is the one that was shown being written. */
  private readonly arrivals = new Map<string, SampledRecord>();
  private readonly firsts = new Map<number, SampledRecord>();
  private readonly repeats: SampledRecord[] = [];
  private readonly others: SampledRecord[] = [];

  constructor(
    private readonly limit: number,
    private readonly followed: Followed,
  ) {}

  add(record: unknown, place?: Place): void {
    const index = this.count++;
    const mark = this.followed.size > 0 ? fingerprintOf(record) : undefined;
    const senders = mark === undefined ? undefined : this.followed.get(mark);
    if (mark === undefined || !senders) {
      if (this.others.length < this.limit) this.others.push(snapshot(record, index, place));
    } else if (
      place?.from !== undefined &&
      senders.includes(place.from) &&
      !this.arrivals.has(`${mark} ${place.from}`)
    ) {
      this.arrivals.set(`${mark} ${place.from}`, snapshot(record, index, place));
    } else if (!this.firsts.has(mark)) {
      this.firsts.set(mark, snapshot(record, index, place));
    } else if (this.repeats.length < this.limit) {
      this.repeats.push(snapshot(record, index, place));
    }
  }

  finish(): Sampled {
    const ofKeys = [...this.arrivals.values(), ...this.firsts.values()];
    const oneEach = new Map(ofKeys.toReversed().map((record) => [record.fingerprint, record]));
    const ranked = new Set([...oneEach.values(), ...ofKeys, ...this.repeats, ...this.others]);
    const records = [...ranked].slice(0, Math.max(this.limit, oneEach.size)).sort((a, b) => a.index - b.index);
    return { count: this.count, records };
  }
}

function snapshot(record: unknown, index: number, place: Place | undefined): SampledRecord {
  const text = render(record, false);
  const mark = fingerprintOf(record);
  if (mark === undefined) return { index, text, ...place };
  const [key] = record as unknown[];
  // Long keys may differ only in the part that is cut.
  const shown = render(key === 0 ? 0 : key, true);
  const isCut = shown.endsWith('...') || /\.\.\. \d+ more |\[(Object|Array)\]/.test(shown);
  return { index, text, key: isCut ? `${shown} #${(mark >>> 0).toString(16)}` : shown, fingerprint: mark, ...place };
}

/** Undefined unless the record is a pair whose first half can be a key. */
function fingerprintOf(record: unknown): number | undefined {
  try {
    return Array.isArray(record) && record.length === 2 ? fingerprint(record[0]) : undefined;
  } catch {
    return undefined;
  }
}

function render(value: unknown, sorted: boolean): string {
  let text: string;
  try {
    text = inspect(value, { ...RENDERING, sorted });
  } catch {
    return '(cannot be shown)';
  }
  // An error is shown with its stack, which says nothing about the record.
  text = text.replace(STACK_FRAME, '').replace(/\n\s*/g, ' ');
  return printable(text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text);
}
